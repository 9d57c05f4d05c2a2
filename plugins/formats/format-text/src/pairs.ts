import { decodeBytes, type Columns, type RowBlock } from '@tensekit/logs';
import type { Signs } from './lines';

const [OTHER, IN_KEY, BEFORE_KEY] = [0, 1, 2];
const KINDS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const sign = String.fromCharCode(byte);
  return /[\w.@/-]/.test(sign) || byte >= 0x80 ? IN_KEY : /[ \t\r\n,;:([{<|]/.test(sign) ? BEFORE_KEY : OTHER;
});
const MAX_KEY_LENGTH = 100;
const CACHE_PLACES = 1024;
const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  '"': '"',
  "'": "'",
  '\\': '\\',
  ']': ']',
};

interface Key {
  readonly spelling: Uint8Array;
  /** 0 if the column is not read, and -1 if this is no key. */
  readonly slot: number;
}

export const unescaped = (text: string): string =>
  text.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (whole, code?: string, sign = '') =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[sign] ?? whole),
  );

/** The closing quote of a value on one line, or -1. */
function closingQuote(bytes: Uint8Array, opening: number, end: number): number {
  const quote = bytes[opening];
  for (let at = opening + 1; at < end && bytes[at] !== 0x0a; at++) {
    if (bytes[at] === quote) return at;
    if (bytes[at] === 0x5c) at++;
  }
  return -1;
}

/** In prose, a value ends before a bracket that it did not open, and before the comma that follows it. */
function endInProse(bytes: Uint8Array, start: number, end: number): number {
  let depth = 0;
  let at = start;
  for (; at < end && bytes[at] > 0x20; at++) {
    const byte = bytes[at];
    if (byte === 0x28 || (byte | 0x20) === 0x7b) depth++;
    else if ((byte === 0x29 || (byte | 0x20) === 0x7d) && --depth < 0) break;
    else if (depth === 0 && (byte === 0x2c || byte === 0x3b || byte === 0x7c) && startsPair(bytes, at + 1, end)) break;
  }
  return at > start && (bytes[at - 1] === 0x2c || bytes[at - 1] === 0x3b) ? at - 1 : at;
}

function startsPair(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && KINDS[bytes[at]] === IN_KEY) at++;
  return at > start && bytes[at] === 0x3d;
}

function endOfWord(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] > 0x20) at++;
  return at;
}

/** Makes a column of each `key=value` pair. Of two with one key in a record, the first counts. */
export class Pairs {
  private readonly cache = new Array<Key | undefined>(CACHE_PLACES).fill(undefined);

  /** `taken` are the names that no pair may give; `strict` lines have nothing but pairs, so only a space ends a value. */
  constructor(
    private readonly columns: Columns,
    private readonly taken: ReadonlySet<string>,
    private readonly strict: boolean,
  ) {}

  /** Reads the pairs between two places into the block's next row, which is on this line. */
  read(block: RowBlock, signs: Signs, from: number, end: number, line: number): void {
    const { bytes } = block;
    const { places, count } = signs;
    for (let index = 0, floor = from; index < count; index++) {
      const sign = places[index];
      if (sign <= floor || sign >= end) continue;
      let start = sign;
      let hash = 0;
      for (; start > floor && KINDS[bytes[start - 1]] === IN_KEY; start--)
        hash = (Math.imul(hash, 31) + bytes[start - 1]) | 0;
      if (start > from && KINDS[bytes[start - 1]] !== BEFORE_KEY) continue;
      const slot = this.slotOf(bytes, start, sign, hash, line);
      const first = bytes[sign + 1];
      if (slot < 0 || first === 0x3d) continue;
      const isQuoted = first === 0x22 || first === 0x27;
      // The end of a value that nobody reads matters only if a sign may lie inside it.
      if (!slot && (index + 1 === count || (!isQuoted && !this.strict))) continue;
      const closing = isQuoted ? closingQuote(bytes, sign + 1, end) : -1;
      if (closing >= 0) {
        floor = closing;
        if (slot && !block.has(slot, block.count)) this.setQuoted(block, slot, sign + 2, closing);
      } else if (this.strict) {
        floor = endOfWord(bytes, sign + 1, end);
        if (slot && !block.has(slot, block.count)) block.set(slot, block.count, sign + 1, floor);
      } else if (slot && !block.has(slot, block.count))
        block.set(slot, block.count, sign + 1, endInProse(bytes, sign + 1, end));
    }
  }

  private setQuoted(block: RowBlock, slot: number, start: number, end: number): void {
    const { bytes } = block;
    let at = start;
    while (at < end && bytes[at] !== 0x5c) at++;
    if (at === end) block.set(slot, block.count, start, end);
    else if (!block.putUnescaped(slot, block.count, start, end, 0x5c))
      block.put(slot, block.count, unescaped(decodeBytes(bytes, start, end)));
  }

  private slotOf(bytes: Uint8Array, start: number, end: number, hash: number, line: number): number {
    const place = Math.imul(hash, 0x9e3779b1) >>> 22;
    const known = this.cache[place];
    if (known !== undefined && known.spelling.length === end - start) {
      const { spelling } = known;
      let at = start;
      while (at < end && bytes[at] === spelling[at - start]) at++;
      if (at === end) return known.slot;
    }
    if (end - start > MAX_KEY_LENGTH) return -1;
    const name = decodeBytes(bytes, start, end);
    const slot = !/^[\p{L}_@]/u.test(name) ? -1 : this.taken.has(name) ? 0 : this.columns.declareIfRoom(name, line);
    this.cache[place] = { spelling: bytes.slice(start, end), slot };
    return slot;
  }
}
