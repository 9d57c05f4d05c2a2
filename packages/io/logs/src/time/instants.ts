import { add, floor, multiply, rational, subtract, type Rational } from '@tensekit/syntax';
import { BLOCK_ROWS } from '../block';

export const FRACTION_DIGITS = 15;
export const FRACTION_UNIT = 1e15;
export const POWERS_OF_TEN = Float64Array.from({ length: FRACTION_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/**
 * Exact times without an object for each: `whole + fraction / FRACTION_UNIT`, both whole numbers. The rare time
 * that has no such form has `NaN` as its whole part, and is kept as a fraction.
 */
export class Instants {
  whole: Float64Array = new Float64Array(BLOCK_ROWS);
  fraction: Float64Array = new Float64Array(BLOCK_ROWS);
  private readonly others = new Map<number, Rational>();

  get(index: number): Rational {
    const other = Number.isNaN(this.whole[index]) ? this.others.get(index) : undefined;
    return other ?? add(rational(this.whole[index]), rational(this.fraction[index], FRACTION_UNIT));
  }

  set(index: number, time: Rational): void {
    const whole = floor(time);
    const fraction = multiply(subtract(time, rational(whole)), rational(FRACTION_UNIT));
    const fits = fraction.d === 1n && Math.abs(Number(whole)) < FRACTION_UNIT;
    this.whole[index] = fits ? Number(whole) : NaN;
    this.fraction[index] = fits ? Number(fraction.n) : 0;
    if (!fits) this.others.set(index, time);
  }
}
