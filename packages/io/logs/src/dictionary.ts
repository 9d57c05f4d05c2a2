import type { Lexicon } from '@tensekit/models';
import { InputError } from '@tensekit/syntax';
import { decodeBytes, isUtf8 } from './encoding';

const MAX_ARENA_BYTES = 2 ** 31 - 1;
const CACHED_TEXTS = 4096;
const MAX_SERIAL_DIGITS = 9;
const encoder = new TextEncoder();

/** The value of a short whole number without leading zeros; -1 for anything else. */
function serialAt(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > MAX_SERIAL_DIGITS || (bytes[start] === 0x30 && end - start > 1)) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] ^ 0x30;
    if (digit > 9) return -1;
    value = (Math.imul(value, 10) + digit) | 0;
  }
  return value;
}

function enlarged(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

/** Numbers byte strings densely, in the order in which they come. It keeps no object for each. The empty one is 0. */
export class Dictionary implements Lexicon {
  size = 1;
  /** Pairs of a hash and a key, by open addressing. */
  private table = new Int32Array(128);
  /** The keys of small whole numbers, by value. Serial ids are common, and here they need no hash and stay close. */
  private serials = new Int32Array(256);
  private hashedSerials = false;
  private hashed = 0;
  private arena = new Uint8Array(256);
  /** The bytes of a key run from `offsets[key]` up to `offsets[key + 1]`. */
  private offsets = new Int32Array(64);
  private readonly texts: string[] = [];

  /** `onForeignBytes` hears of a value that is not UTF-8, and is therefore taken as Windows-1252. */
  constructor(private readonly onForeignBytes?: (text: string) => void) {}

  intern(bytes: Uint8Array, start: number, end: number): number {
    return start < end ? this.find(bytes, start, end, true) : 0;
  }

  keyOf(text: string): number | undefined {
    const bytes = encoder.encode(text.normalize());
    return bytes.length ? this.find(bytes, 0, bytes.length, false) || undefined : 0;
  }

  text(key: number): string {
    const text =
      (key < CACHED_TEXTS ? this.texts[key] : undefined) ??
      decodeBytes(this.arena, this.offsets[key], this.offsets[key + 1]);
    if (key < CACHED_TEXTS) this.texts[key] = text;
    return text;
  }

  /** The bytes of all values: those of a key run from `offsets[key]` up to `offsets[key + 1]`. Do not write to them. */
  spellings(): { bytes: Uint8Array; offsets: Int32Array } {
    return { bytes: this.arena, offsets: this.offsets };
  }

  internText(text: string): number {
    const bytes = encoder.encode(text);
    return bytes.length ? this.find(bytes, 0, bytes.length, true) : 0;
  }

  /** The key for bytes that have none yet. It may be that of another spelling, as for a decomposed accent. */
  protected admit(bytes: Uint8Array, start: number, end: number): number | undefined {
    let at = start;
    while (at < end && bytes[at] < 0x80) at++;
    if (at === end) return undefined;
    const text = decodeBytes(bytes, start, end);
    if (!isUtf8(bytes, start, end)) this.onForeignBytes?.(text);
    else if (text.normalize() === text) return undefined;
    return this.internText(text.normalize());
  }

  /** 0 for bytes that have no key, unless `adding`. */
  private find(bytes: Uint8Array, start: number, end: number, adding: boolean): number {
    const serial = bytes[start] > 0x39 ? -1 : serialAt(bytes, start, end);
    if (serial < 0) return this.findByHash(bytes, start, end, adding);
    return (
      (serial < this.serials.length && this.serials[serial]) || this.findNewSerial(serial, bytes, start, end, adding)
    );
  }

  private findNewSerial(serial: number, bytes: Uint8Array, start: number, end: number, adding: boolean): number {
    const dense = serial < 8 * this.size;
    if (serial >= this.serials.length && dense) this.serials = enlarged(this.serials, 4 * serial);
    if (serial >= this.serials.length) {
      this.hashedSerials = true;
      return this.findByHash(bytes, start, end, adding);
    }
    const known = this.hashedSerials ? this.findByHash(bytes, start, end, false) : 0;
    return (this.serials[serial] = known || (adding ? this.store(bytes, start, end) : 0));
  }

  private findByHash(bytes: Uint8Array, start: number, end: number, adding: boolean): number {
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash ^= hash >>> 15;
    const { table, arena, offsets } = this;
    const mask = table.length - 2;
    for (let place = (hash << 1) & mask; ; place = (place + 2) & mask) {
      const key = table[place + 1];
      if (key === 0) return adding ? (this.admit(bytes, start, end) ?? this.add(bytes, start, end, hash, place)) : 0;
      if (table[place] !== hash) continue;
      let stored = offsets[key];
      if (offsets[key + 1] - stored !== end - start) continue;
      let at = start;
      while (at < end && bytes[at] === arena[stored++]) at++;
      if (at === end) return key;
    }
  }

  private add(bytes: Uint8Array, start: number, end: number, hash: number, place: number): number {
    const key = this.store(bytes, start, end);
    this.table[place] = hash;
    this.table[place + 1] = key;
    if (++this.hashed * 4 > this.table.length) this.growTable();
    return key;
  }

  private store(bytes: Uint8Array, start: number, end: number): number {
    const key = this.size++;
    let stored = this.offsets[key];
    if (stored + end - start > this.arena.length) this.growArena(stored + end - start);
    if (key + 1 === this.offsets.length) this.offsets = enlarged(this.offsets, 4 * key);
    const { arena } = this;
    for (let at = start; at < end; at++) arena[stored++] = bytes[at];
    this.offsets[key + 1] = stored;
    return key;
  }

  private growArena(needed: number): void {
    if (needed > MAX_ARENA_BYTES) {
      const message = 'the distinct values of the columns in use take more than 2 GiB';
      throw new InputError({ code: 'too-large', message, hint: 'tense monitor reads a log without keeping it' });
    }
    const arena = new Uint8Array(Math.min(3 * needed, MAX_ARENA_BYTES));
    arena.set(this.arena);
    this.arena = arena;
  }

  private growTable(): void {
    const old = this.table;
    const table = new Int32Array(old.length * (old.length < 2 ** 22 ? 4 : 2));
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let place = (old[from] << 1) & mask;
      while (table[place + 1] !== 0) place = (place + 2) & mask;
      table[place] = old[from];
      table[place + 1] = old[from + 1];
    }
    this.table = table;
  }
}
