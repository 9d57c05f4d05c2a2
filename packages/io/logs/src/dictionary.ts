import type { Lexicon } from '@tensekit/models';
import { InputError } from '@tensekit/syntax';
import { decodeBytes, isUtf8 } from './encoding';

const MAX_ARENA_BYTES = 2 ** 31 - 1;
const MAX_EXPECTED = 2 ** 22;
const FETCHED_TOGETHER = 64;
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

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b) ^ (product >>> 16);
}

function hashAt(view: DataView, start: number, length: number): number {
  const lastAt = (start + ((length - 1) & ~3)) | 0;
  let hash = length;
  for (let at = start; at < lastAt; at = (at + 4) | 0) hash = mixed(hash, view.getInt32(at, true));
  return mixed(hash, view.getInt32(lastAt, true) & (-1 >>> -(length << 3)));
}

function enlarged(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

/** Numbers byte strings densely, in the order in which they come. It keeps no object for each. The empty one is 0. */
export class Dictionary implements Lexicon {
  size = 1;
  /** Whether ASCII without a comma needs no `admit`. */
  protected takesPlainBytes = true;
  /** Pairs of a hash and a key, by open addressing. */
  private table = new Int32Array(128);
  /** The keys of small whole numbers, by value. Serial ids are common, and here they need no hash and stay close. */
  private serials = new Int32Array(256);
  private hashedSerials = false;
  private hashed = 0;
  private readonly hashes = new Int32Array(FETCHED_TOGETHER + 1);
  private arena = new Uint8Array(256);
  private arenaView = new DataView(this.arena.buffer);
  /** The bytes of a key run from `offsets[key]` up to `offsets[key + 1]`. */
  private offsets = new Int32Array(64);
  private readonly texts: string[] = [];

  /** `onForeignBytes` hears of a value that is not UTF-8, and is therefore taken as Windows-1252. */
  constructor(private readonly onForeignBytes?: (text: string) => void) {}

  intern(bytes: Uint8Array, start: number, end: number): number {
    return start < end ? this.find(bytes, start, end, true) : 0;
  }

  /** The same, four bytes at a time. `view` shows `bytes`, and reaches four past `end`. */
  internAt(bytes: Uint8Array, view: DataView, start: number, end: number): number {
    const length = (end - start) | 0;
    if (length === 0 || (length <= MAX_SERIAL_DIGITS && bytes[start] <= 0x39)) return this.intern(bytes, start, end);
    return this.internHashed(bytes, view, start, end, hashAt(view, start, length));
  }

  /**
   * Puts in `keys` the keys of some values of over nine bytes. Each is three numbers of `wanted`: the index for its
   * key, its start and its end. A large table is not in the processor's cache, so their places are fetched together.
   */
  internAll(bytes: Uint8Array, view: DataView, wanted: Int32Array, length: number, keys: Int32Array): void {
    const { hashes } = this;
    for (let first = 0; first < length; first += 3 * FETCHED_TOGETHER) {
      const count = Math.min(FETCHED_TOGETHER, (length - first) / 3) | 0;
      for (let k = 0, at = first; k < count; k++, at += 3)
        hashes[k] = hashAt(view, wanted[at + 1], (wanted[at + 2] - wanted[at + 1]) | 0);
      const { table } = this;
      const mask = table.length - 2;
      let fetched = 0;
      for (let k = 0; k < count; k++) fetched |= table[(hashes[k] << 1) & mask];
      // What nothing uses, the engine would not fetch.
      hashes[FETCHED_TOGETHER] = fetched;
      for (let k = 0, at = first; k < count; k++, at += 3)
        keys[wanted[at]] = this.internHashed(bytes, view, wanted[at + 1], wanted[at + 2], hashes[k]);
    }
  }

  private internHashed(bytes: Uint8Array, view: DataView, start: number, end: number, hash: number): number {
    if (!this.takesPlainBytes) return this.intern(bytes, start, end);
    const length = (end - start) | 0;
    const lastAt = (start + ((length - 1) & ~3)) | 0;
    const lastMask = -1 >>> -(length << 3);
    const last = view.getInt32(lastAt, true) & lastMask;
    const { table, offsets, arenaView } = this;
    const mask = table.length - 2;
    let place = (hash << 1) & mask;
    for (let key; (key = table[place + 1]) !== 0; place = (place + 2) & mask) {
      if (table[place] !== hash || offsets[key + 1] - offsets[key] !== length) continue;
      let stored = offsets[key];
      let at = start;
      for (; at < lastAt && view.getInt32(at, true) === arenaView.getInt32(stored, true); at += 4) stored += 4;
      if (at === lastAt && (arenaView.getInt32(stored, true) & lastMask) === last) return key;
    }
    return this.addPlain(view, start, length, hash, place) || this.intern(bytes, start, end);
  }

  /** Makes room for so many times the values that it has, as growing step by step costs more than finding them. */
  expect(factor: number): void {
    this.growTable(2 ** Math.ceil(Math.log2(3 * Math.min(factor * this.hashed, MAX_EXPECTED))));
    const count = Math.ceil(Math.min(factor * this.size, MAX_EXPECTED));
    const bytes = Math.ceil((this.offsets[this.size] * count) / this.size);
    if (count > this.offsets.length) this.offsets = enlarged(this.offsets, count);
    if (bytes > this.arena.length && bytes < MAX_ARENA_BYTES / 8) this.growArena(bytes);
  }

  /** Makes room for as many values as another has, which is how many the next batch of a stream will bring. */
  expectLike({ hashed, size, offsets }: Dictionary): void {
    this.growTable(2 ** Math.ceil(Math.log2(4 * hashed + 1)));
    if (2 * size > this.offsets.length) this.offsets = enlarged(this.offsets, 2 * size);
    if (offsets[size] > this.arena.length) this.growArena(Math.ceil(offsets[size] / 2));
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
    let hash = end - start;
    for (let at = start; at < end; at += 4) {
      let word = 0;
      for (let last = Math.min(at + 4, end) - 1; last >= at; last--) word = (word << 8) | bytes[last];
      hash = mixed(hash, word);
    }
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

  /** 0 for bytes that are not ASCII or have a comma, which `admit` must see. */
  private addPlain(view: DataView, start: number, length: number, hash: number, place: number): number {
    const key = this.size;
    const stored = this.offsets[key];
    if (stored + length + 4 > this.arena.length || key + 1 === this.offsets.length) return 0;
    const { arenaView } = this;
    let odd = 0;
    for (let at = 0; at < length; at += 4) {
      const whole = view.getInt32(start + at, true);
      const word = length - at < 4 ? whole & (-1 >>> -(length << 3)) : whole;
      odd |= word | ((word ^ 0x2c2c2c2c) - 0x01010101);
      arenaView.setInt32(stored + at, word, true);
    }
    if (odd & 0x80808080) return 0;
    this.offsets[++this.size] = stored + length;
    return this.enter(key, hash, place);
  }

  private add(bytes: Uint8Array, start: number, end: number, hash: number, place: number): number {
    return this.enter(this.store(bytes, start, end), hash, place);
  }

  private enter(key: number, hash: number, place: number): number {
    this.table[place] = hash;
    this.table[place + 1] = key;
    if (++this.hashed * 3 > this.table.length)
      this.growTable(this.table.length * (this.table.length < 2 ** 22 ? 4 : 2));
    return key;
  }

  private store(bytes: Uint8Array, start: number, end: number): number {
    const key = this.size++;
    let stored = this.offsets[key];
    if (stored + end - start + 4 > this.arena.length) this.growArena(stored + end - start + 4);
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
    arena.set(this.arena.subarray(0, Math.max(this.offsets[this.size - 1], this.offsets[this.size] ?? 0)));
    this.arena = arena;
    this.arenaView = new DataView(arena.buffer);
  }

  private growTable(length: number): void {
    const old = this.table;
    if (length <= old.length) return;
    const table = new Int32Array(length);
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
