import { decodeBytes } from '@tensekit/logs';

export const [TAB, LINE_FEED, RETURN, SPACE, QUOTE] = [0x09, 0x0a, 0x0d, 0x20, 0x22];

/** Bytes to split. `bytes[end]` must be a line feed, which stands for the end of the input. */
export interface Input {
  readonly bytes: Uint8Array;
  readonly end: number;
  /** Whether nothing more will come. */
  readonly last: boolean;
  /** Whether there is no room to wait for the record after the header. */
  readonly hurried?: boolean;
}

const isLineBreak = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;

/** Where the line after the one that holds `at` starts; -1 if it is too early to say. */
export function nextLine({ bytes, end, last }: Input, at: number): number {
  while (!isLineBreak(bytes[at])) at++;
  const unsure = at === end || (bytes[at] === RETURN && at + 1 === end);
  if (unsure) return last ? end : -1;
  return at + (bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1);
}

/** Splits one record at a time, by RFC 4180. Spaces around a value are dropped, unless they are inside its quotes. */
export class RecordSplitter {
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** For each value, whether it has doubled quotes or carriage returns, and so differs from its bytes. */
  readonly escaped: boolean[] = [];
  /** How many lines the record takes. */
  lines = 0;
  /** What is wrong with the record. It then ends with its first line. */
  problem?: string;

  constructor(readonly delimiter: number) {}

  /** Returns where the next record starts, or -1 if this one is not whole yet. */
  split(input: Input, from: number): number {
    this.count = 0;
    this.lines = 1;
    this.problem = undefined;
    for (let at = from; ; at++) {
      while (this.isPadding(input.bytes[at])) at++;
      at = input.bytes[at] === QUOTE ? this.readQuoted(input, at) : this.readBare(input.bytes, at);
      if (this.problem) this.lines = 1;
      if (this.problem) return nextLine(input, from);
      if (at < 0) return -1;
      if (input.bytes[at] !== this.delimiter) return nextLine(input, at);
    }
  }

  /** How many values there are up to the last that is not empty. */
  filled(): number {
    let count = this.count;
    while (count && this.starts[count - 1] === this.ends[count - 1]) count--;
    return count;
  }

  text(bytes: Uint8Array, index: number): string {
    const text = decodeBytes(bytes, this.starts[index], this.ends[index]);
    return this.escaped[index] ? text.replaceAll('""', '"').replace(/\r\n?/g, '\n') : text;
  }

  private isPadding(byte: number): boolean {
    return (byte === SPACE || byte === TAB) && byte !== this.delimiter;
  }

  private add(start: number, end: number, escaped: boolean): void {
    this.starts[this.count] = start;
    this.ends[this.count] = end;
    this.escaped[this.count++] = escaped;
  }

  private readBare(bytes: Uint8Array, start: number): number {
    let at = start;
    while (bytes[at] !== this.delimiter && !isLineBreak(bytes[at])) at++;
    let end = at;
    while (end > start && this.isPadding(bytes[end - 1])) end--;
    this.add(start, end, false);
    return at;
  }

  private readQuoted({ bytes, end, last }: Input, opening: number): number {
    let escaped = false;
    let lineBreaks = 0;
    let at = opening + 1;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte > QUOTE) continue;
      if (byte === QUOTE && bytes[at + 1] !== QUOTE) break;
      escaped ||= byte === QUOTE || byte === RETURN;
      if (byte === QUOTE) at++;
      else if (byte === LINE_FEED || (byte === RETURN && bytes[at + 1] !== LINE_FEED)) lineBreaks++;
    }
    if (at >= end && !last) return -1;
    let after = Math.min(at + 1, end);
    while (this.isPadding(bytes[after])) after++;
    if (at < end && (bytes[after] === this.delimiter || isLineBreak(bytes[after]))) {
      this.add(opening + 1, at, escaped);
      this.lines += lineBreaks;
      return after;
    }
    // Many writers of TSV quote nothing, so there a quote that encloses no whole value is just text.
    if (this.delimiter === TAB) return this.readBare(bytes, opening);
    this.problem = at < end ? 'has text after a closing quote' : 'opens a quote that is never closed';
    return after;
  }
}
