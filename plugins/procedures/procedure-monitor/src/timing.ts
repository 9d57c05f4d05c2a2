import type { Amount, Quantity, Times, TimeScale, Word } from '@tensekit/models';
import {
  add,
  ceil,
  divide,
  floor,
  formatRational,
  lcm,
  multiply,
  parseRational,
  rational,
  subtract,
  ZERO,
  type Bound,
  type Rational,
} from '@tensekit/syntax';
import type { SavedTiming, Time } from './saved';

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

const exact = (text: string): Rational => parseRational(text) as Rational;

/** Keeps the times of all batches, and the formula's constants, exactly comparable. */
export class Timing {
  grid: Grid = { ticksPerUnit: 1n, big: false };
  /** The time of the tick 0, once there has been a row. */
  private origin?: Rational;
  /** No tick so far is larger in size. */
  private extent = 0;
  private zeros = new Float64Array(0);
  /** The origin in ticks and the ticks in a unit, where doubles hold those with room to spare. */
  private small?: { readonly grid: Grid; readonly origin: number; readonly perUnit: number };
  private readonly listeners: ((convert: (tick: Tick) => Tick) => void)[] = [];

  /** Without a scale the stream has no times. */
  constructor(
    private readonly scale?: TimeScale,
    saved?: SavedTiming,
  ) {
    if (!saved) return;
    this.origin = exact(saved.origin);
    this.regrid(BigInt(saved.resolution), saved.extent ?? Infinity);
  }

  /** The times of a batch on the grid, which it makes fine enough; zeros if it has none. */
  ticksOf({ times, length }: Word, sorted: boolean): ArrayLike<Tick> {
    if (!times) return this.zeros.length < length ? (this.zeros = new Float64Array(length)) : this.zeros;
    const { ticks } = times;
    const shift = subtract(times.origin, (this.origin ??= times.origin));
    const perUnit = lcm(lcm(this.grid.ticksPerUnit, times.ticksPerUnit), shift.d);
    const [factor, offset] = [perUnit / times.ticksPerUnit, (shift.n * perUnit) / shift.d];
    let largest = 0;
    for (let event = 0, stride = sorted ? Math.max(1, length - 1) : 1; event < length; event += stride)
      largest = Math.max(largest, Math.abs(Number(ticks[event])));
    this.regrid(perUnit, largest * Number(factor) + Math.abs(Number(offset)));
    if (this.grid.big)
      return Array.from<number | bigint, Tick>(ticks, (tick) => onGrid(BigInt(tick) * factor + offset, this.grid));
    if (factor === 1n && offset === 0n && 'subarray' in ticks) return ticks;
    const [out, scaled, shifted] = [new Float64Array(length), Number(factor), Number(offset)];
    for (let event = 0; event < length; event++) out[event] = Number(ticks[event]) * scaled + shifted;
    return out;
  }

  /** Ticks of the present grid as the times of a word. */
  timesOf(ticks: readonly Tick[]): Times | undefined {
    const { scale, grid, origin = ZERO } = this;
    const exactly = grid.big ? (ticks as unknown as bigint[]) : Float64Array.from(ticks);
    return scale && { ...scale, origin, ticksPerUnit: grid.ticksPerUnit, ticks: exactly };
  }

  /** Makes the grid fine enough for times with this denominator. */
  refine(denominator: bigint): void {
    this.regrid(lcm(this.grid.ticksPerUnit, denominator), 0);
  }

  lengthOf(ticks: Tick): Rational {
    return rational(ticks, this.grid.ticksPerUnit);
  }

  timeOf(tick: Tick): Rational {
    return this.timeAfter(rational(tick));
  }

  /** The time so many ticks after the origin. */
  timeAfter(ticks: Rational): Rational {
    return add(this.origin ?? ZERO, divide(ticks, rational(this.grid.ticksPerUnit)));
  }

  /** Puts a time into a register. */
  load(tick: Tick, type: Quantity['type'], out: Amount): Amount {
    const { grid } = this;
    if (this.small?.grid !== grid) {
      const { n, d } = multiply(this.origin ?? ZERO, rational(grid.ticksPerUnit));
      const perUnit = Number(grid.ticksPerUnit);
      const fits = !grid.big && d === 1n && Math.max(Math.abs(Number(n)), perUnit) < EXACT_LIMIT;
      this.small = { grid, origin: fits ? Number(n) : NaN, perUnit };
    }
    const { origin, perUnit } = this.small;
    return Number.isNaN(origin) ? out.load({ type, amount: this.timeOf(tick) }) : out.set(type, origin + tick, perUnit);
  }

  /** The last tick at or before a time. */
  tickBefore(time: Rational): Tick {
    const tick = floor(multiply(subtract(time, this.origin ?? ZERO), rational(this.grid.ticksPerUnit)));
    this.regrid(this.grid.ticksPerUnit, Math.abs(Number(tick)));
    return onGrid(tick, this.grid);
  }

  spell(tick: Tick): Time {
    return formatRational(this.timeOf(tick));
  }

  parse(time: Time): Tick {
    return this.tickBefore(exact(time));
  }

  /** The same for a time of each case that has one. */
  spellAll(ticks: readonly (Tick | undefined)[]): (Time | null)[] {
    return Array.from(ticks, (tick) => (tick === undefined ? null : this.spell(tick)));
  }

  parseAll(times: readonly (Time | null)[]): Tick[] {
    const ticks: Tick[] = [];
    times.forEach((time, caseNumber) => time !== null && (ticks[caseNumber] = this.parse(time)));
    return ticks;
  }

  save(): SavedTiming | undefined {
    const { origin, grid, extent } = this;
    return (
      origin && {
        origin: formatRational(origin),
        resolution: String(grid.ticksPerUnit),
        extent: grid.big ? null : extent,
      }
    );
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
      const inTicks = (value: Rational): Rational => multiply(value, rational(grid.ticksPerUnit));
      window.first = onGrid(lowerOpen ? floor(inTicks(lower.value)) + 1n : ceil(inTicks(lower.value)), grid);
      if (upper) window.last = onGrid(upperOpen ? ceil(inTicks(upper.value)) - 1n : floor(inTicks(upper.value)), grid);
    };
    measure();
    this.onRegrid(measure);
    return window;
  }

  /** `reach` is the size of some ticks to come, on the new grid. */
  private regrid(ticksPerUnit: bigint, reach: number): void {
    const before = this.grid;
    this.extent = Math.max(reach, this.extent && this.extent * Number(ticksPerUnit / before.ticksPerUnit));
    const big = before.big || !(this.extent < EXACT_LIMIT);
    if (big === before.big && ticksPerUnit === before.ticksPerUnit) return;
    const grid = (this.grid = { ticksPerUnit, big });
    for (const listener of this.listeners) listener((tick) => moved(tick, before, grid));
  }
}
