import { add, compareRationals, divide, multiply, rational, subtract, type Rational } from '@tensekit/syntax';
import type { Quantity } from '../word';

const LIMIT = Number.MAX_SAFE_INTEGER;
const BIG_LIMIT = BigInt(LIMIT);

/** A sum or a product of exact doubles is exact if this holds of it. */
const fits = (value: number): boolean => value <= LIMIT && value >= -LIMIT;

type Type = Quantity['type'];

function typeOfSum(a: Type, b: Type): Type {
  if (a === b || b === 'number') return a;
  if (a === 'instant' || b === 'instant') return 'instant';
  return a === 'time' ? a : b;
}

const isPoint = (type: Type): boolean => type === 'instant' || type === 'time';

/**
 * A register for one exact value, so that arithmetic on each row makes no object: the fraction `n / d` in doubles while
 * those are exact, and `big` beyond. An operation writes its result here, and returns this register.
 */
export class Amount {
  /** Absent if there is no value. */
  type: Type | undefined = undefined;
  n = 0;
  /** Above 0. The fraction need not be in lowest terms. */
  d = 1;
  big: Rational | undefined = undefined;

  clear(): this {
    this.type = undefined;
    return this;
  }

  set(type: Type | undefined, n: number, d: number): this {
    this.type = type;
    this.n = n;
    this.d = d;
    this.big = undefined;
    return this;
  }

  copy({ type, n, d, big }: Amount): this {
    this.set(type, n, d).big = big;
    return this;
  }

  load(quantity: Quantity | undefined): this {
    return quantity ? this.setExact(quantity.type, quantity.amount) : this.clear();
  }

  exact(): Rational {
    return this.big ?? rational(this.n, this.d);
  }

  quantity(): Quantity | undefined {
    return this.type && { type: this.type, amount: this.exact() };
  }

  sum(a: Amount, b: Amount): this {
    return a.type && b.type ? this.shifted(typeOfSum(a.type, b.type), a, 1, b) : this.clear();
  }

  difference(a: Amount, b: Amount): this {
    if (!a.type || !b.type) return this.clear();
    return this.shifted(isPoint(a.type) && isPoint(b.type) ? 'duration' : typeOfSum(a.type, b.type), a, -1, b);
  }

  product(a: Amount, b: Amount): this {
    if (!a.type || !b.type) return this.clear();
    const type = typeOfSum(a.type, b.type);
    const n = a.n * b.n;
    const d = a.d * b.d;
    return !a.big && !b.big && fits(n) && fits(d)
      ? this.set(type, n, d)
      : this.setExact(type, multiply(a.exact(), b.exact()));
  }

  quotient(a: Amount, b: Amount): this {
    if (!a.type || !b.type || b.sign() === 0) return this.clear();
    const type = b.type === 'number' ? a.type : 'number';
    const n = a.n * b.d;
    const d = a.d * b.n;
    if (a.big || b.big || !fits(n) || !fits(d)) return this.setExact(type, divide(a.exact(), b.exact()));
    return d < 0 ? this.set(type, -n, -d) : this.set(type, n, d);
  }

  negation(a: Amount): this {
    this.set(a.type, -a.n, a.d).big = a.big && { n: -a.big.n, d: a.big.d };
    return this;
  }

  sign(): number {
    return Math.sign(this.big ? Number(this.big.n) : this.n);
  }

  /** Negative, zero or positive as this is below, at or above another value. Both must be present. */
  compare(other: Amount): number {
    if (!this.big && !other.big) {
      if (this.d === other.d) return this.n - other.n;
      // Rounding keeps order, so products that differ settle it even if they are not exact.
      const left = this.n * other.d;
      const right = other.n * this.d;
      if (left !== right || fits(left)) return left - right;
    }
    return compareRationals(this.exact(), other.exact());
  }

  private shifted(type: Type, a: Amount, sign: number, b: Amount): this {
    if (!a.big && !b.big) {
      const d = a.d === b.d || a.d % b.d === 0 ? a.d : b.d % a.d === 0 ? b.d : a.d * b.d;
      const left = a.n * (d / a.d);
      const right = sign * b.n * (d / b.d);
      if (fits(d) && fits(left) && fits(right) && fits(left + right)) return this.set(type, left + right, d);
    }
    return this.setExact(type, (sign > 0 ? add : subtract)(a.exact(), b.exact()));
  }

  private setExact(type: Type, value: Rational): this {
    const small = value.d <= BIG_LIMIT && value.n <= BIG_LIMIT && value.n >= -BIG_LIMIT;
    if (small) return this.set(type, Number(value.n), Number(value.d));
    this.set(type, 0, 1).big = value;
    return this;
  }
}
