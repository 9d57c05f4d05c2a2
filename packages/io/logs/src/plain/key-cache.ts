import type { Dictionary } from '../dictionary';

const [FEWEST_PLACE_BITS, MOST_PLACE_BITS] = [10, 16];
/** A place has two entries: each the two halves of a value, its key, and a gap. */
const PLACE_LENGTH = 8;

/** All ones for 0, and else 0. */
const whereZero = (value: number): number => ~((value | (0 - value)) >> 31);

/** The keys of recent values of up to eight bytes, which are compared as two numbers. No value may hold a zero byte. */
export class KeyCache {
  private entries = new Int32Array(PLACE_LENGTH << FEWEST_PLACE_BITS);
  private shift = 32 - FEWEST_PLACE_BITS;
  /** How often it has lacked a value that was not new. */
  private losses = 0;

  constructor(private dictionary: Dictionary) {}

  /** Turns to another dictionary, as each batch of a stream has its own. */
  use(dictionary: Dictionary): this {
    if (dictionary === this.dictionary) return this;
    this.entries.fill(0);
    this.losses = 0;
    this.dictionary = dictionary;
    return this;
  }

  /** `view` must reach eight bytes past `start`. */
  keyOf(bytes: Uint8Array, view: DataView, start: number, end: number): number {
    const length = (end - start) | 0;
    if (length > 8) return this.dictionary.internAt(bytes, view, start, end);
    // Lengths vary at random, so masks are cheaper than branches. `long` is all ones for over four bytes.
    const long = (4 - length) >> 31;
    const tail = (-1 >>> ((0 - length) << 3)) & ((0 - length) >> 31);
    const low = view.getInt32(start, true) & (tail | long);
    const high = view.getInt32((start + 4) | 0, true) & tail & long;
    const place = (Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> this.shift) << 3;
    const { entries } = this;
    const first = (entries[place] ^ low) | (entries[place + 1] ^ high);
    const second = (entries[place + 4] ^ low) | (entries[place + 5] ^ high);
    const key = (entries[place + 2] & whereZero(first)) | (entries[place + 6] & whereZero(second));
    if ((key | whereZero(length)) !== 0) return key;
    return this.enter(bytes, view, start, end, place, low, high);
  }

  private enter(
    bytes: Uint8Array,
    view: DataView,
    start: number,
    end: number,
    place: number,
    low: number,
    high: number,
  ): number {
    const { entries, dictionary } = this;
    const { size } = dictionary;
    const key = dictionary.internAt(bytes, view, start, end);
    entries[place + 4] = entries[place];
    entries[place + 5] = entries[place + 1];
    entries[place + 6] = entries[place + 2];
    entries[place] = low;
    entries[place + 1] = high;
    entries[place + 2] = key;
    // It grows for a crowd of values that keep coming back, but not for ids, which soon stop.
    if (key < size && ++this.losses > size + entries.length / PLACE_LENGTH && this.shift > 32 - MOST_PLACE_BITS)
      this.grow(size);
    return key;
  }

  private grow(values: number): void {
    const bits = Math.min(MOST_PLACE_BITS, Math.max(33 - this.shift, Math.ceil(Math.log2(values))));
    this.entries = new Int32Array(PLACE_LENGTH << bits);
    this.shift = 32 - bits;
    this.losses = 0;
  }
}
