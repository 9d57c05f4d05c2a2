// The tableau of Lichtenstein and Pnueli, "Checking that finite state concurrent programs satisfy their linear
// specification". For each temporal operator every node is split in two: one guesses that the operator's search
// succeeds from the neighbouring position, the other that it fails. Only edges that agree with the guess are kept,
// so along each path exactly one sequence of guesses survives, the true one. The size doubles with each operator.
import type { Run } from '@tensekit/kernel';
import { evaluateConnective, isConnective, type Formula } from '@tensekit/syntax';
import type { Digraph, NodeTest } from './digraph';
import { searchOf } from './operators';

/** Thrown where the definition would need more memory than a check of a witness is worth. */
export class TooLarge extends Error {}

/** The most nodes and edges of a graph. */
export const MAX_GRAPH_SIZE = 4_000_000;

export interface Tableau extends Digraph {
  /** The graph before any split. */
  readonly base: Digraph;
  /** The node of `base` that a node is a copy of. */
  origin(node: number): number;
  /** Whether the node's guesses about the past suit the first position of a path. */
  canStart(node: number): boolean;
  /** Whether its guesses about the future suit the last position of a finite track. */
  canEnd(node: number): boolean;
  /** The truth of the formula on the paths from this node. */
  holds(node: number): boolean;
}

/** A test on the nodes as they were after so many splits. Node `n` is split into `2n` and `2n + 1`. */
interface Levelled {
  readonly level: number;
  readonly test: NodeTest;
}

class TableauBuilder {
  private level = 0;
  private next: Digraph['next'];
  private readonly values = new Map<Formula, Levelled>();
  private readonly justice: Levelled[];
  private readonly starts: Levelled[] = [];
  private readonly ends: Levelled[] = [];

  constructor(
    private readonly base: Digraph,
    private readonly given: (formula: Formula) => NodeTest | undefined,
    private readonly run: Run,
  ) {
    this.next = base.next;
    this.justice = base.justice.map((test) => ({ level: 0, test }));
  }

  build(formula: Formula): Tableau {
    const holds = this.now(this.valueOf(formula));
    const all = (parts: readonly Levelled[]): NodeTest => {
      const tests = parts.map((part) => this.now(part));
      return (node) => tests.every((test) => test(node));
    };
    const lifted = (test: NodeTest): NodeTest => this.now({ level: 0, test });
    return {
      base: this.base,
      next: this.next,
      justice: this.justice.map((part) => this.now(part)),
      compassion: this.base.compassion.map(({ request, response }) => ({
        request: lifted(request),
        response: lifted(response),
      })),
      origin: (node) => node >> this.level,
      canStart: all(this.starts),
      canEnd: all(this.ends),
      holds,
    };
  }

  private now({ level, test }: Levelled): NodeTest {
    const splits = this.level - level;
    return (node) => test(node >> splits);
  }

  private tabulated(test: NodeTest): Levelled {
    this.run.tick(this.next.length);
    const table = this.next.map((_, node) => test(node));
    return { level: this.level, test: (node) => table[node] };
  }

  private valueOf(formula: Formula): Levelled {
    let value = this.values.get(formula);
    if (value) return value;
    const test = this.given(formula);
    value = test ? { level: 0, test } : isConnective(formula) ? this.connective(formula) : this.temporal(formula);
    this.values.set(formula, value);
    return value;
  }

  private connective(formula: Formula): Levelled {
    for (const operand of formula.args) this.valueOf(operand);
    const operands = new Map(formula.args.map((operand) => [operand, this.now(this.valueOf(operand))]));
    return this.tabulated((node) => evaluateConnective(formula, (operand) => operands.get(operand)?.(node) === true));
  }

  private temporal(formula: Formula): Levelled {
    const search = searchOf(formula);
    const operands = [this.valueOf(search.keep), this.valueOf(search.goal)];
    this.level++;
    const [keep, goal] = operands.map((operand) => this.now(operand));
    const guess: NodeTest = (node) => node % 2 === 1;
    const succeeds: NodeTest = (node) => goal(node) || (keep(node) && guess(node));
    this.split((from, to) => (search.past ? guess(to) === succeeds(from) : guess(from) === succeeds(to)));

    (search.past ? this.starts : this.ends).push({ level: this.level, test: (node) => guess(node) === search.weak });
    // A search that goes on for ever has the value `weak`, so the other guess must be settled again and again.
    if (!search.past)
      this.justice.push(this.tabulated((node) => guess(node) === search.weak || goal(node) || !keep(node)));
    return this.tabulated(search.strict ? guess : succeeds);
  }

  private split(agrees: (from: number, to: number) => boolean): void {
    const size = this.next.reduce((sum, targets) => sum + targets.length + 1, 0);
    if (2 * size > MAX_GRAPH_SIZE) throw new TooLarge();
    this.run.tick(size);
    const next: number[][] = [];
    for (let from = 0; from < 2 * this.next.length; from++) {
      const targets: number[] = [];
      for (const target of this.next[from >> 1]) {
        for (let to = 2 * target; to <= 2 * target + 1; to++) if (agrees(from, to)) targets.push(to);
      }
      next.push(targets);
    }
    this.next = next;
  }
}

/** `given` supplies the truth, at the nodes of `base`, of the atoms and the quantified subformulas. */
export function tableauOf(
  base: Digraph,
  formula: Formula,
  given: (formula: Formula) => NodeTest | undefined,
  run: Run,
): Tableau {
  return new TableauBuilder(base, given, run).build(formula);
}
