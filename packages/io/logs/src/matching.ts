import type { Bits } from '@tensekit/models';
import type { Codes } from './cells';

/** The events that have this key. */
export function whereCodeIs(codes: Codes, key: number): Bits {
  const { length } = codes;
  const bits = new Int32Array((length + 31) >>> 5);
  const whole = codes.BYTES_PER_ELEMENT === 1 && key <= 0xff ? length >>> 5 : 0;
  if (whole) matchBytes(new DataView(codes.buffer, codes.byteOffset, length), key, bits, whole);
  for (let event = 32 * whole; event < length; event++) if (codes[event] === key) bits[event >>> 5] |= 1 << event;
  return bits;
}

/** Fills so many words of bits. It compares four bytes at once, and without a branch, which would often be guessed wrong. */
function matchBytes(view: DataView, key: number, bits: Bits, count: number): void {
  const keys = Math.imul(key, 0x01010101);
  for (let k = 0; k < count; k++) {
    let word = 0;
    for (let shift = 0; shift < 32; shift += 4) {
      const differences = view.getInt32(32 * k + shift, true) ^ keys;
      const equal = ~(((differences & 0x7f7f7f7f) + 0x7f7f7f7f) | differences) & 0x80808080;
      word |= (Math.imul(equal >>> 7, 0x10204080) >>> 28) << shift;
    }
    bits[k] = word;
  }
}
