import { add, floor, multiply, parseRational, rational, subtract, type Rational } from '@tensekit/syntax';

export const BILLION = 1e9;

/** A time or a length, in the input's unit: `whole + nanos / 10^9`. Where that is only nearly so, it is `exact`. */
export interface Instant {
  readonly whole: number;
  readonly nanos: number;
  readonly exact?: Rational;
}

const DECIMAL = /^(\d+)(?:\.(\d+))?$/;
const MAX_WHOLE = 2 ** 52;

export function instantOfRational(time: Rational): Instant {
  const whole = floor(time);
  const nanos = multiply(subtract(time, rational(whole)), rational(BILLION));
  const near = { whole: Number(whole), nanos: Number(floor(nanos)) };
  return nanos.d === 1n && Math.abs(near.whole) < MAX_WHOLE ? near : { ...near, exact: time };
}

export const rationalOfInstant = ({ whole, nanos, exact }: Instant): Rational =>
  exact ?? add(rational(whole), rational(nanos, BILLION));

/** Reads a number, or its text, that counts tenths to the power of `places` of the unit. Nothing if it is neither. */
export function instantOf(value: unknown, places = 0): Instant | undefined {
  if (typeof value !== 'number' && typeof value !== 'string' && typeof value !== 'bigint') return undefined;
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < MAX_WHOLE) {
    const rest = value % 10 ** places;
    return { whole: (value - rest) / 10 ** places, nanos: rest * 10 ** (9 - places) };
  }
  const text = String(value);
  const [, digits = '', decimals = ''] = DECIMAL.exec(text) ?? [];
  const point = digits.length - places;
  if (point > 0 && point <= 15 && places + decimals.length <= 9)
    return { whole: Number(digits.slice(0, point)), nanos: Number((digits.slice(point) + decimals).padEnd(9, '0')) };
  const exact = parseRational(text);
  return exact && instantOfRational(multiply(exact, rational(1, 10 ** places)));
}

export function addInstants(a: Instant, b: Instant): Instant {
  const [whole, nanos] = [a.whole + b.whole, a.nanos + b.nanos];
  if (a.exact || b.exact || Math.abs(whole) + 1 >= MAX_WHOLE)
    return instantOfRational(add(rationalOfInstant(a), rationalOfInstant(b)));
  return nanos < BILLION ? { whole, nanos } : { whole: whole + 1, nanos: nanos - BILLION };
}
