import type { Run } from '@tensekit/kernel';
import type { Network } from './network';
import { Solver, type Literal } from './solver';

/** Marks on variables. */
const LOADED = 1;
const FOCUSED = 2;
const PINNED = 4;

/**
 * A solver on a network, in the network's literals. It decides only the cones of what is required and of what is in
 * focus, and it reads a variable's clauses when it first needs them.
 */
export class ConeSolver extends Solver {
  private readonly marks: Uint8Array;
  /** The variables that are awake for the focus alone come first. */
  private readonly woken: Int32Array;
  private focused = 0;

  constructor(
    private readonly network: Network,
    run: Run,
  ) {
    super(run, { capacity: network.size });
    this.marks = new Uint8Array(network.size);
    this.marks[0] = LOADED | PINNED;
    this.woken = new Int32Array(network.size);
    for (let variable = 1; variable < network.size; variable++) this.sleep(this.fresh() >> 1);
  }

  /** Adds a clause, and keeps its cone awake for good. It may end the focus. */
  require(clause: readonly Literal[]): void {
    if (clause.some((literal) => (this.marks[literal >> 1] & PINNED) === 0)) {
      this.blur();
      this.wakeCone(clause, PINNED);
    }
    this.add(clause);
  }

  /** The next questions may be about these literals. The earlier focus ends. */
  focus(literals: readonly Literal[], more: readonly Literal[] = []): void {
    this.blur();
    this.focused = this.wakeCone(literals, FOCUSED);
    this.focused = this.wakeCone(more, FOCUSED);
  }

  isAwake(literal: Literal): boolean {
    return this.marks[literal >> 1] > LOADED;
  }

  private blur(): void {
    const { marks, woken } = this;
    for (let i = 0; i < this.focused; i++) {
      marks[woken[i]] = LOADED;
      this.sleep(woken[i]);
    }
    this.focused = 0;
  }

  /** Lists what it wakes after the variables in focus, and returns where that list ends. */
  private wakeCone(roots: readonly Literal[], mark: number): number {
    const { marks, woken } = this;
    const { starts, items } = this.network.operands;
    let end = this.focused;
    for (let i = 0; i < roots.length; i++) {
      const variable = roots[i] >> 1;
      if (marks[variable] > LOADED) continue;
      marks[variable] |= mark;
      woken[end++] = variable;
    }
    for (let at = this.focused; at < end; at++) {
      const variable = woken[at];
      if ((marks[variable] & LOADED) === 0) this.load(variable);
      this.wake(variable);
      for (let i = starts[variable], stop = starts[variable + 1]; i < stop; i++) {
        const operand = items[i];
        if (marks[operand] > LOADED) continue;
        marks[operand] |= mark;
        woken[end++] = operand;
      }
    }
    return end;
  }

  private load(variable: number): void {
    const { starts, items } = this.network.clauses;
    this.marks[variable] |= LOADED;
    for (let at = starts[variable]; at < starts[variable + 1]; at += 1 + items[at]) {
      const clause: Literal[] = [];
      for (let i = 1; i <= items[at]; i++) clause.push(items[at + i]);
      this.add(clause);
    }
  }
}
