// Sweeps for a formula that picks related spans, and may read a variable through equalities.
//
// Given the equalities E1 … Em, the formula's truth at a member is a polynomial in them: the sum, over each set S, of a
// whole coefficient times the product of the Ei in S. Each product says that member and asker agree in some keys, so
// it is one sweep with a group for each value of those keys. The askers are first split by what the formula asks of
// them alone, as in `x.size > 2`.
import { expressionsOf, fold as foldFormula, isConnective, testOf, type Formula } from '@tensekit/syntax';
import { connective, leavesOf, type Predicate } from './booleans';
import type { Layout, Trace } from './layout';
import type { Region } from './regions';
import { equalityOf } from './simplify';
import { emptyOf, sweep, type Fold, type Sweep } from './sweep';
import { keysOf, type Keys } from './values';

const MAX_EQUALITIES = 6;
const MAX_CONDITIONS = 30;

/** What a selection needs of the compiler. */
export interface Tools {
  readonly layout: Layout;
  /** For a formula without a variable, or one that reads nothing but its variable, which then names the span given. */
  predicateOf(formula: Formula): Predicate;
}

/** One product of the polynomial, for one class of askers. */
interface Product extends Omit<Sweep, 'weights'> {
  readonly coefficients: Int8Array;
}

/** The spans that a formula picks for each span of one trace. */
export class Picked {
  constructor(
    private readonly layout: Layout,
    private readonly trace: Trace,
    private readonly region: Region,
    private readonly products: readonly Product[],
  ) {}

  /** Whether no member is taken away again, which a maximum could not do. */
  get isUnion(): boolean {
    return this.products.every(({ coefficients }) => coefficients.every((coefficient) => coefficient >= 0));
  }

  /** How many times a member may be added or taken away, at most. */
  get multiplicity(): number {
    const largest = (most: number, coefficient: number): number => Math.max(most, Math.abs(coefficient));
    return this.products.reduce((total, { coefficients }) => total + coefficients.reduce(largest, 0), 0);
  }

  /** For each span, the fold of the values of those that it picks. `NaN` is no value; without `values`, each is 1. */
  fold(fold: Fold, values?: Float64Array): Float64Array {
    const totals = new Float64Array(this.trace.spans.length).fill(emptyOf(fold));
    for (const { coefficients, memberGroups, ...job } of this.products) {
      const weights = totals.map((_, span) => (values ? values[span] : 1) * (fold === 'sum' ? coefficients[span] : 1));
      const present = memberGroups.map((group, span) => (Number.isNaN(weights[span]) ? -1 : group));
      sweep(this.layout, this.trace, this.region, fold, { ...job, weights, memberGroups: present }, totals);
    }
    return totals;
  }
}

/** Splits the groups further, by one pair of keys. */
function refined({ memberGroups, askedGroups, ...job }: Product, { here, there }: Keys, spans: Int32Array): Product {
  const keyNumbers = new Map<number, number>();
  const groups = new Map<number, number>();
  const numberIn = (numbers: Map<number, number>, key: number): number =>
    numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  const members = memberGroups.map((group, place) => {
    const key = group < 0 ? NaN : here(spans[place]);
    return Number.isNaN(key) ? -1 : numberIn(groups, numberIn(keyNumbers, key) * job.groupCount + group);
  });
  const asked = askedGroups.map((group, place) => {
    const key = group < 0 ? undefined : keyNumbers.get(there(spans[place]));
    return key === undefined ? -1 : (groups.get(key * job.groupCount + group) ?? -1);
  });
  return { ...job, memberGroups: members, askedGroups: asked, groupCount: groups.size };
}

export class Selection {
  private readonly equalities: Keys[] = [];
  private readonly conditions: Predicate[] = [];
  /** The bits that `truth` takes for the equalities and for the conditions. */
  private readonly assumed = { equal: 0, met: 0 };
  private truth: Predicate = () => false;

  /** The selection for a formula, if it has the form for one. `hops` parents above the asker is the span at hand. */
  static of(formula: Formula, region: Region, hops: number, tools: Tools): Selection | undefined {
    const selection = new Selection(tools.layout, region, hops);
    const leaves = new Map(leavesOf(formula).map((leaf) => [leaf, selection.leaf(leaf, tools)]));
    const isSmall = selection.equalities.length <= MAX_EQUALITIES && selection.conditions.length <= MAX_CONDITIONS;
    if (!isSmall || [...leaves.values()].includes(undefined)) return undefined;
    selection.truth = foldFormula<Predicate | undefined>(formula, (node, operands) =>
      isConnective(node) ? connective(node, operands as Predicate[]) : leaves.get(node),
    ) as Predicate;
    return selection;
  }

  private constructor(
    private readonly layout: Layout,
    private readonly region: Region,
    private readonly hops: number,
  ) {}

  pick(trace: Trace): Picked {
    const { spans, parents } = trace;
    let points: Int32Array | undefined;
    for (let hop = 0; hop < this.hops; hop++)
      points = points?.map((place) => (place < 0 ? -1 : parents[place])) ?? parents;
    const classes = spans.map((span) =>
      this.conditions.reduce((bits, meets, index) => bits | (Number(meets(span)) << index), 0),
    );
    const products = [...new Set(classes)].flatMap((met) => {
      const askedGroups = classes.map((each) => (each === met ? 0 : -1));
      return this.coefficients(spans, met).flatMap((coefficients, set) => {
        if (!coefficients.some(Boolean)) return [];
        const memberGroups = spans.map((_, place) => (coefficients[place] ? 0 : -1));
        const whole: Product = { coefficients, memberGroups, askedGroups, groupCount: 1, points };
        return this.equalities.reduce(
          (product, keys, index) => ((set >> index) & 1 ? refined(product, keys, spans) : product),
          whole,
        );
      });
    });
    return new Picked(this.layout, trace, this.region, products);
  }

  /** For each set of equalities, each member's coefficient, by Möbius inversion of the truth table. */
  private coefficients(spans: Int32Array, met: number): Int8Array[] {
    const { assumed, truth } = this;
    const tables = Array.from({ length: 2 ** this.equalities.length }, (_, equal) => {
      Object.assign(assumed, { equal, met });
      this.layout.run.tick(spans.length);
      return new Int8Array(spans.length).map((_, place) => Number(truth(spans[place])));
    });
    for (let bit = 1; bit < tables.length; bit *= 2)
      for (let set = 0; set < tables.length; set++)
        if (set & bit) tables[set] = tables[set].map((value, place) => value - tables[set ^ bit][place]);
    return tables;
  }

  private leaf(leaf: Formula, tools: Tools): Predicate | undefined {
    if (!leaf.free.length) return tools.predicateOf(leaf);
    const equality = equalityOf(leaf);
    const keys = equality && keysOf(equality, this.layout);
    if (keys) {
      const bit = 1 << (this.equalities.push(keys) - 1);
      const isEqual: Predicate = () => (this.assumed.equal & bit) !== 0;
      if (!equality.isNegated) return isEqual;
      const isThere = this.condition((span) => !Number.isNaN(keys.there(span)));
      return (span) => isThere(span) && !Number.isNaN(keys.here(span)) && !isEqual(span);
    }
    const test = leaf.args.length ? undefined : testOf(leaf);
    const { rows } = this.layout.model;
    const readsMember = !test || expressionsOf(test).some((part) => part.kind === 'name' && rows.column(part.text));
    return readsMember ? undefined : this.condition(tools.predicateOf(leaf));
  }

  private condition(meets: Predicate): Predicate {
    const bit = 1 << (this.conditions.push(meets) - 1);
    return () => (this.assumed.met & bit) !== 0;
  }
}
