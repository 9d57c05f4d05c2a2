/** An exact fraction in lowest terms, with `d > 0`. Build one with `rational` or `parseRational`. */
export interface Rational {
  readonly n: bigint;
  readonly d: bigint;
}

/** The most digits, or the largest exponent, that a number may have. */
export const MAX_DIGITS = 400;

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

export function lcm(a: bigint, b: bigint): bigint {
  return (a / gcd(a, b)) * b;
}

export function rational(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
  const n = BigInt(numerator);
  const d = BigInt(denominator);
  if (d === 0n) throw new RangeError('a fraction cannot have the denominator 0');
  const divisor = d < 0n ? -gcd(n, d) : gcd(n, d);
  return { n: n / divisor, d: d / divisor };
}

export const ZERO = rational(0);
export const ONE = rational(1);

export const add = (a: Rational, b: Rational): Rational => rational(a.n * b.d + b.n * a.d, a.d * b.d);
export const subtract = (a: Rational, b: Rational): Rational => rational(a.n * b.d - b.n * a.d, a.d * b.d);
export const multiply = (a: Rational, b: Rational): Rational => rational(a.n * b.n, a.d * b.d);
export const divide = (a: Rational, b: Rational): Rational => rational(a.n * b.d, a.d * b.n);

/** -1, 0 or 1 as `a` is below, at or above `b`. */
export function compareRationals(a: Rational, b: Rational): number {
  const difference = a.n * b.d - b.n * a.d;
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

export const floor = ({ n, d }: Rational): bigint => (n < 0n ? (n - d + 1n) / d : n / d);
export const ceil = ({ n, d }: Rational): bigint => -floor({ n: -n, d });

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?(?:\/(\d+))?$/;

/** Reads `3`, `-0.1`, `1e-9` or `3/2` exactly; anything else gives `undefined`. */
export function parseRational(text: string): Rational | undefined {
  const match = text.length <= MAX_DIGITS ? NUMBER.exec(text) : null;
  if (!match) return undefined;
  const [, sign, whole, decimals = '', exponent = '0', denominator = '1'] = match;
  if (Math.abs(Number(exponent)) > MAX_DIGITS || BigInt(denominator) === 0n) return undefined;
  const shift = Number(exponent) - decimals.length;
  const digits = BigInt(whole + decimals) * (sign === '-' ? -1n : 1n);
  const power = 10n ** BigInt(Math.abs(shift));
  return shift < 0 ? rational(digits, power * BigInt(denominator)) : rational(digits * power, BigInt(denominator));
}

/** A decimal where that is exact, and a fraction otherwise. `parseRational` reads it back. */
export function formatRational({ n, d }: Rational): string {
  if (d === 1n) return String(n);
  for (let places = 1, power = 10n; places <= 18; places++, power *= 10n) {
    if (power % d !== 0n) continue;
    const digits = String(((n < 0n ? -n : n) * power) / d).padStart(places + 1, '0');
    return `${n < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
  }
  return `${n}/${d}`;
}
