import type { Run } from '@tensekit/kernel';
import { FALSE, negated, Solver, TRUE, type Network } from '@tensekit/sat';
import type { Literal } from '@tensekit/symbolic';
import type { Machine, Reached, Register } from './machine';

const ABSENT = -1;

/** The steps of a machine side by side in one solver. A signal of a step gets its clauses when it is first asked for. */
export class Unrolling {
  readonly solver: Solver;
  /** For each step, the solver's literal for each variable of the network. */
  private readonly copies: Int32Array[] = [];
  private readonly latchOf = new Map<number, Register>();

  constructor(
    private readonly machine: Machine,
    private readonly network: Network,
    private readonly start: 'reset' | 'anywhere',
    private readonly run: Run,
  ) {
    this.solver = new Solver(run);
    for (const latch of machine.latches) this.latchOf.set(network.literalOf(latch.now) >> 1, latch);
  }

  /** The solver's literal for a latch, an input, a constraint or the bad states. */
  at(step: number, literal: Literal): Literal {
    const { network, copies } = this;
    while (copies.length <= step) {
      this.run.reserve(4 * network.size);
      copies.push(new Int32Array(network.size).fill(ABSENT, 1));
    }
    const own = network.literalOf(literal);
    const stack = [step, own >> 1];
    while (stack.length) {
      const top = stack.length;
      const [when, variable] = [stack[top - 2], stack[top - 1]];
      if (copies[when][variable] === ABSENT) this.listMissing(when, variable, stack);
      if (stack.length > top) continue;
      stack.length = top - 2;
      if (copies[when][variable] === ABSENT) copies[when][variable] = this.define(when, variable);
    }
    return this.copyOf(step, own);
  }

  /** Demands that the path goes on from this step, which is not bad. */
  pass(step: number): void {
    const { constraints, bad } = this.machine;
    for (const literal of [negated(bad), ...constraints]) this.solver.add([this.at(step, literal)]);
  }

  /** In the solver's model. What has no clauses yet is false. */
  holds(step: number, literal: Literal): boolean {
    const own = this.network.literalOf(literal);
    return this.copies[step][own >> 1] !== ABSENT && this.solver.holds(this.copyOf(step, own));
  }

  /** The solver's model as a path of so many steps. */
  reached(steps: number): Reached {
    const { latches, inputs } = this.machine;
    return {
      kind: 'reached',
      start: latches.map(({ now }) => now).filter((now) => this.holds(0, now)),
      inputs: Array.from({ length: steps + 1 }, (_, step) => inputs.filter((input) => this.holds(step, input))),
    };
  }

  private copyOf(step: number, literal: Literal): Literal {
    return this.copies[step][literal >> 1] ^ (literal & 1);
  }

  private listMissing(step: number, variable: number, stack: number[]): void {
    const { starts, items } = this.network.operands;
    const latch = step > 0 ? this.latchOf.get(variable) : undefined;
    const source = latch ? this.network.literalOf(latch.next) >> 1 : 0;
    if (latch && this.copies[step - 1][source] === ABSENT) stack.push(step - 1, source);
    for (let i = starts[variable]; i < starts[variable + 1]; i++)
      if (this.copies[step][items[i]] === ABSENT) stack.push(step, items[i]);
  }

  private define(step: number, variable: number): Literal {
    const latch = this.latchOf.get(variable);
    if (latch && step > 0) return this.copyOf(step - 1, this.network.literalOf(latch.next));
    if (latch?.reset !== undefined && this.start === 'reset') return latch.reset ? TRUE : FALSE;
    const clauses = this.openClauses(step, variable);
    const equal = equalLiteral(clauses);
    if (equal !== undefined) return equal;
    const own = this.solver.fresh();
    for (const clause of clauses) {
      clause[0] ^= own;
      this.solver.add(clause);
    }
    return own;
  }

  /** The variable's clauses under what is known. Each starts with just the sign of the variable itself. */
  private openClauses(step: number, variable: number): Literal[][] {
    const { solver } = this;
    const { starts, items } = this.network.clauses;
    const clauses: Literal[][] = [];
    for (let at = starts[variable]; at < starts[variable + 1]; at += 1 + items[at]) {
      const clause = [items[at + 1] & 1];
      let i = 2;
      for (; i <= items[at]; i++) {
        const literal = this.copyOf(step, items[at + i]);
        if (solver.implies(literal)) break;
        if (!solver.implies(negated(literal))) clause.push(literal);
      }
      if (i > items[at]) clauses.push(clause);
    }
    return clauses;
  }
}

/** The constant or the literal that these open clauses make a variable equal to, if they do. */
function equalLiteral(clauses: readonly Literal[][]): Literal | undefined {
  const unit = clauses.find((clause) => clause.length === 1);
  if (unit) return TRUE ^ unit[0];
  if (clauses.length !== 2 || clauses.some((clause) => clause.length !== 2)) return undefined;
  const [[sign, literal], [otherSign, other]] = clauses;
  return sign !== otherSign && literal === negated(other) ? literal ^ sign ^ 1 : undefined;
}
