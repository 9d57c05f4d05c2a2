// The columns that grow while spans are read. None keeps an object for a span.
import type { Dictionary } from '@tensekit/logs';
import type { Rational } from '@tensekit/syntax';
import type { Instant } from './instants';

export const FIRST_CAPACITY = 64;

export function enlarged<T extends Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** The starts or the ends. `NaN` stands for a time that is missing. */
export class TimeColumn {
  whole = new Float64Array(FIRST_CAPACITY);
  nanos = new Int32Array(FIRST_CAPACITY);
  readonly exact = new Map<number, Rational>();

  grow(capacity: number): void {
    this.whole = enlarged(this.whole, capacity);
    this.nanos = enlarged(this.nanos, capacity);
  }

  get(span: number): Instant | undefined {
    const whole = this.whole[span];
    return Number.isNaN(whole) ? undefined : { whole, nanos: this.nanos[span], exact: this.exact.get(span) };
  }

  set(span: number, time: Instant | undefined): void {
    this.whole[span] = time?.whole ?? NaN;
    this.nanos[span] = time?.nanos ?? 0;
    if (time?.exact) this.exact.set(span, time.exact);
    else if (this.exact.size) this.exact.delete(span);
  }
}

/** How an id is kept: not at all, as its 64 bits, or as the key of its text. A parent may be a lane instead. */
export const ID_FORM = { none: 0, bits: 1, text: 2, lane: 3 } as const;

const HEX_ID = /^[0-9a-f]{16}$/;
const hex = (bits: number): string => (bits >>> 0).toString(16).padStart(8, '0');

/** The ids of spans, or of their parents. The usual 16 hex digits need no text. */
export class IdColumn {
  form = new Uint8Array(FIRST_CAPACITY);
  high = new Int32Array(FIRST_CAPACITY);
  low = new Int32Array(FIRST_CAPACITY);

  constructor(private readonly lexicon: Dictionary) {}

  grow(capacity: number): void {
    this.form = enlarged(this.form, capacity);
    this.high = enlarged(this.high, capacity);
    this.low = enlarged(this.low, capacity);
  }

  put(span: number, form: number, high: number, low: number): void {
    this.form[span] = form;
    this.high[span] = high;
    this.low[span] = low;
  }

  set(span: number, id: string | undefined): void {
    if (!id) this.put(span, ID_FORM.none, 0, 0);
    else if (HEX_ID.test(id)) this.put(span, ID_FORM.bits, parseInt(id.slice(0, 8), 16), parseInt(id.slice(8), 16));
    else this.put(span, ID_FORM.text, 0, this.lexicon.internText(id));
  }

  text(span: number): string | undefined {
    if (this.form[span] === ID_FORM.bits) return hex(this.high[span]) + hex(this.low[span]);
    return this.form[span] === ID_FORM.text ? this.lexicon.text(this.low[span]) : undefined;
  }
}

/** The values of one attribute. Most spans lack most attributes, so it lists only those that are there. */
export class AttributeColumn {
  /** Pairs of a span and a key. */
  private own = new Int32Array(8);
  private filled = 0;
  /** Triples of a first span, the span after the last, and a key: what a resource says of its spans. */
  private readonly inherited: number[] = [];

  add(span: number, key: number): void {
    if (this.filled === this.own.length) this.own = enlarged(this.own, 2 * this.filled);
    this.own[this.filled++] = span;
    this.own[this.filled++] = key;
  }

  inherit(from: number, to: number, key: number): void {
    this.inherited.push(from, to, key);
  }

  keys(length: number): Int32Array {
    const { own, inherited } = this;
    const keys = new Int32Array(length);
    for (let at = 0; at < inherited.length; at += 3) keys.fill(inherited[at + 2], inherited[at], inherited[at + 1]);
    for (let at = 0; at < this.filled; at += 2) keys[own[at]] = own[at + 1];
    return keys;
  }
}
