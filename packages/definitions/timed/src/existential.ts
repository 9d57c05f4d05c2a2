/** The existential fragments, whose only temporal operator is `F`, as systems of difference constraints. */
import {
  allOf,
  anyOf,
  fold,
  lcm,
  make,
  not,
  or,
  and,
  subformulas,
  type Duration,
  type Formula,
  type Rational,
  type Relation,
} from '@tensekit/syntax';
import { clockFormula, constraintOf } from './operators';
import { atMost, below, type Range } from './zone';

/** A formula and its negation. */
type Signs = readonly [Formula, Formula];

const OPPOSITES: Readonly<Record<Relation, readonly Relation[]>> = {
  '<': ['>='],
  '<=': ['>'],
  '=': ['<', '>'],
  '!=': ['='],
  '>=': ['<'],
  '>': ['<='],
};

function signsOf(node: Formula, operands: readonly Signs[]): Signs {
  const [plain, negated] = [0, 1].map((sign) => operands.map((signs) => signs[sign]));
  const constraint = constraintOf(node);
  if (constraint) {
    const { clock, relation, duration } = constraint;
    return [node, anyOf(OPPOSITES[relation].map((opposite) => clockFormula(clock, opposite, duration)))];
  }
  switch (node.op) {
    case 'not':
      return [negated[0], plain[0]];
    case 'and':
      return [allOf(plain), anyOf(negated)];
    case 'or':
      return [anyOf(plain), allOf(negated)];
    case 'implies':
      return [or(negated[0], plain[1]), and(plain[0], negated[1])];
    case 'iff':
      return [or(allOf(plain), allOf(negated)), or(and(plain[0], negated[1]), and(negated[0], plain[1]))];
    case 'let':
      return [make('let', plain, node), make('let', negated, node)];
    case 'F':
      return [make('F', plain, node), not(node)];
    case 'G':
      return [node, make('F', negated, node)];
    default:
      return [node, not(node)];
  }
}

/**
 * The formula and its negation, with negations pushed down through the connectives, `let`, and a `G` that becomes
 * `F`. They stop at atoms, at every other operator, and at what `isKept` says to leave as it is.
 */
export function existentialForms(formula: Formula, isKept: (node: Formula) => boolean = () => false): Signs {
  return fold<Signs>(formula, (node, operands) => (isKept(node) ? [node, not(node)] : signsOf(node, operands)));
}

export const constantsOf = (formula: Formula): Duration[] =>
  subformulas(formula).flatMap(({ bound, duration }) =>
    [bound?.lower, bound?.upper, duration].filter((constant) => constant !== undefined),
  );

/** Counts a formula's constants in whole ticks. */
export class Ruler {
  readonly ticksPerUnit: bigint;

  constructor(
    formula: Formula,
    private readonly measure: (constant: Duration) => Rational,
  ) {
    this.ticksPerUnit = constantsOf(formula).reduce((common, constant) => lcm(common, measure(constant).d), 1n);
  }

  /** The values that a clock constraint allows its clock, or the distances at which an `F` looks in dense time. */
  rangeOf({ relation, duration, bound, strict }: Formula): Range {
    if (relation && duration) {
      const open = relation === '<' || relation === '>';
      return {
        ahead: relation[0] === '>' ? undefined : this.limit(duration, 1n, open),
        back: relation[0] === '<' ? undefined : this.limit(duration, -1n, open),
      };
    }
    const back = bound ? this.limit(bound.lower, -1n, bound.lowerOpen) : atMost(0n);
    return {
      ahead: bound?.upper && this.limit(bound.upper, 1n, bound.upperOpen),
      back: strict && back === atMost(0n) ? below(0n) : back,
    };
  }

  private limit(constant: Duration, sign: bigint, open: boolean): bigint {
    const { n, d } = this.measure(constant);
    return (open ? below : atMost)((sign * n * this.ticksPerUnit) / d);
  }
}
