import type { Dictionary } from '../dictionary';

const PLACE_BITS = 12;
/** The two halves of a value, its key, and a gap. */
const ENTRY_LENGTH = 4;

/** The keys of recent values of up to eight bytes, which are compared as two numbers. No value may hold a zero byte. */
export class KeyCache {
  private readonly entries = new Int32Array(ENTRY_LENGTH << PLACE_BITS);

  constructor(private dictionary: Dictionary) {}

  /** Turns to another dictionary, as each batch of a stream has its own. */
  use(dictionary: Dictionary): this {
    if (dictionary !== this.dictionary) this.entries.fill(0);
    this.dictionary = dictionary;
    return this;
  }

  /** `view` must reach eight bytes past `start`. */
  keyOf(bytes: Uint8Array, view: DataView, start: number, end: number): number {
    const length = (end - start) | 0;
    if (length === 0) return 0;
    if (length > 8) return this.dictionary.internAt(bytes, view, start, end);
    // Lengths vary at random, so masks are cheaper than branches. `long` is all ones for over four bytes.
    const long = (4 - length) >> 31;
    const tail = -1 >>> -(length << 3);
    const low = view.getInt32(start, true) & (tail | long);
    const high = view.getInt32((start + 4) | 0, true) & tail & long;
    const place = (Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> (32 - PLACE_BITS)) * ENTRY_LENGTH;
    const { entries } = this;
    if (entries[place] === low && entries[place + 1] === high) return entries[place + 2];
    entries[place + 2] = this.dictionary.internAt(bytes, view, start, end);
    entries[place] = low;
    entries[place + 1] = high;
    return entries[place + 2];
  }
}
