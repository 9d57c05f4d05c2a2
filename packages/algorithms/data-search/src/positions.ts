import { Stop } from '@tensekit/kernel';
import { inInputUnit, type Times, type Word } from '@tensekit/models';
import { ceil, floor, multiply, ONE, rational, type Bound, type Duration } from '@tensekit/syntax';
import type { Step } from './core';
import { gallop } from './gallop';

/** Positions are doubles, so a loop unrolls only this far. */
const FARTHEST = 2 ** 50;

/** Maps a position to another. */
export type Reach = (anchor: number) => number;

/** The positions of a word, its loop unrolled, and the case that is being judged. */
export class Positions {
  first = 0;
  last: number;
  /** The events in a round of the loop; 0 if there is none. */
  readonly round: number;

  constructor(private readonly word: Word) {
    this.round = word.loop ? word.length - word.loop.start : 0;
    this.last = word.loop ? FARTHEST : word.length - 1;
  }

  /** Confines all searches to the events from `start` up to `end`. */
  enter(start: number, end: number): void {
    this.first = start;
    this.last = end - 1;
  }

  eventAt(position: number): number {
    const { length } = this.word;
    return position < length ? position : length - this.round + ((position - length) % this.round);
  }

  /** A position that the unrolled loop must reach. */
  checked(position: number): number {
    if (position < FARTHEST) return position;
    throw new Stop('the loop would have to be unrolled to more than 10^15 events');
  }

  /** The first position of the case whose time is at least (if `open`, more than) so much after the anchor's. */
  edge(duration: Duration, open: boolean, sign: Step = 1): Reach {
    const reached = this.distanceTest(duration, open, sign);
    let anchor = -1;
    let answer = 0;
    const passes = (position: number): boolean => reached(anchor, position);
    return (position) => {
      if (position === anchor) return answer;
      anchor = position;
      return (answer = gallop(this.first, this.last + 1, answer, passes));
    };
  }

  /** The nearest and the farthest position that a time bound admits, in one direction. */
  window(bound: Bound | undefined, step: Step): { near: Reach; far: Reach } {
    const end = step > 0 ? (): number => this.last : (): number => this.first;
    if (!bound) return { near: (anchor) => anchor, far: end };
    const { lower, lowerOpen, upper, upperOpen } = bound;
    const entry = this.edge(lower, lowerOpen === step > 0, step);
    const exit = upper && this.edge(upper, upperOpen !== step > 0, step);
    if (step < 0) return { near: (anchor) => entry(anchor) - 1, far: exit ?? end };
    return { near: (anchor) => this.checked(entry(anchor)), far: exit ? (anchor): number => exit(anchor) - 1 : end };
  }

  private distanceTest(duration: Duration, open: boolean, sign: Step): (from: number, to: number) => boolean {
    const { times, loop, length } = this.word as Word & { times: Times };
    const period = multiply(loop?.period ?? ONE, rational(times.ticksPerUnit));
    const exact = multiply(inInputUnit(duration, times), rational(BigInt(sign) * times.ticksPerUnit * period.d));
    const least = open ? floor(exact) + 1n : ceil(exact);
    const { ticks } = times;
    if (!loop && 'subarray' in ticks) {
      const distance = Number(least);
      return (from, to) => ticks[to] - ticks[from] >= distance;
    }
    const scaled = (position: number): bigint => {
      const event = this.eventAt(position);
      const rounds = position < length ? 0 : (position - event) / this.round;
      return BigInt(ticks[event]) * period.d + BigInt(rounds) * period.n;
    };
    return (from, to) => scaled(to) - scaled(from) >= least;
  }
}
