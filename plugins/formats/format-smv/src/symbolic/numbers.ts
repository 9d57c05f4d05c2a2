import { FALSE_BIT, negate, TRUE_BIT, type Aig, type Literal } from '@tensekit/symbolic';

/** The least significant bit comes first, and those beyond the end are 0. */
export type Bits = readonly Literal[];

/** The whole number `offset` plus the unsigned value of `bits`. So a variable is its code, and a constant has no bits. */
export interface Whole {
  readonly bits: Bits;
  readonly offset: bigint;
}

export const widthOf = (largest: bigint): number => (largest > 0n ? largest.toString(2).length : 0);
export const constantWhole = (offset: bigint): Whole => ({ bits: [], offset });
export const unsigned = (bits: Bits): Whole => ({ bits, offset: 0n });

const bitsBy = (width: number, bit: (index: number) => Literal): Literal[] =>
  Array.from({ length: width }, (_, i) => bit(i));
const at = (bits: Bits, index: number): Literal => bits[index] ?? FALSE_BIT;
const spanOf = ({ bits }: Whole): bigint => (1n << BigInt(bits.length)) - 1n;

/** The lowest bits of a constant, in two's complement. */
export function constantBits(value: bigint, width: number): Bits {
  const digits = BigInt.asUintN(width, value).toString(2);
  return bitsBy(width, (i) => (digits[digits.length - 1 - i] === '1' ? TRUE_BIT : FALSE_BIT));
}

export function signed(bits: Bits): Whole {
  const top = bits.length - 1;
  return { bits: [...bits.slice(0, top), negate(bits[top])], offset: -(1n << BigInt(top)) };
}

export const negated = (a: Whole): Whole => ({ bits: a.bits.map(negate), offset: -a.offset - spanOf(a) });
export const doubled = ({ bits, offset }: Whole): Whole => ({ bits: [FALSE_BIT, ...bits], offset: 2n * offset });

/** Exact arithmetic as gates. */
export class Arithmetic {
  constructor(private readonly graph: Aig) {}

  /** The lowest bits of `a - base`, in two's complement. */
  code(a: Whole, base: bigint, width: number): Bits {
    return this.sum(a.bits, constantBits(a.offset - base, width), width);
  }

  choose(condition: Literal, then: Bits, otherwise: Bits): Bits {
    return bitsBy(Math.max(then.length, otherwise.length), (i) =>
      this.graph.ite(condition, at(then, i), at(otherwise, i)),
    );
  }

  /** Drops the bits that a number which is known to lie between the bounds does not need. */
  narrowed(a: Whole, low: bigint, high: bigint): Whole {
    const width = widthOf(high - low);
    if (width >= a.bits.length) return a;
    const offset = low >= a.offset && widthOf(high - a.offset) === width ? a.offset : low;
    return { bits: this.code(a, offset, width), offset };
  }

  add(a: Whole, b: Whole): Whole {
    return { bits: this.sum(a.bits, b.bits, widthOf(spanOf(a) + spanOf(b))), offset: a.offset + b.offset };
  }

  /** The lowest bits of the product. */
  multiply(a: Whole, b: Whole, width: number): Bits {
    const [x, y] = (a.bits.length < b.bits.length ? [b, a] : [a, b]).map((factor) => this.code(factor, 0n, width));
    const partial = (shift: number): Bits => bitsBy(width, (i) => this.graph.and(at(x, i - shift), y[shift]));
    return y.reduce<Bits>((total, bit, i) => (bit === FALSE_BIT ? total : this.sum(total, partial(i), width)), []);
  }

  product(a: Whole, b: Whole): Whole {
    const ends = (x: Whole): bigint[] => [x.offset, x.offset + spanOf(x)];
    const corners = ends(a).flatMap((x) => ends(b).map((y) => x * y));
    const [low, , , high] = corners.sort((x, y) => (x < y ? -1 : 1));
    const width = widthOf(high - low);
    return { bits: this.code(unsigned(this.multiply(a, b, width)), low, width), offset: low };
  }

