import type { Word } from '@tensekit/models';
import { ceil, floor, multiply, rational, type Bound, type Rational } from '@tensekit/syntax';

/**
 * A time as a whole number of ticks. Once doubles are no longer exact, all ticks are in fact big integers: they are
 * only ever subtracted from each other and compared, which reads the same for both.
 */
export type Tick = number;

/** How ticks are counted. It gets finer when a row has more decimals than those before it. */
export interface Grid {
  readonly ticksPerUnit: bigint;
  readonly big: boolean;
}

/** A time that is kept for later. `Timing.tickOf` brings it to the present grid. */
export interface Instant {
  tick: Tick;
  grid: Grid;
}

/** The distances that a constraint admits, in ticks: from `first` to `last`. */
export interface Window {
  readonly first: Tick;
  readonly last: Tick;
}

const EXACT_LIMIT = 2 ** 52;
const EVERYWHERE: Window = { first: 0, last: Infinity };

const onGrid = (tick: bigint, { big }: Grid): Tick => (big ? (tick as unknown as Tick) : Number(tick));
const moved = (tick: Tick, from: Grid, to: Grid): Tick =>
  onGrid(BigInt(tick) * (to.ticksPerUnit / from.ticksPerUnit), to);

/** Keeps the times of all batches, and the formula's constants, exactly comparable. */
export class Timing {
  grid: Grid = { ticksPerUnit: 1n, big: false };
  /** Of the batch that was entered last; zeros if the stream has no times. */
  ticks: ArrayLike<Tick> = [];
  /** No tick so far is larger in size. */
  private extent = 0;
  private readonly listeners: ((convert: (tick: Tick) => Tick) => void)[] = [];

  enter({ times, length, rowCases, cases }: Word): void {
    if (!times) {
      if (this.ticks.length < length) this.ticks = new Float64Array(length);
      return;
    }
    const { ticks, ticksPerUnit } = times;
    const before = this.grid;
    this.extent *= Number(ticksPerUnit / before.ticksPerUnit);
    const big = before.big || typeof ticks[0] === 'bigint' || !(this.extent < EXACT_LIMIT);
    if (big !== before.big || ticksPerUnit !== before.ticksPerUnit) {
      const grid = (this.grid = { ticksPerUnit, big });
      for (const listener of this.listeners) listener((tick) => moved(tick, before, grid));
    }
    this.ticks = (big ? Array.from<number | bigint, bigint>(ticks, BigInt) : ticks) as ArrayLike<Tick>;
    const stride = rowCases || cases ? 1 : Math.max(1, length - 1);
    for (let event = 0; !big && event < length; event += stride)
      this.extent = Math.max(this.extent, Math.abs(this.ticks[event]));
  }

  /** Calls back whenever the grid changes, with the way to convert a tick. */
  onRegrid(listener: (convert: (tick: Tick) => Tick) => void): void {
    this.listeners.push(listener);
  }

  tickOf(instant: Instant): Tick {
    if (instant.grid !== this.grid) {
      instant.tick = moved(instant.tick, instant.grid, this.grid);
      instant.grid = this.grid;
    }
    return instant.tick;
  }

  /** A window that follows the grid. The bound is in the input's unit. */
  windowOf(bound: Bound | undefined): Window {
    if (!bound) return EVERYWHERE;
    const { lower, lowerOpen, upper, upperOpen } = bound;
    const window = { ...EVERYWHERE };
    const measure = (): void => {
      const { grid } = this;
      const exact = (value: Rational): Rational => multiply(value, rational(grid.ticksPerUnit));
      window.first = onGrid(lowerOpen ? floor(exact(lower.value)) + 1n : ceil(exact(lower.value)), grid);
      if (upper) window.last = onGrid(upperOpen ? ceil(exact(upper.value)) - 1n : floor(exact(upper.value)), grid);
    };
    measure();
    this.onRegrid(measure);
    return window;
  }
}
