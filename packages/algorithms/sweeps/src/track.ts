import type { Direction } from '@tensekit/timed';
import { emptyBits, reversed, type Bits } from './bits';
import type { Events } from './events';
import { firstAbove, tickOf, type Tick } from './ticks';

/**
 * The events as an operator meets them. Looking back, their order and their times are mirrored, so that only the
 * future operators need sweeps. An event's place on the track is its rank.
 */
export class Track {
  /** Where each case starts, and where the last one ends. */
  readonly offsets: ArrayLike<number>;
  /** Set for each event that has a next one in its case. */
  readonly links: Bits;
  readonly one: Tick;
  readonly ticks: ArrayLike<Tick>;
  /** Looking back, an event's rank and its index add up to this. Looking ahead it is -1. */
  readonly mirror: number;

  constructor({ length, offsets, ticks, grid }: Events, direction: Direction) {
    this.links = emptyBits(length).fill(-1);
    const size = this.links.length * 32;
    this.mirror = direction > 0 ? -1 : size - 1;
    this.offsets = direction > 0 ? offsets : Array.from(offsets, (offset) => size - offset).reverse();
    this.ticks = ticks;
    this.one = tickOf(1n, grid);
    for (let k = 1; k < offsets.length; k++) this.links[(this.offsets[k] - 1) >>> 5] &= ~(1 << (this.offsets[k] - 1));
  }

  /** From indices to ranks, or back. Bits that are `spare` may be overwritten. */
  turned(bits: Bits, spare: boolean): Bits {
    return this.mirror < 0 ? bits : reversed(bits, spare ? bits : undefined);
  }

  /** The time from an event to the next. */
  gapAfter(rank: number): Tick {
    const index = this.mirror < 0 ? rank : this.mirror - rank - 1;
    return this.ticks[index + 1] - this.ticks[index];
  }
}

/** Follows a moving event at a fixed distance in time. It first tries as many events away as it was last. */
export class Pointer {
  private lead = 0;
  private readonly shift: Tick;

  constructor(
    private readonly track: Track,
    distance: Tick,
  ) {
    this.shift = track.mirror < 0 ? distance : -distance - track.one;
  }

  /** The first rank of the case, from `start` up to `end`, that comes more than the distance after this one. */
  beyond(rank: number, start: number, end: number): number {
    const { ticks, mirror } = this.track;
    const guess = Math.min(end, Math.max(start, rank + this.lead));
    const size = mirror + 1;
    const found =
      mirror < 0
        ? firstAbove(ticks, ticks[rank] + this.shift, guess, start, end)
        : size - firstAbove(ticks, ticks[mirror - rank] + this.shift, size - guess, size - end, size - start);
    this.lead = found - rank;
    return found;
  }
}
