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

/** Some whole lines, whose starts are found only as far as they are asked for. */
class Stretch {
  private readonly starts = [0];
  private readonly returnsCount: boolean;

  constructor(
    private readonly bytes: Uint8Array,
    ofRecords: boolean,
  ) {
    this.returnsCount = !ofRecords || !bytes.includes(LINE_FEED);
  }

  line(index: number): string | undefined {
    const { bytes, starts } = this;
    for (let at = starts[starts.length - 1]; starts.length <= index + 1 && at < bytes.length;)
      starts.push((at = startOfNextLine(bytes, at, this.returnsCount)));
    return index + 1 < starts.length ? decodeBytes(bytes, starts[index], starts[index + 1]) : undefined;
  }
}

function startOfNextLine(bytes: Uint8Array, at: number, returnsCount: boolean): number {
  for (const { length } = bytes; at < length;) {
    const byte = bytes[at++];
    if (byte <= RETURN && (byte === LINE_FEED || (returnsCount && byte === RETURN && bytes[at] !== LINE_FEED))) break;
  }
  return at;
}

/** The text of the input's lines, for quoting rows. It notes where stretches of lines lie, and finds one on demand. */
export class Lines {
  private readonly firstLines: number[] = [];
  private readonly stretches: (() => Uint8Array | undefined)[] = [];
  private keptBytes = 0;
  private open?: { readonly index: number; readonly stretch: Stretch };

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
      this.open = { index, stretch: new Stretch(bytes, this.ofRecords) };
    }
    const text = this.open.stretch.line(line - this.firstLines[index]);
    if (text === undefined) return undefined;
    return shorten((this.ofRecords ? withoutCodes(text) : text).trimEnd());
  }
}

export const shorten = (text: string): string => (text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}…` : text);
