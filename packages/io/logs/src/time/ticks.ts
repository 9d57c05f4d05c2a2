import type { Times, TimeScale } from '@tensekit/models';
import { floor, gcd, InputError, lcm, MAX_DIGITS, rational } from '@tensekit/syntax';
import { FRACTION_UNIT, type Instants } from './instants';

const SMALL_LIMIT = 2 ** 31;
const EXACT_LIMIT = 2 ** 52;
const FINEST = 10n ** BigInt(MAX_DIGITS);

/** Where ticks go, and how they follow from instants. One that is not whole, or not below `limit` in size, needs more care. */
export interface TickTarget {
  readonly numbers: Int32Array | Float64Array;
  readonly origin: number;
  readonly perUnit: number;
  readonly fractionPerTick: number;
  readonly limit: number;
}

/** Times as whole ticks from an origin: in four bytes while they fit, then doubles while they stay exact, then big integers. */
export class Ticks {
  /** Whoever writes to the `target` raises it. */
  length = 0;
  private numbers: Int32Array | Float64Array = new Int32Array(0);
  /** Ticks below this size fit `numbers`. */
  private limit = SMALL_LIMIT;
  private big?: bigint[];

  /** The ticks get finer as the times need it. */
  constructor(
    private origin?: bigint,
    private perUnit: bigint = 1n,
  ) {}

  /** Empty ticks with the same origin and fineness. */
  sequel(): Ticks {
    return Object.assign(new Ticks(this.origin, this.perUnit), { limit: this.limit });
  }

  resize(capacity: number): void {
    if (this.big) return;
    const numbers = this.limit === SMALL_LIMIT ? new Int32Array(capacity) : new Float64Array(capacity);
    numbers.set(this.numbers.subarray(0, this.length));
    this.numbers = numbers;
  }

  append(instants: Instants, from: number, to: number): void {
    for (let row = from; (row = this.appendNumbers(instants, row, to)) < to; row++) this.appendExactly(instants, row);
  }

  /** `shift` is the power of ten by which the instants were divided. */
  finish(scale: TimeScale, shift: number): Times {
    const factor = 10n ** BigInt(shift);
    this.refine(factor);
    const ticks = this.big ?? this.numbers.subarray(0, this.length);
    return { ...scale, ticks, ticksPerUnit: this.perUnit / factor, origin: rational((this.origin ?? 0n) * factor) };
  }

  /** Nothing if doubles would not be exact. */
  target(): TickTarget | undefined {
    if (this.big || this.origin === undefined) return undefined;
    const origin = Number(this.origin);
    const perUnit = Number(this.perUnit);
    if (Math.abs(origin) >= EXACT_LIMIT || FRACTION_UNIT % perUnit !== 0) return undefined;
    return { numbers: this.numbers, origin, perUnit, fractionPerTick: FRACTION_UNIT / perUnit, limit: this.limit };
  }

  /** Returns the first row that needs more care. */
  private appendNumbers({ whole, fraction }: Instants, row: number, to: number): number {
    const target = this.target();
    if (!target) return row;
    const { numbers, origin, perUnit, fractionPerTick, limit } = target;
    let length = this.length;
    for (; row < to; row++) {
      let tick = (whole[row] - origin) * perUnit;
      if (fraction[row] !== 0) {
        const part = fraction[row] / fractionPerTick;
        if (part !== Math.floor(part)) break;
        tick += part;
      }
      if (!(tick < limit && tick > -limit)) break;
      numbers[length++] = tick;
    }
    this.length = length;
    return row;
  }

  private appendExactly(instants: Instants, row: number): void {
    const tick = this.bigTick(instants, row);
    this.makeRoomFor(Math.abs(Number(tick)));
    if (this.big) this.big.push(tick);
    else this.numbers[this.length] = Number(tick);
    this.length++;
  }

  private bigTick(instants: Instants, row: number): bigint {
    const perUnit = Number(this.perUnit);
    const part = instants.fraction[row] / (FRACTION_UNIT / perUnit);
    if (
      this.origin !== undefined &&
      FRACTION_UNIT % perUnit === 0 &&
      Number.isInteger(part) &&
      !Number.isNaN(instants.whole[row])
    ) {
      return (BigInt(instants.whole[row]) - this.origin) * this.perUnit + BigInt(part);
    }
    const time = instants.get(row);
    this.origin ??= floor(time);
    this.refine(time.d);
    return (time.n - this.origin * time.d) * (this.perUnit / time.d);
  }

  /** Makes the ticks fine enough for times with this denominator. */
  private refine(denominator: bigint): void {
    const factor = denominator / gcd(this.perUnit, denominator);
    if (factor === 1n) return;
    this.perUnit = lcm(this.perUnit, denominator);
    if (this.perUnit > FINEST) {
      throw new InputError({
        code: 'too-many-digits',
        message: `the times have no common denominator of at most ${MAX_DIGITS} digits`,
      });
    }
    const multiple = Number(factor);
    let largest = 0;
    for (let index = 0; !this.big && index < this.length; index++)
      largest = Math.max(largest, Math.abs(this.numbers[index]));
    this.makeRoomFor(largest * multiple);
    if (this.big) this.big = this.big.map((tick) => tick * factor);
    else for (let index = 0; index < this.length; index++) this.numbers[index] *= multiple;
  }

  private makeRoomFor(size: number): void {
    if (this.big || size < this.limit) return;
    this.limit = EXACT_LIMIT;
    if (size < EXACT_LIMIT) return this.resize(this.numbers.length);
    this.big = Array.from(this.numbers.subarray(0, this.length), BigInt);
    this.numbers = new Int32Array(0);
  }
}
