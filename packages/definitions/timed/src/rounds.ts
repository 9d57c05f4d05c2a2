import { inInputUnit, type TimeScale } from '@tensekit/models';
import { divide, floor, fold, type Duration, type Formula, type Rational } from '@tensekit/syntax';
import { searchOf } from './operators';

/** The length of one round of a timed loop, with the scale that a formula's constants are read in. */
export interface Period {
  readonly length: Rational;
  readonly scale: TimeScale;
}

/** The number of rounds that outlast a duration. */
export function roundsBeyond(duration: Duration | undefined, period: Period | undefined): number {
  if (!duration || !period) return 0;
  const { n, d } = divide(inInputUnit(duration, period.scale), period.length);
  return Number(floor({ n: n < 0n ? -n : n, d })) + 1;
}

/**
 * Call the loop's start and the times of the free clocks marks. Between two marks, a formula's truth repeats with
 * the loop, except for so many rounds after the one and before the other.
 */
interface Margins {
  readonly after: number;
  readonly before: number;
  /** Whether a clock is read under a past operator. */
  readonly looksBack: boolean;
}

function widest(operands: readonly Margins[]): Margins {
  return operands.reduce(
    (a, b) => ({
      after: Math.max(a.after, b.after),
      before: Math.max(a.before, b.before),
      looksBack: a.looksBack || b.looksBack,
    }),
    { after: 0, before: 0, looksBack: false },
  );
}

function marginsOf(node: Formula, inner: Margins, period: Period | undefined): Margins {
  if (node.op === 'clock') {
    const rounds = roundsBeyond(node.duration, period);
    return { after: rounds, before: rounds, looksBack: false };
  }
  if (node.op === 'let') {
    // A new mark splits the gap in two, and each part must hold both margins and a whole round.
    const gap = inner.after + inner.before + 1;
    return { ...inner, after: inner.looksBack ? gap : inner.after, before: gap };
  }
  const search = searchOf(node);
  if (!search) return inner;
  // A search that has crossed its bound and then a whole round in vain will find nothing new.
  const reach = search.step ? 1 : roundsBeyond(node.bound?.upper ?? node.bound?.lower, period) + 2;
  return search.direction > 0
    ? { ...inner, before: inner.before + reach }
    : { ...inner, after: inner.after + reach, looksBack: true };
}

/**
 * On a lasso, the number of rounds after which every subformula's truth repeats with the loop. They count from the
 * loop's start or, if that is later, from the time of the subformula's latest free clock.
 */
export function settlingRounds(formula: Formula, period: Period | undefined): number {
  return fold<Margins>(formula, (node, operands) => {
    const margins = marginsOf(node, widest(operands), period);
    return node.free.length ? margins : { after: margins.after, before: 0, looksBack: false };
  }).after;
}
