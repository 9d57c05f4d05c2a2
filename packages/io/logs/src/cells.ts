import { unpacked, type Bits } from '@tensekit/models';
import type { Dictionary } from './dictionary';
import type { RowBlock } from './block';

export type Codes = Uint8Array | Int32Array;
export type CellForm = 'bits' | 'narrow' | 'wide';

function arrayFor(form: CellForm, capacity: number): Codes {
  if (form === 'narrow') return new Uint8Array(capacity);
  return new Int32Array(form === 'bits' ? (capacity + 31) >>> 5 : capacity);
}

/**
 * One column's values, in the smallest form that holds them: bits while all are `0` or `1`, then keys of one byte,
 * then keys of four. Fresh memory is a large part of the cost of reading, and bits are an atom's truth as they are.
 */
export class Cells {
  array: Codes;
  /** The rows so far. Whoever writes to `array` raises it. */
  length = 0;

  constructor(
    private readonly values: Dictionary,
    private capacity: number,
    public form: CellForm = 'bits',
  ) {
    this.array = arrayFor(form, capacity);
  }

  resize(capacity: number): void {
    const array = arrayFor(this.form, capacity);
    array.set(this.bits() ?? this.array.subarray(0, this.length));
    this.array = array;
    this.capacity = capacity;
  }

  /** Stores the rows from `from` up to `to` at `index`. The rows that it has not had are missing. */
  append(block: RowBlock, slot: number, from: number, to: number, index: number): void {
    const base = block.base(slot);
    const offset = index - from;
    if (this.form === 'bits' && index > this.length) this.leaveBits();
    let row = from;
    if (this.form === 'bits') {
      this.length = offset + (row = fillBits(block, base, row, to, this.array, offset));
      if (row < to) this.leaveBits();
    }
    if (this.form === 'narrow') {
      this.length = offset + (row = this.fillNarrow(block, base, row, to, offset));
      if (row < to) this.widen();
    }
    if (this.form === 'wide') this.fillWide(block, base, row, to, offset);
    this.length = offset + to;
  }

  /** Stores keys at `index`, which is where the rows so far end. The form must not be `bits`. */
  write(keys: Int32Array, index: number): void {
    this.length = index;
    if (this.form === 'narrow' && !copyNarrow(keys, this.array, index)) this.widen();
    if (this.form === 'wide') this.array.set(keys, index);
    this.length = index + keys.length;
  }

  /** The values themselves, if each is 0 or 1. */
  bits(): Bits | undefined {
    return this.form === 'bits' ? (this.array.subarray(0, (this.length + 31) >>> 5) as Bits) : undefined;
  }

  codes(): Codes {
    if (this.form === 'bits') this.leaveBits();
    return this.array.subarray(0, this.length);
  }

  private leaveBits(): void {
    const { length, values } = this;
    const keys = [values.internText('0'), values.internText('1')];
    const array = unpacked(this.array as Bits, this.capacity);
    for (let index = 0; index < length; index++) array[index] = keys[array[index]];
    this.array = array;
    this.form = 'narrow';
  }

  private widen(): void {
    this.form = 'wide';
    this.resize(this.capacity);
  }

  /** Returns the first row whose key does not fit a byte. */
  private fillNarrow({ bytes, view, spans }: RowBlock, base: number, row: number, to: number, offset: number): number {
    const { values, array } = this;
    for (let at = base + 2 * row; row < to; row++, at += 2) {
      const key = values.internAt(bytes, view, spans[at], spans[at + 1]);
      if (key > 0xff) break;
      array[offset + row] = key;
    }
    return row;
  }

  private fillWide({ bytes, view, spans }: RowBlock, base: number, row: number, to: number, offset: number): void {
    const { values, array } = this;
    for (let at = base + 2 * row; row < to; row++, at += 2)
      array[offset + row] = values.internAt(bytes, view, spans[at], spans[at + 1]);
  }
}

/** Whether all the keys fit a byte. */
function copyNarrow(keys: Int32Array, array: Codes, index: number): boolean {
  let all = 0;
  for (let row = 0; row < keys.length; row++) all |= array[index + row] = keys[row];
  return all <= 0xff;
}

/** Returns the first row that has neither 0 nor 1. */
function fillBits(
  { bytes, spans }: RowBlock,
  base: number,
  row: number,
  to: number,
  bits: Codes,
  offset: number,
): number {
  for (let at = base + 2 * row; row < to; row++, at += 2) {
    const start = spans[at];
    const bit = bytes[start] ^ 0x30;
    if (bit > 1 || spans[at + 1] !== start + 1) break;
    bits[(offset + row) >>> 5] |= bit << (offset + row);
  }
  return row;
}
