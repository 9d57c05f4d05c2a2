import { decodeBytes, type RowBlock, type RowScanner, type ScanContext } from '@tensekit/logs';
import { isSpelledAt, Keys, type Key } from './keys';
import { closingQuote, endOfPlainText, endOfScalar, skipSpaces } from './tokens';

/** How deep objects and lists may nest in a row. */
const MAX_DEPTH = 500;

const [LINE_FEED, RETURN, QUOTE, COMMA, COLON] = [0x0a, 0x0d, 0x22, 0x2c, 0x3a];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, LETTER_N] = [0x5b, 0x5d, 0x7b, 0x7d, 0x6e];

const unescaped = (bytes: Uint8Array, opening: number, closing: number): string =>
  JSON.parse(decodeBytes(bytes, opening, closing + 1)) as string;

/** Where the last whole line ends. A return at the very end may yet be followed by its line feed. */
function endOfWholeLines(bytes: Uint8Array, from: number, end: number): number {
  let at = bytes[end - 1] === RETURN ? end - 1 : end;
  while (at > from && bytes[at - 1] !== LINE_FEED && bytes[at - 1] !== RETURN) at--;
  return Math.max(from, at);
}

/**
 * Finds the values of JSON Lines without building objects. Numbers stay as they were written, so long ids and
 * nanoseconds keep every digit. The methods that read return where they stopped, or -1 for bad syntax.
 */
export class JsonLinesScanner implements RowScanner {
  line = 1;
  private readonly keys: Keys;
  private tooDeep = false;

  constructor({ columns }: ScanContext) {
    this.keys = new Keys(columns);
  }

  scan(block: RowBlock, from: number, last: boolean): number {
    const { bytes, inputEnd } = block;
    const end = last ? inputEnd : endOfWholeLines(bytes, from, inputEnd);
    let at = from;
    for (; at < end && !block.full; this.line++) {
      at = skipSpaces(bytes, at);
      if (bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at = this.readRow(block, at);
      at += bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1;
    }
    return Math.min(at, end);
  }

  /** Returns the end of the line. */
  private readRow(block: RowBlock, start: number): number {
    const { bytes } = block;
    const isObject = bytes[start] === OPEN_OBJECT;
    this.tooDeep = false;
    const close = isObject ? this.readObject(block, start, this.keys.root, 1) : -1;
    let end = close < 0 ? start : skipSpaces(bytes, close);
    if (bytes[end] !== LINE_FEED && bytes[end] !== RETURN) {
      const problem = this.tooDeep
        ? `is nested more than ${MAX_DEPTH} deep`
        : isObject
          ? 'is not valid JSON on one line'
          : 'is not a JSON object';
      block.drop(block.count, {
        code: 'bad-row',
        problem,
        hint: bytes[start] === OPEN_LIST ? 'if the file is one list of rows, use --format json' : undefined,
      });
      while (bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    }
    block.lines[block.count++] = this.line;
    return end;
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
    if (first === QUOTE) return this.readString(block, start, slot);
    let end: number;
    if (first !== OPEN_OBJECT && first !== OPEN_LIST) end = endOfScalar(block.bytes, start);
    else if ((this.tooDeep = depth >= MAX_DEPTH)) end = -1;
    else
      end =
        first === OPEN_LIST ? this.readList(block, start, depth + 1) : this.readObject(block, start, key, depth + 1);
    if (slot && end >= 0) block.set(slot, block.count, start, first === LETTER_N ? start : end);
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
