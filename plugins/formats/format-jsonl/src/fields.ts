import { decodeBytes, type Columns, type RowBlock } from '@tensekit/logs';
import { isSpelledAt, Keys, type Key } from './keys';
import { closingQuote, endOfPlainText, endOfScalar, skipSpaces } from './tokens';

/** How deep objects and lists may nest in a row. */
export const MAX_DEPTH = 500;

const [QUOTE, COMMA, COLON] = [0x22, 0x2c, 0x3a];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, LETTER_N] = [0x5b, 0x5d, 0x7b, 0x7d, 0x6e];

const unescaped = (bytes: Uint8Array, opening: number, closing: number): string =>
  JSON.parse(decodeBytes(bytes, opening, closing + 1)) as string;

export interface FoundValue {
  readonly start: number;
  readonly end: number;
  readonly slot: number;
}

/**
 * Finds the values of a JSON object on one line without building it. Numbers stay as they were written, so long ids
 * and nanoseconds keep every digit. The methods that read return where they stopped, or -1 for bad syntax.
 */
export class JsonFields {
  /** Whether the last object was refused for its depth. */
  tooDeep = false;
  /** While it is set, it gets the place of each value, but for lists and objects that nobody reads. */
  found?: FoundValue[];
  private readonly keys: Keys;
  private line = 0;

  constructor(columns: Columns) {
    this.keys = new Keys(columns);
  }

  /** Makes the fields of the object at `opening` the values of the block's next row, which is on this line. */
  read(block: RowBlock, opening: number, line: number): number {
    this.tooDeep = false;
    this.line = line;
    return this.readObject(block, opening, this.keys.root, 1);
  }

  /** Only checks the syntax. */
  passOver(block: RowBlock, opening: number): number {
    return this.readObject(block, opening, undefined, 1);
  }

  /** Without a `parent`, as inside a list, the object gives no columns. */
  private readObject(block: RowBlock, opening: number, parent: Key | undefined, depth: number): number {
    const { bytes } = block;
    let at = skipSpaces(bytes, opening + 1);
    if (bytes[at] === CLOSE_OBJECT) return at + 1;
    for (let previous: Key | undefined; ; at = skipSpaces(bytes, at + 1)) {
      let key = previous ? previous.nextSibling : parent?.firstChild;
      if (key && isSpelledAt(key, bytes, at)) at += key.spelling.length;
      else {
        const closing = bytes[at] === QUOTE ? closingQuote(bytes, at + 1) : -1;
        if (closing < 0) return -1;
        key =
          parent && this.keys.child(parent, unescaped(bytes, at, closing), bytes.subarray(at, closing + 1), this.line);
        if (previous) previous.nextSibling = key;
        else if (parent) parent.firstChild = key;
        at = closing + 1;
      }
      previous = key;
      at = skipSpaces(bytes, at);
      if (bytes[at] !== COLON || (at = this.readValue(block, skipSpaces(bytes, at + 1), key, depth)) < 0) return -1;
      at = skipSpaces(bytes, at);
      if (bytes[at] !== COMMA) return bytes[at] === CLOSE_OBJECT ? at + 1 : -1;
    }
  }

  private readList(block: RowBlock, opening: number, depth: number): number {
    const { bytes } = block;
    let at = skipSpaces(bytes, opening + 1);
    if (bytes[at] === CLOSE_LIST) return at + 1;
    for (; ; at = skipSpaces(bytes, at + 1)) {
      if ((at = this.readValue(block, at, undefined, depth)) < 0) return -1;
      at = skipSpaces(bytes, at);
      if (bytes[at] !== COMMA) return bytes[at] === CLOSE_LIST ? at + 1 : -1;
    }
  }

  /** A list or an object is a value too: its text. */
  private readValue(block: RowBlock, start: number, key: Key | undefined, depth: number): number {
    const first = block.bytes[start];
    const slot = key ? key.slot : 0;
    const isNested = first === OPEN_OBJECT || first === OPEN_LIST;
    let end: number;
    if (first === QUOTE) end = this.readString(block, start, slot);
    else if (!isNested) end = endOfScalar(block.bytes, start);
    else if ((this.tooDeep = depth >= MAX_DEPTH)) end = -1;
    else
      end =
        first === OPEN_LIST ? this.readList(block, start, depth + 1) : this.readObject(block, start, key, depth + 1);
    if (!isNested || slot) this.found?.push({ start, end, slot });
    if (slot && end >= 0 && first !== QUOTE) block.set(slot, block.count, start, first === LETTER_N ? start : end);
    return end;
  }

  private readString(block: RowBlock, opening: number, slot: number): number {
    const { bytes } = block;
    const plainEnd = endOfPlainText(bytes, opening + 1);
    if (bytes[plainEnd] === QUOTE) {
      if (slot) block.set(slot, block.count, opening + 1, plainEnd);
      return plainEnd + 1;
    }
    const closing = closingQuote(bytes, plainEnd);
    if (closing < 0) return -1;
    if (slot) block.put(slot, block.count, unescaped(bytes, opening, closing));
    return closing + 1;
  }
}
