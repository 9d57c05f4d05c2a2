import type { Formula } from '@tensekit/syntax';
import type { Bits, Word } from './word';

/** Gathers the lowest bits of four bytes, and the fifth bits above them, in the top byte of a product. */
const GATHER = 0x01020408;
/** Spreads four bits to the lowest bits of four bytes. */
const SPREAD = 0x00204081;

/** From an array of zeros and ones. */
export function packed(bytes: Uint8Array): Bits {
  const bits = new Int32Array((bytes.length + 31) >>> 5);
  const whole = bytes.length >>> 5;
  if (whole) packWholeWords(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), bits, whole);
  for (let i = whole * 32; i < bytes.length; i++) bits[whole] |= bytes[i] << i;
  return bits;
}

const eightAt = (view: DataView, at: number): number =>
  Math.imul(view.getInt32(at, true) | (view.getInt32(at + 4, true) << 4), GATHER) >>> 24;

function packWholeWords(view: DataView, bits: Bits, count: number): void {
  for (let k = 0, at = 0; k < count; k++, at += 32) {
    bits[k] =
      eightAt(view, at) |
      (eightAt(view, at + 8) << 8) |
      (eightAt(view, at + 16) << 16) |
      (eightAt(view, at + 24) << 24);
  }
}

/** The first so many bits, as zeros and ones. */
export function unpacked(bits: Bits, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  const whole = length >>> 5;
  if (whole) unpackWholeWords(bits, new DataView(bytes.buffer), whole);
  for (let i = whole * 32; i < length; i++) bytes[i] = (bits[whole] >>> i) & 1;
  return bytes;
}

/** It leaves zeros unwritten, as memory costs only where it is touched. */
function unpackWholeWords(bits: Bits, view: DataView, count: number): void {
  for (let k = 0; k < count; k++) {
    const word = bits[k];
    for (let shift = 0; word && shift < 32; shift += 4)
      view.setInt32(32 * k + shift, Math.imul((word >>> shift) & 15, SPREAD) & 0x01010101, true);
  }
}

/** An atom's truth at each event of any word. Do not write to it. */
export const packedTruthOf = (word: Word, atom: Formula): Bits => word.packedTruth?.(atom) ?? packed(word.truth(atom));

/** The first event from `from` up to `to` whose bit has this value, or -1. */
export function indexOfBit(bits: Bits, value: number, from: number, to: number): number {
  if (from >= to) return -1;
  const flip = value - 1;
  const last = (to - 1) >>> 5;
  let k = from >>> 5;
  let word = (bits[k] ^ flip) & (-1 << from);
  while (!word && k < last) word = bits[++k] ^ flip;
  const index = k * 32 + 31 - Math.clz32(word & -word);
  return word && index < to ? index : -1;
}
