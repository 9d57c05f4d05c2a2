import { ceil, floor, multiply, rational, type Duration, type Formula } from '@tensekit/syntax';
import { inInputUnit } from './time';
import type { Times, Word } from './word';

/** Of the events from `start` up to `end`, a case: the range in which a `G` at its start demands its operand. */
export type Scope = (start: number, end: number) => readonly [number, number];

/** The first event from `start` up to `end` that is at least `distance` ticks after the one at `start`. */
function firstReaching({ ticks }: Times, start: number, end: number, distance: bigint): number {
  const target = BigInt(ticks[start]) + distance;
  let [low, high] = [start, end];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ticks[middle] >= target) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function scopeOf({ strict, bound }: Formula, { times }: Word): Scope {
  const skipped = strict ? 1 : 0;
  if (!bound || !times) return (start, end) => [start + skipped, end];
  const ticksBeyond = (duration: Duration, orAt: boolean): bigint => {
    const exact = multiply(inInputUnit(duration, times), rational(times.ticksPerUnit));
    return orAt ? ceil(exact) : floor(exact) + 1n;
  };
  const entry = ticksBeyond(bound.lower, !bound.lowerOpen);
  const exit = bound.upper && ticksBeyond(bound.upper, bound.upperOpen);
  return (start, end) => [
    Math.max(start + skipped, firstReaching(times, start, end, entry)),
    exit === undefined ? end : firstReaching(times, start, end, exit),
  ];
}
