import { decodeBytes } from './encoding';

/** The most rows in a block: few enough to stay in the cache, and no power of two, so that columns do not collide there. */
export const BLOCK_ROWS = 16_360;
const SLACK = 8;
const SLOT_LENGTH = 2 * BLOCK_ROWS;

/** Why a row cannot be used. */
export interface RowFault {
  readonly code: string;
  /** A clause that can follow `row 17`, such as `has no time`. */
  readonly problem: string;
  readonly hint?: string;
}

const encoder = new TextEncoder();

/**
 * Some rows of a log, as the places of their values among the input's bytes. A scanner finds the places, and each
 * column is then converted in a tight loop of its own.
 */
export class RowBlock {
  /** The input up to `inputEnd`, then a line feed as a sentinel, then values that were rewritten. */
  bytes: Uint8Array = new Uint8Array(1024);
  /** The same bytes, for reading four at once. That is safe from any byte in use. */
  view = new DataView(this.bytes.buffer);
  inputEnd = 0;
  /** A value runs from `spans[base(slot) + 2 * row]` up to the next entry. Slot 0 takes what nobody wants. */
  spans = new Int32Array(SLOT_LENGTH);
  count = 0;
  /** The line on which each row starts. */
  lines = new Float64Array(BLOCK_ROWS);
  /** Whether two rows may start on one line. */
  sharesLines = false;
  /** 1 for a row that is left out. It keeps its number. */
  dropped = new Uint8Array(BLOCK_ROWS);
  anyDropped = false;
  faults = new Map<number, RowFault>();
  private used = 1;

  get full(): boolean {
    return this.count === BLOCK_ROWS;
  }

  base(slot: number): number {
    return slot * SLOT_LENGTH;
  }

  /** Makes room for the slots up to this one. It may replace `spans`. */
  provide(slot: number): void {
    if (this.base(slot) < this.spans.length) return;
    const spans = new Int32Array(Math.max(this.base(slot + 1), 2 * this.spans.length));
    spans.set(this.spans);
    this.spans = spans;
  }

  set(slot: number, row: number, start: number, end: number): void {
    const at = this.base(slot) + 2 * row;
    if (at >= this.spans.length) this.provide(slot);
    this.spans[at] = start;
    this.spans[at + 1] = end;
  }

  /** Gives a row a value that the input does not hold as such. It may replace `bytes`, keeping their content. */
  put(slot: number, row: number, text: string): void {
    this.reserve(this.used + 3 * text.length + 1);
    const start = this.used;
    this.used += encoder.encodeInto(text, this.bytes.subarray(start)).written;
    this.set(slot, row, start, this.used);
  }

  /** The same for bytes of the input in which `mark` only escapes a quote. Returns false if it does anything else. */
  putUnescaped(slot: number, row: number, start: number, end: number, mark: number): boolean {
    this.reserve(this.used + end - start + 1);
    const { bytes } = this;
    let written = this.used;
    for (let at = start; at < end; at++) {
      if (bytes[at] === mark && bytes[++at] !== 0x22) return false;
      bytes[written++] = bytes[at];
    }
    this.set(slot, row, this.used, written);
    this.used = written;
    return true;
  }

  /** Keeps a text after the last such, for values to be found in, and returns where it starts. */
  stash(text: string): number {
    const start = this.used;
    this.put(0, 0, text);
    return start;
  }

  has(slot: number, row: number): boolean {
    const at = this.base(slot) + 2 * row;
    return at < this.spans.length && this.spans[at] < this.spans[at + 1];
  }

  decode(start: number, end: number): string {
    return decodeBytes(this.bytes, start, end);
  }

  text(slot: number, row: number): string {
    const at = this.base(slot) + 2 * row;
    return decodeBytes(this.bytes, this.spans[at], this.spans[at + 1]);
  }

  /** Leaves a row out: in silence, or as a bad row. Its first fault is the one reported. */
  drop(row: number, fault?: RowFault): void {
    if (fault && !this.dropped[row]) this.faults.set(row, fault);
    this.dropped[row] = 1;
    this.anyDropped = true;
  }

  /** Forgets the rows, and keeps the input. Spans need erasing only where a row may leave columns out. */
  clear(eraseSpans: boolean): void {
    for (let at = 0; eraseSpans && this.count && at < this.spans.length; at += SLOT_LENGTH)
      this.spans.fill(0, at, at + 2 * this.count);
    if (this.anyDropped) this.dropped.fill(0, 0, this.count + 1);
    this.anyDropped = false;
    this.faults.clear();
    this.count = 0;
    this.used = this.inputEnd + 1;
  }

  /** Discards the input before `from`, and adds more. */
  refill(from: number, more: Uint8Array): void {
    const kept = this.inputEnd - from;
    if (from) this.bytes.copyWithin(0, from, this.inputEnd);
    this.inputEnd = kept + more.length;
    this.reserve(this.inputEnd + 1);
    this.bytes.set(more, kept);
    this.bytes[this.inputEnd] = 0x0a;
    this.used = this.inputEnd + 1;
  }

  copy(): RowBlock {
    const { bytes, spans, lines, dropped, faults, used } = this;
    const parts = {
      bytes: bytes.slice(0, used + SLACK),
      spans: spans.slice(),
      lines: lines.slice(),
      dropped: dropped.slice(),
    };
    return Object.assign(new RowBlock(), this, parts, {
      view: new DataView(parts.bytes.buffer),
      faults: new Map(faults),
    });
  }

  private reserve(length: number): void {
    if (length + SLACK <= this.bytes.length) return;
    const bytes = new Uint8Array(2 * length);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
