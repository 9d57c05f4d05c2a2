// The common spellings of times, read straight from the bytes. What these cannot read goes to the general reader.
import type { RowBlock } from '../block';
import { daysSinceEpoch, SECONDS_PER_DAY } from './calendar';
import { FRACTION_DIGITS, POWERS_OF_TEN, type Instants } from './instants';

const [SPACE, PLUS, COMMA, MINUS, POINT, ZERO, COLON, LETTER_T, LETTER_Z] = [...' +,-.0:TZ'].map((sign) =>
  sign.charCodeAt(0),
);

/** `long` numbers have more digits than a double holds; `utc` is `iso` without an offset. */
export type TimeSpelling = 'integer' | 'decimal' | 'long' | 'iso' | 'utc';

export interface TimeParser {
  /** Puts the time that the bytes spell at `row` of the instants, if it can. */
  parse(bytes: Uint8Array, view: DataView, start: number, end: number, instants: Instants, row: number): boolean;
}

/** The number that the bytes spell, or `NaN` if one is no digit. */
function digits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** Four digits, one in each byte, the first lowest. */
function valueOfGroup(group: number): number {
  const pairs = (Math.imul(group, 10) + (group >>> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff;
}

/** Unsigned whole numbers that a double holds exactly. Returns the first row, from `row` on, that has none. */
export function readIntegers(
  { view, spans, count }: RowBlock,
  base: number,
  row: number,
  { whole, fraction }: Instants,
): number {
  const first = row;
  for (let span = base + 2 * row; row < count; row++, span += 2) {
    let at = spans[span];
    const end = spans[span + 1];
    if ((end - at - 1) >>> 0 >= 15) break;
    // The first group may be short. Shifting it up drops the bytes after it, and pads it with zeros.
    const padding = (at - end) & 3;
    let group = (view.getInt32(at, true) ^ 0x30303030) << (padding << 3);
    let overflow = group | (group + 0x76767676);
    let value = valueOfGroup(group);
    for (at += 4 - padding; at < end; at += 4) {
      group = view.getInt32(at, true) ^ 0x30303030;
      overflow |= group | (group + 0x76767676);
      value = value * 10_000 + valueOfGroup(group);
    }
    if (overflow & 0x80808080) break;
    whole[row] = value;
  }
  fraction.fill(0, first, row);
  return row;
}

/** Unsigned decimals, divided by ten to the power of `shift`. */
export class DecimalParser implements TimeParser {
  constructor(private readonly shift: number) {}

  parse(
    bytes: Uint8Array,
    _: DataView,
    start: number,
    end: number,
    { whole, fraction }: Instants,
    row: number,
  ): boolean {
    const { shift } = this;
    let point = start;
    while (point < end && bytes[point] !== POINT) point++;
    const split = point - shift;
    const places = Math.max(0, end - point - 1);
    if (split <= start || split - start > FRACTION_DIGITS || shift + places > FRACTION_DIGITS) return false;
    whole[row] = digits(bytes, start, split);
    fraction[row] =
      (digits(bytes, split, point) * POWERS_OF_TEN[places] + digits(bytes, point + 1, end)) *
      POWERS_OF_TEN[FRACTION_DIGITS - shift - places];
    return !Number.isNaN(whole[row] + fraction[row]);
  }
}

function offsetAt(bytes: Uint8Array, at: number, end: number): number {
  if (at === end || (bytes[at] === LETTER_Z && at + 1 === end)) return 0;
  const hasColon = end - at === 6 && bytes[at + 3] === COLON;
  if ((!hasColon && end - at !== 5) || (bytes[at] !== PLUS && bytes[at] !== MINUS)) return NaN;
  const hours = digits(bytes, at + 1, at + 3);
  const minutes = digits(bytes, end - 2, end);
  return hours < 24 && minutes < 60 ? (bytes[at] === PLUS ? 60 : -60) * (60 * hours + minutes) : NaN;
}

/** The seconds since 1970 at `2024-01-31T17:41`, or `NaN`. */
export function startOfMinute(bytes: Uint8Array, at: number): number {
  if (bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS || bytes[at + 13] !== COLON) return NaN;
  if (bytes[at + 10] !== LETTER_T && bytes[at + 10] !== SPACE) return NaN;
  const hour = digits(bytes, at + 11, at + 13);
  const minute = digits(bytes, at + 14, at + 16);
  const days = daysSinceEpoch(digits(bytes, at, at + 4), digits(bytes, at + 5, at + 7), digits(bytes, at + 8, at + 10));
  return hour < 24 && minute < 60 ? days * SECONDS_PER_DAY + hour * 3600 + minute * 60 : NaN;
}

/** `2024-01-31T17:41:44.747+02:00`; the decimals and the offset are optional, and the `T` may be a space. */
export class IsoParser implements TimeParser {
  /** The first sixteen bytes of the last time, which most rows repeat, and the time that they spell. */
  private readonly prefix = new Int32Array(4);
  private minute = NaN;

  /** `inZone` gives the instant of each time, where those without an offset are not UTC. */
  constructor(private readonly inZone?: (seconds: number, hasOffset: boolean) => number) {}

  parse(
    bytes: Uint8Array,
    view: DataView,
    start: number,
    end: number,
    { whole, fraction }: Instants,
    row: number,
  ): boolean {
    if (end - start < 19 || bytes[start + 16] !== COLON) return false;
    if (!this.repeatsMinute(view, start)) this.enterMinute(bytes, view, start);
    const tens = bytes[start + 17] ^ ZERO;
    const ones = bytes[start + 18] ^ ZERO;
    let at = start + 19;
    let decimals = 0;
    if (at < end && (bytes[at] === POINT || bytes[at] === COMMA))
      for (at++; at < end && (bytes[at] ^ ZERO) <= 9; at++) decimals = decimals * 10 + (bytes[at] ^ ZERO);
    const places = Math.max(0, at - start - 20);
    const seconds = this.minute + 10 * tens + ones - offsetAt(bytes, at, end);
    if (tens > 5 || ones > 9 || places > FRACTION_DIGITS || Number.isNaN(seconds)) return false;
    whole[row] = this.inZone ? this.inZone(seconds, at < end) : seconds;
    fraction[row] = decimals * POWERS_OF_TEN[FRACTION_DIGITS - places];
    return !Number.isNaN(whole[row]);
  }

  private repeatsMinute(view: DataView, at: number): boolean {
    const { prefix } = this;
    return (
      view.getInt32(at + 12, true) === prefix[3] &&
      view.getInt32(at + 8, true) === prefix[2] &&
      view.getInt32(at + 4, true) === prefix[1] &&
      view.getInt32(at, true) === prefix[0]
    );
  }

  private enterMinute(bytes: Uint8Array, view: DataView, at: number): void {
    for (let k = 0; k < 4; k++) this.prefix[k] = view.getInt32(at + 4 * k, true);
    this.minute = startOfMinute(bytes, at);
  }
}