  /** Rounds toward zero. Dividing by zero gives 0 for both, the stand-in of the generated code. */
  divide(a: Whole, b: Whole): { readonly quotient: Whole; readonly remainder: Whole } {
    const { graph } = this;
    const [x, y] = [this.magnitude(a), this.magnitude(b)];
    const quotient: Literal[] = [];
    let rest: Bits = [];
    for (let i = x.bits.length - 1; i >= 0; i--) {
      rest = [x.bits[i], ...rest];
      quotient[i] = this.bitsAtMost(y.bits, rest);
      const less = this.sum(
        rest,
        bitsBy(rest.length, (k) => negate(at(y.bits, k))),
        rest.length,
        TRUE_BIT,
      );
      rest = this.choose(quotient[i], less, rest).slice(0, y.bits.length);
    }
    const isDefined = graph.any(y.bits);
    const result = (bits: Bits, isNegative: Literal): Whole => {
      const size = unsigned(this.choose(isDefined, bits, []));
      return this.select(isNegative, negated(size), size);
    };
    return { quotient: result(quotient, graph.xor(x.isNegative, y.isNegative)), remainder: result(rest, x.isNegative) };
  }

  select(condition: Literal, then: Whole, otherwise: Whole): Whole {
    if (condition === TRUE_BIT || condition === FALSE_BIT) return condition === TRUE_BIT ? then : otherwise;
    const [x, y, offset] = this.aligned(then, otherwise);
    return { bits: this.choose(condition, x, y), offset };
  }

  /** Moves the bits up (`direction` 1) or down (-1) by an unsigned amount. `fill` comes in. */
  shift(bits: Bits, amount: Bits, direction: 1 | -1, fill: Literal): Bits {
    return amount.reduce<Bits>(
      (moved, bit, power) =>
        this.choose(
          bit,
          bitsBy(bits.length, (i) => moved[i - direction * 2 ** power] ?? fill),
          moved,
        ),
      bits,
    );
  }

  equal(a: Whole, b: Whole): Literal {
    const [x, y] = this.aligned(a, b);
    return this.graph.all(bitsBy(Math.max(x.length, y.length), (i) => this.graph.iff(at(x, i), at(y, i))));
  }

  atMost(a: Whole, b: Whole): Literal {
    if (a.offset + spanOf(a) <= b.offset) return TRUE_BIT;
    if (a.offset > b.offset + spanOf(b)) return FALSE_BIT;
    const [x, y] = this.aligned(a, b);
    return this.bitsAtMost(x, y);
  }

  /** The two as unsigned numbers over one offset. */
  private aligned(a: Whole, b: Whole): [Bits, Bits, bigint] {
    const base = a.offset < b.offset ? a.offset : b.offset;
    const over = (x: Whole): Bits => this.code(x, base, widthOf(x.offset - base + spanOf(x)));
    return [over(a), over(b), base];
  }

  private magnitude(a: Whole): { readonly bits: Bits; readonly isNegative: Literal } {
    const isNegative = this.atMost(a, constantWhole(-1n));
    const width = Math.max(widthOf(-a.offset), widthOf(a.offset + spanOf(a)));
    return { bits: this.choose(isNegative, this.code(negated(a), 0n, width), this.code(a, 0n, width)), isNegative };
  }

  private bitsAtMost(a: Bits, b: Bits): Literal {
    let result = TRUE_BIT;
    for (let i = 0; i < Math.max(a.length, b.length); i++) result = this.majority(negate(at(a, i)), at(b, i), result);
    return result;
  }

  private majority(a: Literal, b: Literal, c: Literal): Literal {
    const { graph } = this;
    const [low, middle, high] = [a, b, c].sort((x, y) => x - y);
    if (low === FALSE_BIT || low === TRUE_BIT) return low ? graph.or(middle, high) : graph.and(middle, high);
    return graph.or(graph.and(a, b), graph.and(c, graph.or(a, b)));
  }

  private sum(a: Bits, b: Bits, width: number, carryIn: Literal = FALSE_BIT): Bits {
    let carry = carryIn;
    return bitsBy(width, (i) => {
      const bit = this.graph.xor(this.graph.xor(at(a, i), at(b, i)), carry);
      if (i + 1 < width) carry = this.majority(at(a, i), at(b, i), carry);
      return bit;
    });
  }
}
