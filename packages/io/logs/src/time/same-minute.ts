import type { DateParts } from './calendar';
import type { TimeParser } from './fast';
import { FRACTION_DIGITS, POWERS_OF_TEN, type Instants } from './instants';

const CLOCK_END = /:(\d\d):(\d\d)(?![:\d])(?:[.,](\d+))?/;

/** Reads a time in any spelling, if it differs only in its seconds from the last that the general reader saw. */
export class SameMinuteParser implements TimeParser {
  private sample = '';
  /** Where the seconds start, and how many decimals they have. */
  private secondsAt = 0;
  private places = 0;
  private minute = 0;

  learn(text: string, { minute, second, decimals }: DateParts, whole: number): void {
    const match = CLOCK_END.exec(text);
    const fits = match && Number(match[1]) === minute && Number(match[2]) === second && match[3] === decimals;
    this.sample = fits && (decimals?.length ?? 0) <= FRACTION_DIGITS ? text : '';
    this.secondsAt = (match?.index ?? 0) + ':mm:'.length;
    this.places = decimals?.length ?? 0;
    this.minute = whole - (second ?? 0);
  }

  parse(bytes: Uint8Array, _: DataView, start: number, end: number, instants: Instants, row: number): boolean {
    const { sample, secondsAt, places } = this;
    if (end - start !== sample.length || !sample) return false;
    for (let at = 0; at < secondsAt; at++) if (bytes[start + at] !== sample.charCodeAt(at)) return false;
    const tens = bytes[start + secondsAt] ^ 0x30;
    const ones = bytes[start + secondsAt + 1] ^ 0x30;
    if (tens > 5 || ones > 9) return false;
    let decimals = 0;
    for (let at = secondsAt + 2; at < sample.length; at++) {
      const byte = bytes[start + at];
      const isDecimal = at > secondsAt + 2 && at <= secondsAt + 2 + places;
      if (isDecimal ? (byte ^ 0x30) > 9 : byte !== sample.charCodeAt(at)) return false;
      if (isDecimal) decimals = decimals * 10 + (byte ^ 0x30);
    }
    instants.whole[row] = this.minute + 10 * tens + ones;
    instants.fraction[row] = decimals * POWERS_OF_TEN[FRACTION_DIGITS - places];
    return true;
  }
}
