// Finds the ends of lines, and the signs in them, four bytes at a time.
import type { RowBlock } from '@tensekit/logs';

export const [TAB, LINE_FEED, RETURN, ESCAPE, SPACE, EQUALS] = [0x09, 0x0a, 0x0d, 0x1b, 0x20, 0x3d];

/** Where the `=` signs of some lines are. */
export class Signs {
  places = new Int32Array(64);
  count = 0;
  /** Whether the lines have a carriage return, and whether they have a colour code or a zero byte. */
  hasReturn = false;
  hasCodes = false;

  clear(): void {
    this.count = 0;
    this.hasReturn = this.hasCodes = false;
  }

  /** Notes the signs from `at` up to the next line feed, and returns where that is. */
  noteLine(bytes: Uint8Array, view: DataView, at: number): number {
    for (;;) {
      const word = view.getInt32(at, true);
      const differences = word ^ 0x3d3d3d3d;
      // The lowest mark is that of the first byte that is `=` or below a space.
      const marks = (((word - 0x20202020) | (differences - 0x01010101)) & ~word & 0x80808080) | 0;
      if (marks === 0) {
        at = (at + 4) | 0;
        continue;
      }
      at = (at + ((31 - Math.clz32(marks & -marks)) >> 3)) | 0;
      const byte = bytes[at];
      if (byte === 0x3d) {
        if (this.count === this.places.length) this.grow();
        this.places[this.count++] = at;
      } else if (byte === 0x0a) return at;
      else if (byte === 0x0d) this.hasReturn = true;
      else if (byte === 0x1b || byte === 0) this.hasCodes = true;
      at = (at + 1) | 0;
    }
  }

  private grow(): void {
    const places = new Int32Array(4 * this.count);
    places.set(this.places);
    this.places = places;
  }
}

function endOfCode(bytes: Uint8Array, escape: number): number {
  const isSequence = bytes[escape + 1] === 0x5b;
  const lastInner = isSequence ? 0x3f : 0x2f;
  let at = escape + (isSequence ? 2 : 1);
  while (bytes[at] >= SPACE && bytes[at] <= lastInner) at++;
  return bytes[at] > lastInner && bytes[at] < 0x7f ? at + 1 : at;
}

/** Takes the colour codes and zero bytes out of whole lines. Carriage returns pad them, so no line moves. */
export function removeCodes(bytes: Uint8Array, from: number, end: number): void {
  for (let [read, written] = [from, from]; read <= end;) {
    const byte = bytes[read];
    if (byte === LINE_FEED || read === end) {
      bytes.fill(RETURN, written, read);
      written = ++read;
    } else if (byte === ESCAPE) read = endOfCode(bytes, read);
    else if (byte === 0) read++;
    else bytes[written++] = bytes[read++];
  }
}

/** Just past the last line feed. */
export const endOfWholeLines = ({ bytes, inputEnd }: RowBlock, from: number): number =>
  inputEnd > from ? Math.max(from, bytes.lastIndexOf(LINE_FEED, inputEnd - 1) + 1) : from;

/** The end of the bytes without the blanks that they end in. */
export function trimmedEnd(bytes: Uint8Array, start: number, end: number): number {
  while (end > start && bytes[end - 1] <= SPACE) end--;
  return end;
}
