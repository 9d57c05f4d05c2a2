import type { Dictionary } from '../dictionary';
import { decodeBytes } from '../encoding';
import { STAND_IN, type ValueSieve } from '../sieve';
import { KeyCache } from './key-cache';

/** The loop pauses after so many rows, while their bytes are still in the processor's cache. */
export const ROWS_AT_ONCE = 1024;
const LONGEST_SHORT_VALUE = 9;
const encoder = new TextEncoder();

/** The values of one column that the loop has found: for each row its start, its end, and how it is escaped. */
export const newFinds = (): Int32Array => new Int32Array(3 * ROWS_AT_ONCE);

/** The next value that is missing, or that the sieve keeps, or whose escapes may hide what it seeks. */
function nextKept(bytes: Uint8Array, finds: Int32Array, row: number, count: number, sieve: ValueSieve): number {
  for (let at = 3 * row; row < count; row++, at += 3)
    if (finds[at] === finds[at + 1] || finds[at + 2] > 1 || sieve.keeps(bytes, finds[at], finds[at + 1])) break;
  return row;
}

/** Turns found values into keys, a column at a time. */
export class KeyFinder {
  readonly keys = new Int32Array(ROWS_AT_ONCE);
  private readonly long = newFinds();
  private readonly cache: KeyCache;
  private dictionary: Dictionary;

  constructor(
    dictionary: Dictionary,
    private readonly unescape: (text: string) => string,
  ) {
    this.cache = new KeyCache(dictionary);
    this.dictionary = dictionary;
  }

  use(dictionary: Dictionary): void {
    this.dictionary = dictionary;
    this.cache.use(dictionary);
  }

  find(bytes: Uint8Array, view: DataView, finds: Int32Array, count: number): void {
    const { keys, long, cache } = this;
    let longLength = 0;
    for (let row = 0, at = 0; row < count; row++, at += 3) {
      const start = finds[at];
      const end = finds[at + 1];
      if (finds[at + 2] !== 0) keys[row] = this.keyOfEscaped(bytes, start, end);
      else if (end - start <= LONGEST_SHORT_VALUE) keys[row] = cache.keyOf(bytes, view, start, end);
      else {
        long[longLength++] = row;
        long[longLength++] = start;
        long[longLength++] = end;
      }
    }
    this.dictionary.internAll(bytes, view, long, longLength, keys);
  }

  findSieved(bytes: Uint8Array, finds: Int32Array, count: number, sieve: ValueSieve): void {
    const { keys, dictionary } = this;
    keys.fill(dictionary.internText(STAND_IN), 0, count);
    for (let row = 0; (row = nextKept(bytes, finds, row, count, sieve)) < count; row++) {
      const [start, end, escaped] = [finds[3 * row], finds[3 * row + 1], finds[3 * row + 2]];
      keys[row] = escaped ? this.keyOfEscaped(bytes, start, end) : dictionary.intern(bytes, start, end);
    }
  }

  private keyOfEscaped(bytes: Uint8Array, start: number, end: number): number {
    const value = encoder.encode(this.unescape(decodeBytes(bytes, start, end)));
    return this.dictionary.intern(value, 0, value.length);
  }
}
