import type { Bits } from '@tensekit/models';

export type { Bits };

export const bitAt = (bits: Bits, index: number): number => (bits[index >>> 5] >>> index) & 1;

export const emptyBits = (length: number): Bits => new Int32Array((length + 31) >>> 5);

// Fresh memory costs more than these loops do, so each can write to `out`, which may be an operand.

export function complement(bits: Bits, out: Bits = new Int32Array(bits.length)): Bits {
  for (let k = 0; k < out.length; k++) out[k] = ~bits[k];
  return out;
}

export function both(left: Bits, right: Bits, out: Bits = new Int32Array(left.length)): Bits {
  for (let k = 0; k < out.length; k++) out[k] = left[k] & right[k];
  return out;
}

export function either(left: Bits, right: Bits, out: Bits = new Int32Array(left.length)): Bits {
  for (let k = 0; k < out.length; k++) out[k] = left[k] | right[k];
  return out;
}

export function alike(left: Bits, right: Bits, out: Bits = new Int32Array(left.length)): Bits {
  for (let k = 0; k < out.length; k++) out[k] = ~(left[k] ^ right[k]);
  return out;
}

function reversedWord(word: number): number {
  word = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  word = ((word >>> 2) & 0x33333333) | ((word & 0x33333333) << 2);
  word = ((word >>> 4) & 0x0f0f0f0f) | ((word & 0x0f0f0f0f) << 4);
  return (word >>> 24) | ((word >>> 8) & 0xff00) | ((word & 0xff00) << 8) | (word << 24);
}

/** All the bits in the opposite order, those past the last event included. */
export function reversed(bits: Bits, out: Bits = new Int32Array(bits.length)): Bits {
  for (let low = 0, high = bits.length - 1; low <= high; low++, high--) {
    const first = bits[low];
    out[low] = reversedWord(bits[high]);
    out[high] = reversedWord(first);
  }
  return out;
}

/** Sets the bits from `from` up to `end`, which must be the greater. */
export function setRange(bits: Bits, from: number, end: number): void {
  const last = (end - 1) >>> 5;
  let mask = -1 << from;
  for (let k = from >>> 5; k < last; k++, mask = -1) bits[k] |= mask;
  bits[last] |= mask & (-1 >>> -end);
}

/** The first set bit from `from` up to `end`, or -1. */
export function firstSet(bits: Bits, from: number, end: number): number {
  if (from >= end) return -1;
  const last = (end - 1) >>> 5;
  let k = from >>> 5;
  let word = bits[k] & (-1 << from);
  while (!word && k < last) word = bits[++k];
  const index = k * 32 + 31 - Math.clz32(word & -word);
  return word && index < end ? index : -1;
}

/** The last set bit from `from` up to `end`, or -1. */
export function lastSet(bits: Bits, from: number, end: number): number {
  if (from >= end) return -1;
  const first = from >>> 5;
  let k = (end - 1) >>> 5;
  let word = bits[k] & (-1 >>> -end);
  while (!word && k > first) word = bits[--k];
  const index = k * 32 + 31 - Math.clz32(word);
  return index >= from ? index : -1;
}

/** Overwrites the bits from `from` up to `end` with copies of the `period` bits before. */
export function repeatBits(bits: Bits, from: number, end: number, period: number): Bits {
  for (let i = from; i < end; i++) bits[i >>> 5] ^= (bitAt(bits, i) ^ bitAt(bits, i - period)) << i;
  return bits;
}

/** The events at which the truth changes, starting from false. */
export function changesOf(bits: Bits): Int32Array {
  const edges = bits.map((word, k) => word ^ ((word << 1) | (k ? bits[k - 1] >>> 31 : 0)));
  let count = 0;
  for (let k = 0; k < edges.length; k++) for (let word = edges[k]; word; word &= word - 1) count++;
  const changes = new Int32Array(count);
  for (let k = 0, next = 0; k < edges.length; k++) {
    for (let word = edges[k]; word; word &= word - 1) changes[next++] = k * 32 + 31 - Math.clz32(word & -word);
  }
  return changes;
}
