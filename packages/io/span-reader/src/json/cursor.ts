// Reads JSON from a window of bytes that moves through a file. Whatever runs into the window's end throws `MORE`, and
// is begun again once there is more.
import { decodeBytes } from '@tensekit/logs';

export const MORE = new Error('the window ends here');

/** The bytes are not JSON. */
export class JsonFault extends Error {}

export const BYTE = {
  end: -1,
  quote: 0x22,
  comma: 0x2c,
  colon: 0x3a,
  openList: 0x5b,
  backslash: 0x5c,
  closeList: 0x5d,
  openObject: 0x7b,
  closeObject: 0x7d,
} as const;

/** Zeros follow the window. They stop every scan, and let a reader look ahead without a test. */
const PADDING = 64;
const MAX_DEPTH = 500;
/** A double gives back every number of so many characters, and every whole one of 16 digits below 9e15. */
const EXACT_LENGTH = 15;
const SCALAR = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
const IN_SCALAR = new Uint8Array(256).map((_, byte) => Number(/[\w.+-]/.test(String.fromCharCode(byte))));

export class JsonCursor {
  bytes = new Uint8Array(PADDING);
  view = new DataView(this.bytes.buffer);
  at = 0;
  end = 0;
  line = 1;
  /** Whether the window reaches the end of the file. */
  isLast = false;
  /** Where the content of the last string starts. It ends one byte before `at`. */
  from = 0;
  /** The starts and ends of the numbers in the last skipped value that a double might round. */
  private readonly longNumbers: number[] = [];

  /** Drops what has been read, and adds a chunk. */
  append(chunk: Uint8Array): void {
    const kept = this.end - this.at;
    const needed = kept + chunk.length + PADDING;
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(needed + 2 * kept + 4096);
      larger.set(this.bytes.subarray(this.at, this.end));
      [this.bytes, this.view] = [larger, new DataView(larger.buffer)];
    } else if (this.at) this.bytes.copyWithin(0, this.at, this.end);
    this.bytes.set(chunk, kept);
    this.at = 0;
    this.end = kept + chunk.length;
    this.bytes.fill(0, this.end, this.end + PADDING);
  }

  /** Passes over spaces, and gives the next byte without taking it. */
  peek(): number {
    const byte = this.bytes[this.at];
    return byte > 0x20 ? byte : this.afterSpaces();
  }

  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  expect(byte: number): void {
    if (!this.accept(byte)) this.unexpected(`"${String.fromCharCode(byte)}"`);
  }

  /** Takes a string, and tells whether its bytes are its text, as they are without escapes. */
  string(): boolean {
    if (this.peek() !== BYTE.quote) this.unexpected('a text in double quotes');
    const { bytes } = this;
    let at = (this.from = this.at + 1);
    let isPlain = true;
    for (let byte = bytes[at]; byte !== 0x22; byte = bytes[++at]) {
      if (byte === 0x5c) {
        isPlain = false;
        at++;
      } else if (byte < 0x20) this.failInString(at);
    }
    this.at = at + 1;
    return isPlain;
  }

  /** Takes a string, and gives its text. */
  text(): string {
    const isPlain = this.string();
    if (isPlain) return decodeBytes(this.bytes, this.from, this.at - 1);
    return this.parse(decodeBytes(this.bytes, this.from - 1, this.at)) as string;
  }

  /** Takes any value. */
  skip(depth = 0): void {
    const first = this.peek();
    if (first === BYTE.quote) return void this.string();
    if (first !== BYTE.openObject && first !== BYTE.openList) return this.scalar();
    if (depth > MAX_DEPTH) throw new JsonFault(`the JSON nests deeper than the limit of ${MAX_DEPTH}`);
    this.at++;
    // In ASCII, each closing bracket is two after its opening one.
    if (this.accept(first + 2)) return;
    do {
      if (first === BYTE.openObject) {
        this.string();
        this.expect(BYTE.colon);
      }
      this.skip(depth + 1);
    } while (this.accept(BYTE.comma));
    this.expect(first + 2);
  }

  /** Takes any value, and gives it. A number that a double might round comes as its text. */
  value(): unknown {
    const { longNumbers } = this;
    this.peek();
    let from = this.at;
    longNumbers.length = 0;
    this.skip();
    let text = '';
    for (const place of longNumbers) text += `${decodeBytes(this.bytes, from, (from = place))}"`;
    return this.parse(text + decodeBytes(this.bytes, from, this.at));
  }

  /** Forgets what `skip` has noted. */
  release(): void {
    if (this.longNumbers.length) this.longNumbers.length = 0;
  }

  unexpected(expected: string): never {
    if (this.peek() === BYTE.end) throw new JsonFault(`the file ends where ${expected} is expected`);
    const [found] = decodeBytes(this.bytes, this.at, Math.min(this.at + 20, this.end)).split(/[\r\n]/);
    throw new JsonFault(`expected ${expected}, but found ${JSON.stringify(found)}`);
  }

  private scalar(): void {
    const { bytes, at: from } = this;
    let at = from;
    while (bytes[at] >= 0x30 && bytes[at] <= 0x39) at++;
    const isWhole = at > from && !IN_SCALAR[bytes[at]];
    while (IN_SCALAR[bytes[at]]) at++;
    if (at >= this.end && !this.isLast) throw MORE;
    if (!isWhole && !SCALAR.test(decodeBytes(bytes, from, at))) this.unexpected('a value');
    if (at - from > EXACT_LENGTH + Number(isWhole && bytes[from] < 0x39)) this.longNumbers.push(from, at);
    this.at = at;
  }

  private afterSpaces(): number {
    const { bytes } = this;
    let { at } = this;
    let byte = bytes[at];
    for (; byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09; byte = bytes[++at])
      if (byte === 0x0a || (byte === 0x0d && bytes[at + 1] !== 0x0a && at + 1 < this.end)) this.line++;
    this.at = at;
    if (at < this.end) return byte;
    if (this.isLast) return BYTE.end;
    throw MORE;
  }

  private failInString(at: number): never {
    if (at >= this.end && !this.isLast) throw MORE;
    throw new JsonFault(
      at >= this.end ? 'the file ends inside a text' : 'a text is not closed, or has a control character',
    );
  }

  private parse(text: string): unknown {
    try {
      return JSON.parse(text);
    } catch {
      throw new JsonFault('a text has a bad escape, or a number a leading zero');
    }
  }
}
