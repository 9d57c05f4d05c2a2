import { decodeBytes, withoutCodes } from './encoding';

/** The most bytes of input that are kept to quote rows from, where the input cannot be read again. */
const MAX_KEPT_BYTES = 64 * 2 ** 20;
const MAX_QUOTE = 4000;
const [LINE_FEED, RETURN] = [0x0a, 0x0d];

/** The index of the last of some rising numbers that is at most `value`; -1 if there is none. */
export function lastAtMost(numbers: readonly number[], value: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A number for each index, which mostly rises by one, as rows and lines do. Only the jumps are kept. */
export class Numbering {
  private readonly indexes: number[] = [];
  private readonly leads: number[] = [];

  set(index: number, value: number): void {
    if (this.leads.length && this.leads[this.leads.length - 1] === value - index) return;
    this.indexes.push(index);
    this.leads.push(value - index);
  }

  get(index: number): number {
    return index + this.leads[this.leads.length === 1 ? 0 : lastAtMost(this.indexes, index)];
  }
}

export type Reread = (start: number, end: number) => Uint8Array | undefined;

function lineStarts(bytes: Uint8Array, ofRecords: boolean): number[] {
  const returnsCount = !ofRecords || !bytes.includes(LINE_FEED);
  const starts = [0];
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === LINE_FEED || (returnsCount && bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED))
      starts.push(at + 1);
  }
  starts.push(bytes.length);
  return starts;
}

/** The text of the input's lines, for quoting rows. It notes where stretches of lines lie, and finds one on demand. */
export class Lines {
  private readonly firstLines: number[] = [];
  private readonly stretches: (() => Uint8Array | undefined)[] = [];
  private keptBytes = 0;
  private open?: { readonly index: number; readonly bytes: Uint8Array; readonly starts: readonly number[] };

  constructor(
    private readonly reread?: Reread,
    private readonly ofRecords = false,
  ) {}

  /** `bytes` are whole lines, and stand at `offset` in the input. */
  add(firstLine: number, offset: number, bytes: Uint8Array): void {
    const { reread } = this;
    const end = offset + bytes.length;
    const kept = !reread && (this.keptBytes += bytes.length) <= MAX_KEPT_BYTES ? bytes.slice() : undefined;
    this.firstLines.push(firstLine);
    this.stretches.push(() => kept ?? reread?.(offset, end));
  }

  text(line: number): string | undefined {
    const index = lastAtMost(this.firstLines, line);
    if (this.open?.index !== index) {
      const bytes = this.stretches[index]?.()?.slice();
      if (!bytes) return undefined;
      this.open = { index, bytes, starts: lineStarts(bytes, this.ofRecords) };
    }
    const { bytes, starts } = this.open;
    const own = line - this.firstLines[index];
    if (own + 1 >= starts.length) return undefined;
    const text = decodeBytes(bytes, starts[own], starts[own + 1]);
    return shorten((this.ofRecords ? withoutCodes(text) : text).trimEnd());
  }
}

export const shorten = (text: string): string => (text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}…` : text);
