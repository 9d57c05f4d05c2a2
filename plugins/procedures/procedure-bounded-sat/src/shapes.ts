import { inInputUnit } from '@tensekit/models';
import { add, compareRationals, divide, formatRational, ONE, rational, subformulas } from '@tensekit/syntax';
import type { Duration, Formula, Rational } from '@tensekit/syntax';

/** A word or a signal with everything left open but its length and its loop. */
export interface Shape {
  /** The events of a word, or the instants at which a signal may change. */
  readonly points: number;
  readonly loop?: { readonly start: number; readonly period?: Rational };
}

const MAX_PERIODS = 10;

/** The size of a time constant. Words in JSON count seconds. */
export const amountOf = (duration: Duration): Rational => inInputUnit(duration, { unitSeconds: ONE, calendar: false });

const distinct = (numbers: readonly Rational[]): Rational[] => [
  ...new Map(numbers.map((n) => [formatRational(n), n])).values(),
];

/** The sizes of the formula's time constants other than 0, rising. */
export function constantsOf(formula: Formula): Rational[] {
  const durations = subformulas(formula).flatMap(({ bound, duration }) => [duration, bound?.lower, bound?.upper]);
  const amounts = durations.flatMap((duration) => (duration && duration.value.n !== 0n ? amountOf(duration) : []));
  return distinct(amounts.map(({ n, d }) => rational(n < 0n ? -n : n, d))).sort(compareRationals);
}

/** The periods worth trying: the constants, their sums, and values below, between and above them. */
export function periodsOf(constants: readonly Rational[]): Rational[] {
  const few = constants.length > 4 ? [...constants.slice(0, 2), ...constants.slice(-2)] : constants;
  if (!few.length) return [ONE];
  const half = (number: Rational): Rational => divide(number, rational(2));
  const total = few.reduce(add);
  const sums = few.flatMap((one, i) => few.slice(i).map((other) => add(one, other)));
  const between = few.slice(1).map((one, i) => half(add(one, few[i])));
  return distinct([...few, total, half(few[0]), ...between, add(total, total), ...sums]).slice(0, MAX_PERIODS);
}

export function* finiteShapes(bound: number): Generator<Shape> {
  for (let points = 1; points <= bound; points++) yield { points };
}

export function* loopingShapes(bound: number, periods: readonly (Rational | undefined)[]): Generator<Shape> {
  for (let points = 1; points <= bound; points++) {
    for (const period of periods)
      for (let start = 0; start < points; start++) yield { points, loop: { start, period } };
  }
}
