import { Dictionary } from './dictionary';
import { decodeBytes } from './encoding';

/** `comma-if-any` suits files with semicolons, which hold `30,5` as often as `30.5`. */
export type DecimalMark = 'point' | 'comma' | 'comma-if-any' | 'unknown';

const GROUPED_BY_COMMAS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const GROUPED_BY_POINTS = /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;
const GROUPED_BY_SPACES = /^[+-]?[1-9]\d{0,2}(?:(?:[\u00a0\u202f]\d{3})+(?:[.,]\d+)?|(?: \d{3})+,\d+)$/;
const WITH_DECIMAL_COMMA = /^[+-]?\d+,\d+(?:[eE][+-]?\d+)?$/;

/** A number as formulas spell it. Any other text stays as it is. */
export function respell(text: string, mark: DecimalMark): string {
  if (GROUPED_BY_SPACES.test(text)) return text.replace(/\s/g, '').replace(',', '.');
  if (mark === 'point') return GROUPED_BY_COMMAS.test(text) ? text.replaceAll(',', '') : text;
  if (mark === 'unknown' || (mark === 'comma-if-any' && !text.includes(','))) return text;
  if (WITH_DECIMAL_COMMA.test(text)) return text.replace(',', '.');
  return GROUPED_BY_POINTS.test(text) ? text.replaceAll('.', '').replace(',', '.') : text;
}

/** Whether the text is a number under some choice of `--decimal`, but not as it stands. */
export const needsDecimalMark = (text: string): boolean =>
  text.includes(',') &&
  [WITH_DECIMAL_COMMA, GROUPED_BY_COMMAS, GROUPED_BY_POINTS].some((pattern) => pattern.test(text));

const COMMA = 0x2c;
const POINT = 0x2e;
const NINE = 0x39;

/** The values of a log, with numbers in one spelling. */
export class Values extends Dictionary {
  /** The keys of values such as `1,234` or, among decimal commas, `1.234`, which may be read in two ways. */
  private readonly doubtful = new Set<number>();
  private readonly grouped: number[] = [];
  private sawDecimalComma = false;
  private respelling = false;

  constructor(
    private readonly mark: DecimalMark,
    onForeignBytes: (text: string) => void,
  ) {
    super(onForeignBytes);
    this.takesPlainBytes = mark === 'point' || mark === 'unknown';
  }

  override keyOf(text: string): number | undefined {
    return super.keyOf(this.mark === 'comma' && !text.includes(',') ? text : respell(text, this.mark));
  }

  doubtfulKeys(): ReadonlySet<number> {
    if (this.sawDecimalComma) for (const key of this.grouped.splice(0)) this.doubtful.add(key);
    return this.doubtful;
  }

  override intern(bytes: Uint8Array, start: number, end: number): number {
    // A point may mean one thing in the input and another in a value that was respelt, so this cannot wait for a miss.
    if (this.mark !== 'comma' || !this.looksPunctuated(bytes, start, end)) return super.intern(bytes, start, end);
    return this.internRespelt(respell(decodeBytes(bytes, start, end), this.mark));
  }

  protected override admit(bytes: Uint8Array, start: number, end: number): number | undefined {
    if (this.respelling) return undefined;
    const foreign = super.admit(bytes, start, end);
    if (foreign !== undefined || !this.looksPunctuated(bytes, start, end)) return foreign;
    const text = decodeBytes(bytes, start, end);
    const respelt = respell(text, this.mark);
    this.sawDecimalComma ||= respelt !== text;
    if (respelt !== text) return this.internRespelt(respelt);
    if (needsDecimalMark(text)) this.doubtful.add(this.size);
    else if (this.mark === 'comma-if-any' && GROUPED_BY_POINTS.test(text)) this.grouped.push(this.size);
    return undefined;
  }

  private internRespelt(text: string): number {
    this.respelling = true;
    const key = this.internText(text);
    this.respelling = false;
    return key;
  }

  private looksPunctuated(bytes: Uint8Array, start: number, end: number): boolean {
    if (bytes[start] > NINE) return false;
    const pointMatters = this.mark === 'comma' || this.mark === 'comma-if-any';
    for (let at = start; at < end; at++)
      if (bytes[at] === COMMA || bytes[at] >= 0x80 || (pointMatters && bytes[at] === POINT)) return true;
    return false;
  }
}
