import type { Column, Spellings } from '@tensekit/models';

export const NO_KEY = -1;
/** It ends each value of a key, and is in no UTF-8. */
const END = 0xff;
const GLIMPSE_BITS = 14;
const encoder = new TextEncoder();

/** One column of a batch: the code of each row's value, and the bytes of each code. */
export interface Part extends Spellings {
  readonly codes: Int32Array;
  /** All codes are below it. */
  readonly count: number;
}

export function enlarged<T extends Int32Array | Float64Array | Uint8Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** The spellings of texts, where the first has the code 1. */
export function spellingsOf(texts: readonly string[]): Spellings {
  const bytes = new Uint8Array(3 * texts.reduce((sum, { length }) => sum + length, 0));
  const offsets = new Int32Array(texts.length + 2);
  texts.forEach((text, place) => {
    offsets[place + 2] = offsets[place + 1] + encoder.encodeInto(text, bytes.subarray(offsets[place + 1])).written;
  });
  return { bytes, offsets };
}

export function partOf(column: Column | undefined, length: number): Part {
  if (!column) return { codes: new Int32Array(length), count: 1, ...spellingsOf([]) };
  const codes = column.keys();
  const known = column.spellings?.();
  if (known) return { codes, count: column.keyCount, bytes: known.bytes, offsets: known.offsets };
  const texts = new Array<string>(column.keyCount - 1).fill('');
  for (let event = 0; event < length; event++) if (codes[event]) texts[codes[event] - 1] ||= column.text(event) ?? '';
  return { codes, count: column.keyCount, ...spellingsOf(texts) };
}

/** A poor hash of a value, from its length and a few bytes at each end. */
function glimpseOf(bytes: Uint8Array, start: number, end: number): number {
  const ends =
    bytes[start] | (bytes[(start + end) >>> 1] << 8) | (bytes[end - 1] << 16) | (bytes[Math.max(start, end - 2)] << 24);
  return Math.imul(ends + (end - start), 0x9e3779b1) >>> (32 - GLIMPSE_BITS);
}

/** Numbers the keys of a stream, which are a case and some values, from batch to batch. It makes no string. */
export class Keys {
  size = 0;
  /** Pairs of a hash and a key plus one, by open addressing. */
  private table = new Int32Array(256);
  private arena = new Uint8Array(1024);
  /** The bytes of a key run from `offsets[key]` up to `offsets[key + 1]`. */
  private offsets = new Int32Array(64);
  private cases = new Int32Array(64);
  private readonly glimpsed = new Uint8Array(2 ** GLIMPSE_BITS);

  /** If not, no key starts with this value. */
  mayHave({ codes, bytes, offsets }: Part, event: number): boolean {
    const code = codes[event];
    return code !== 0 && this.glimpsed[glimpseOf(bytes, offsets[code], offsets[code + 1])] === 1;
  }

  /** The key of a row's values. It has none if one is missing, or if it is new and not to be added. */
  find(parts: readonly Part[], event: number, caseNumber: number, adding: boolean): number {
    let end = this.offsets[this.size];
    let hash = caseNumber;
    for (let place = 0; place < parts.length; place++) {
      const { codes, bytes, offsets } = parts[place];
      const code = codes[event];
      if (code === 0) return NO_KEY;
      const last = offsets[code + 1];
      const arena = this.roomFor(end + last - offsets[code] + 1);
      for (let at = offsets[code]; at < last; at++) hash = Math.imul(hash ^ (arena[end++] = bytes[at]), 0x01000193);
      hash = Math.imul(hash ^ (arena[end++] = END), 0x85ebca6b);
    }
    return this.settle(end, hash ^ (hash >>> 15), caseNumber, adding);
  }

  /** Takes over a key of another table. */
  adopt(other: Keys, key: number): number {
    const start = this.offsets[this.size];
    const bytes = other.arena.subarray(other.offsets[key], other.offsets[key + 1]);
    let hash = other.cases[key];
    for (const byte of bytes) hash = Math.imul(hash ^ byte, byte === END ? 0x85ebca6b : 0x01000193);
    this.roomFor(start + bytes.length).set(bytes, start);
    return this.settle(start + bytes.length, hash ^ (hash >>> 15), other.cases[key], true);
  }

  valuesOf(key: number): string[] {
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    const values: string[] = [];
    for (let start = this.offsets[key]; start < this.offsets[key + 1];) {
      const end = this.arena.indexOf(END, start);
      values.push(decoder.decode(this.arena.subarray(start, end)));
      start = end + 1;
    }
    return values;
  }

  clear(): void {
    this.size = 0;
    this.table.fill(0);
    this.glimpsed.fill(0);
  }

  private roomFor(length: number): Uint8Array {
    return length <= this.arena.length ? this.arena : (this.arena = enlarged(this.arena, 2 * length));
  }

  /** Looks up the bytes that have been written after those of the last key. */
  private settle(end: number, hash: number, caseNumber: number, adding: boolean): number {
    const { table, arena, offsets } = this;
    const start = offsets[this.size];
    const mask = table.length - 2;
    let place = (hash << 1) & mask;
    for (; table[place + 1] !== 0; place = (place + 2) & mask) {
      const key = table[place + 1] - 1;
      if (table[place] !== hash || this.cases[key] !== caseNumber || offsets[key + 1] - offsets[key] !== end - start)
        continue;
      let at = start;
      for (let stored = offsets[key]; at < end && arena[at] === arena[stored]; stored++) at++;
      if (at === end) return key;
    }
    if (!adding) return NO_KEY;
    const key = this.size++;
    table[place] = hash;
    table[place + 1] = key + 1;
    offsets[key + 1] = end;
    this.cases[key] = caseNumber;
    this.glimpsed[glimpseOf(arena, start, arena.indexOf(END, start))] = 1;
    if (4 * (key + 2) >= table.length) this.grow();
    return key;
  }

  private grow(): void {
    const old = this.table;
    const table = (this.table = new Int32Array(2 * old.length));
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let place = (old[from] << 1) & mask;
      while (table[place + 1] !== 0) place = (place + 2) & mask;
      table[place] = old[from];
      table[place + 1] = old[from + 1];
    }
    this.offsets = enlarged(this.offsets, table.length / 4);
    this.cases = enlarged(this.cases, table.length / 4);
  }
}
