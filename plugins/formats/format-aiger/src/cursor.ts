import { decodeText } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';

const NEWLINE = 0x0a;
const SHOWN_CHARACTERS = 200;

/** Reads a file as lines and as binary numbers, and knows where it is. */
export class Cursor {
  /** Of the line last read. */
  line = 0;
  /** Whether that line had its end. */
  isWhole = true;
  private at = 0;
  private text = '';
  private hasPassedBinary = false;

  constructor(
    private readonly name: string,
    private readonly bytes: Uint8Array,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** An error in the line last read, or in an earlier one. */
  fault(message: string, hint?: string, line: number = this.line): InputError {
    const lineText = line === this.line ? this.text.slice(0, SHOWN_CHARACTERS) : undefined;
    // Binary gates may hold any byte, so the lines after them have no number that an editor would agree on.
    const place = this.hasPassedBinary ? ` (before byte ${this.at})` : '';
    const location = { file: this.name, ...(!this.hasPassedBinary && { line, lineText }) };
    return new InputError({ code: 'bad-aiger', message: message + place, hint, location });
  }

  cut(where: string): InputError {
    return this.fault(`the file ends ${where}`, 'it may have been cut short');
  }

  nextLine(): string {
    const { bytes, at } = this;
    const found = bytes.indexOf(NEWLINE, at);
    const end = found < 0 ? bytes.length : found;
    let text = '';
    for (let i = at; i < end && end - at < 64 && bytes[i] < 0x80; i++) text += String.fromCharCode(bytes[i]);
    if (text.length < end - at) text = decodeText(bytes.subarray(at, end));
    this.at = Math.min(end + 1, bytes.length);
    this.line++;
    this.isWhole = found >= 0;
    return (this.text = text.trim());
  }

  rest(): string {
    return decodeText(this.bytes.subarray(this.at));
  }

  /** Seven bits to a byte, the lowest first. Gives -1 at the end of the file. */
  binaryNumber(): number {
    this.hasPassedBinary = true;
    for (let value = 0, weight = 1; this.at < this.bytes.length; weight *= 128) {
      const byte = this.bytes[this.at++];
      if (weight > 2 ** 32) return Infinity;
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
    return -1;
  }
}
