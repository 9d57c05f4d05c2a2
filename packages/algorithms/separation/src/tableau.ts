// Clarke, Grumberg and Hamaguchi, "Another Look at LTL Model Checking", with the fair states of Emerson and Lei.
// A state gives a value to each atom, and to each temporal node one step away. Exponential in their number.
import { FALSE, TRUE, type Formula } from '@tensekit/syntax';
import { FUTURE, isBoolean, nodesOf, tenseOf, type Horizon } from './core';
import type { Diagrams } from './diagrams';

/** All the words, as paths through a symbolic graph that knows the truth of one formula and its parts. */
class Tableau {
  private readonly values = new Map<Formula, number>([
    [TRUE, 1],
    [FALSE, 0],
  ]);
  private readonly fairness: number[] = [];
  private variables = 0;
  private steps = 1;
  private first = 1;
  private last = 1;

  constructor(
    private readonly d: Diagrams,
    formula: Formula,
  ) {
    const nodes = nodesOf(formula);
    const atoms = nodes.filter((node) => !isBoolean(node) && !tenseOf(node));
    for (const node of [...atoms, ...nodes]) if (!this.values.has(node)) this.values.set(node, this.define(node));
  }

  /** Whether some word has a position at which the formula holds. */
  admits(formula: Formula, horizon: Horizon): boolean {
    const { d } = this;
    const reached = this.closure(this.first, (set) => d.shift(d.product(this.steps, set, 0), -1));
    const goal = d.and(reached, this.valueOf(formula));
    if (goal === 0) return false;
    if (horizon !== 'infinite' && d.and(goal, this.reaching(this.last, reached)) !== 0) return true;
    if (horizon === 'finite') return false;
    let fair = reached;
    for (let before = 0; fair !== before && d.and(goal, fair) !== 0;) {
      before = fair;
      for (const set of [1, ...this.fairness]) fair = d.and(fair, this.before(this.reaching(set, fair)));
    }
    return d.and(goal, fair) !== 0;
  }

  private valueOf(formula: Formula): number {
    return this.values.get(formula) as number;
  }

  private fresh(): number {
    return this.d.variable(2 * this.variables++);
  }

  private define(node: Formula): number {
    const { d } = this;
    const tense = tenseOf(node);
    if (!tense && !isBoolean(node)) return node.op === 'here' ? this.marker() : this.fresh();
    const parts = node.args.map((part) => this.valueOf(part));
    const [a, b] = parts;
    if (!tense) {
      if (node.op === 'not') return d.not(a);
      return node.op === 'iff' ? d.iff(a, b) : parts.reduce((f, g) => (node.op === 'and' ? d.and(f, g) : d.or(f, g)));
    }
    const neighbour = this.fresh();
    const value = node.op === tense.next ? neighbour : d.or(b, d.and(a, neighbour));
    const source = node.op === tense.next ? a : value;
    if (tense === FUTURE) this.foresee(neighbour, source);
    else this.remember(neighbour, source);
    if (node.op === 'U') this.fairness.push(d.or(b, d.not(value)));
    return value;
  }

  /** An atom that holds at exactly one position. */
  private marker(): number {
    const { d } = this;
    const [here, passed] = [this.fresh(), this.fresh()];
    const met = d.or(here, passed);
    const once = d.not(d.and(here, passed));
    this.remember(passed, met);
    this.steps = d.and(this.steps, d.shift(once, 1));
    this.last = d.and(this.last, met);
    this.fairness.push(met);
    return here;
  }

  private foresee(variable: number, source: number): void {
    const { d } = this;
    this.steps = d.and(this.steps, d.iff(variable, d.shift(source, 1)));
    this.last = d.and(this.last, d.not(variable));
  }

  private remember(variable: number, source: number): void {
    const { d } = this;
    this.steps = d.and(this.steps, d.iff(d.shift(variable, 1), source));
    this.first = d.and(this.first, d.not(variable));
  }

  private before(set: number): number {
    return this.d.product(this.steps, this.d.shift(set, 1), 1);
  }

  private reaching(goal: number, within: number): number {
    return this.closure(this.d.and(goal, within), (set) => this.d.and(within, this.before(set)));
  }

  private closure(start: number, step: (set: number) => number): number {
    for (let set = start; ;) {
      const grown = this.d.or(set, step(set));
      if (grown === set) return set;
      set = grown;
    }
  }
}

/** Whether a formula of the core holds somewhere on some word. It throws `EXHAUSTED` if the diagrams outgrow it. */
export const isSatisfiable = (diagrams: Diagrams, formula: Formula, horizon: Horizon): boolean =>
  new Tableau(diagrams, formula).admits(formula, horizon);
