import { ceil, floor, rational, type Bound, type Rational } from '@tensekit/syntax';

/**
 * A whole number of ticks. All those of one input are doubles or, where doubles would not stay exact, all are
 * BigInts. The engines only add, subtract, compare and take remainders, so the same code serves both.
 */
export type Tick = number;

/** How the times of one input are counted. */
export interface Grid {
  readonly ticksPerUnit: bigint;
  readonly big: boolean;
}

/** Doubles are used below this size, which leaves room for a few sums. */
export const EXACT_LIMIT = 2n ** 51n;

export const tickOf = (value: bigint, { big }: Pick<Grid, 'big'>): Tick =>
  big ? (value as unknown as Tick) : Number(value);

const scaled = ({ n, d }: Rational, { ticksPerUnit }: Grid): Rational => rational(n * ticksPerUnit, d);

/** The fewest ticks that reach `time`, or pass it if `open`. */
export const ticksFrom = (time: Rational, open: boolean, grid: Grid): Tick =>
  tickOf(open ? floor(scaled(time, grid)) + 1n : ceil(scaled(time, grid)), grid);

/** The most ticks that stay within `time`, or short of it if `open`. */
export const ticksUpTo = (time: Rational, open: boolean, grid: Grid): Tick =>
  tickOf(open ? ceil(scaled(time, grid)) - 1n : floor(scaled(time, grid)), grid);

/** The distances that a bound admits, both ends included. */
export interface Window {
  readonly least: Tick;
  readonly most: Tick;
}

export function windowOf(bound: Bound | undefined, grid: Grid): Window {
  return {
    least: bound ? ticksFrom(bound.lower.value, bound.lowerOpen, grid) : 0,
    most: bound?.upper ? ticksUpTo(bound.upper.value, bound.upperOpen, grid) : Infinity,
  };
}

/**
 * The first index from `start` up to `end` whose value is above `value`, or else `end`. The values there are sorted.
 * The nearer the answer is to `hint`, the faster.
 */
export function firstAbove(sorted: ArrayLike<Tick>, value: Tick, hint: number, start: number, end: number): number {
  let low = hint;
  let high = hint;
  for (let stride = 1; low > start && sorted[low - 1] > value; stride *= 2) {
    high = low - 1;
    low = Math.max(start, low - stride);
  }
  for (let stride = 1; high < end && sorted[high] <= value; stride *= 2) {
    low = high + 1;
    high = Math.min(end, high + stride);
  }
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
