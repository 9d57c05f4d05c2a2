import { inInputUnit, type Times } from '@tensekit/models';
import { ceil, floor, multiply, rational, type Duration } from '@tensekit/syntax';
import type { Selection } from './selection';

/** The most ticks that stay within a duration, or short of it if `open`. */
function ticksWithin(duration: Duration, open: boolean, times: Times): number | bigint {
  const exact = multiply(inInputUnit(duration, times), rational(times.ticksPerUnit));
  const most = open ? ceil(exact) - 1n : floor(exact);
  return 'subarray' in times.ticks ? Number(most) : most;
}

/** One end of a window. It keeps its last place in each group, so following a sweep costs a constant for each row. */
export class Edge {
  private readonly places: Int32Array;
  /** Doubles, or else all BigInts. Nothing if the edge does not depend on time. */
  private readonly ticks?: ArrayLike<number>;
  private readonly reach: number | bigint;

  /** Without `duration` it reaches back to the start of the case. Without `times` all distances are 0. */
  constructor(
    private readonly selection: Selection,
    times: Times | undefined,
    duration: Duration | undefined,
    open: boolean,
  ) {
    this.places = new Int32Array(selection.offsets.length);
    const timed = times && duration && (duration.value.n !== 0n || !open);
    this.ticks = timed ? (times.ticks as ArrayLike<number>) : undefined;
    this.reach = timed ? ticksWithin(duration, open, times) : duration ? -1 : Infinity;
  }

  /** The index of the group's first event that is within reach of `at`, or after it. The case starts at `first`. */
  seek(group: number, at: number, first: number): number {
    const { offsets } = this.selection;
    const start = offsets[group];
    const end = offsets[group + 1];
    let low = start + this.places[group];
    let high = low;
    for (let stride = 1; low > start && this.reaches(low - 1, at, first); stride *= 2) {
      high = low - 1;
      low = Math.max(start, low - stride);
    }
    for (let stride = 1; high < end && !this.reaches(high, at, first); stride *= 2) {
      low = high + 1;
      high = Math.min(end, high + stride);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.reaches(middle, at, first)) high = middle;
      else low = middle + 1;
    }
    this.places[group] = low - start;
    return low;
  }

  private reaches(index: number, at: number, first: number): boolean {
    const { ticks, reach } = this;
    const event = this.selection.events[index];
    return event > at || (event >= first && (ticks ? ticks[at] - ticks[event] <= reach : reach > 0));
  }
}
