import { formatTime, type TimeScale } from '@tensekit/models';
import {
  add,
  divide,
  floor,
  MAX_DIGITS,
  parseRational,
  rational,
  SECONDS_PER_UNIT,
  type Rational,
  type TimeUnit,
} from '@tensekit/syntax';
import type { RowBlock, RowFault } from '../block';
import type { DateOrder, LogSettings } from '../flags';
import { needsDecimalMark, respell, type DecimalMark } from '../numbers';
import {
  clockOf,
  orderShownBy,
  parseDate,
  SECONDS_PER_DAY,
  secondsOf,
  withoutYear,
  type DateParser,
  type DateParts,
} from './calendar';
import { Chronicle, type ChronicleSettings, type ChronicleState } from './chronicle';
import { DecimalParser, IsoParser, readIntegers, type TimeParser, type TimeSpelling } from './fast';
import { FRACTION_DIGITS, Instants } from './instants';
import { SameMinuteParser } from './same-minute';
import { compileTimeFormat } from './strftime';
import { instantOf } from './values';
import { Zone } from './zone';

export type TimeKind = 'number' | 'date' | 'time of day';

/** Unix times from 1973 to 2286 have so many digits in each unit. */
const UNIT_BY_DIGITS: Readonly<Record<number, TimeUnit>> = {
  9: 's',
  10: 's',
  12: 'ms',
  13: 'ms',
  15: 'us',
  16: 'us',
  18: 'ns',
  19: 'ns',
};
const LONGEST_DATE = 100;
const NAMED_ZONE = /\d\s*(?![ap]m\b|utc|gmt)[a-z]{3,5}\b/i;

/** `-`, `.` or `/`; or the letters of a weekday, which may come before a date. */
const isDateSign = (byte: number): boolean => (byte >= 0x2d && byte <= 0x2f) || byte > 0x40;

const badTime = (text: string, problem: string, hint?: string): RowFault => ({
  code: 'bad-time',
  problem: `has the time ${JSON.stringify(text.slice(0, LONGEST_DATE))}, ${problem}`,
  hint,
});

/** What a reader that resumes a stream must know of the times before. It is plain JSON. */
export interface TimeState extends ChronicleState {
  readonly order?: DateOrder;
  readonly unit?: TimeUnit;
}

/** Reads the time column of each block. The first time that it can read fixes the kind of all. */
export class TimeReader {
  readonly instants = new Instants();
  kind?: TimeKind;
  /** The first time, as written. */
  first = '';
  /** Numbers too long for a double are kept divided by ten to this power. */
  shift = 0;
  /** The unit of numeric times, if a flag gives it or their size shows it. */
  unit?: TimeUnit;
  order?: DateOrder;
  /** Reads the common spelling of this kind of time, if there is one. */
  parser?: TimeParser;
  /** Reads the spellings that the format of the log knows besides the usual ones. It is asked first. */
  custom?: DateParser;
  readonly formatted?: DateParser;
  readonly zone?: Zone;
  readonly chronicle: Chronicle;
  private readonly sameMinute = new SameMinuteParser();

  constructor(
    private readonly settings: LogSettings,
    private readonly mark: DecimalMark,
    course: Omit<ChronicleSettings, 'zone' | 'year'>,
  ) {
    const { timeFormat, timeUnit, dateOrder, zone, year } = settings;
    this.zone = zone === undefined ? undefined : new Zone(zone);
    this.chronicle = new Chronicle({ ...course, zone: this.zone, year });
    if (timeFormat !== undefined && timeFormat !== '%s') this.formatted = compileTimeFormat(timeFormat);
    this.unit = timeUnit ?? (timeFormat === '%s' ? 's' : undefined);
    this.order = dateOrder;
  }

  get scale(): TimeScale {
    return {
      calendar: this.kind === 'date',
      unitSeconds: SECONDS_PER_UNIT[(this.kind === 'number' && this.unit) || 's'],
    };
  }

  /** Whether the dates have no year, and no flag gives one. */
  get assumesYear(): boolean {
    return this.chronicle.yearless && this.settings.year === undefined;
  }

  /** Whether the text is a date, perhaps one whose order of day and month is still open. */
  isDate(text: string): boolean {
    return this.partsOf(text)?.day !== undefined;
  }

  /** The seconds since 1970 of a value, or of a formula's constant, that is a date. */
  instantOf(text: string): Rational | undefined {
    return instantOf(text, this);
  }

  state(): TimeState {
    return { ...this.chronicle.state, order: this.order, unit: this.unit };
  }

  restore({ order, unit, ...state }: TimeState): void {
    this.chronicle.state = state;
    this.order ??= order;
    this.unit ??= unit;
  }

  /** A time for users, with no part that the log does not give. `lag` is what it lacks of its date. */
  show(time: Rational, lag = 0): string {
    const dated = add(time, rational(lag));
    if (this.kind !== 'time of day') return this.assumesYear ? withoutYear(dated) : formatTime(dated, this.scale);
    const days = this.chronicle.state.turned ? floor(time) / BigInt(SECONDS_PER_DAY) : 0n;
    return clockOf(time) + (days ? ` +${days}d` : '');
  }

  /** Learns the order of day and month from the block if it can. Failing that, returns a row that depends on it. */
  findUnclearDate(block: RowBlock, slot: number): number | undefined {
    if (this.order || this.formatted || this.kind === 'number' || this.chronicle.yearless) return undefined;
    const { bytes, spans, count, dropped } = block;
    let unclear: number | undefined;
    for (let row = 0, at = block.base(slot); row < count; row++, at += 2) {
      const mayBeDayFirst = isDateSign(bytes[spans[at] + 1]) || isDateSign(bytes[spans[at] + 2]);
      const shown = dropped[row] || !mayBeDayFirst ? undefined : orderShownBy(block.text(slot, row));
      if (shown === 'either') unclear ??= row;
      else if (shown) return void (this.order = shown);
    }
    return unclear;
  }

  /** Fills `instants`, and drops the rows that have no readable time. */
  read(block: RowBlock, slot: number): void {
    for (let row = 0; (row = this.readCommon(block, block.base(slot), row)) < block.count; row++) {
      if (block.dropped[row]) continue;
      const fault = this.readAny(block.text(slot, row).trim(), row);
      if (fault) block.drop(row, fault);
    }
  }

  /** How the times that `parser` reads are written; `fractions` tells whether any so far had one. */
  spelling(fractions: boolean): TimeSpelling {
    if (this.kind === 'date') return !this.zone && /:\d\d:\d\d(?:\.\d{1,9})?Z?$/.test(this.first) ? 'utc' : 'iso';
    if (this.shift) return 'long';
    return fractions || this.first.includes('.') ? 'decimal' : 'integer';
  }

  /** Returns the first row, from `row` on, that is not in a common spelling. */
  private readCommon(block: RowBlock, base: number, row: number): number {
    const { parser, instants } = this;
    const { bytes, view, spans, count } = block;
    if (this.kind === 'number' && !this.shift) row = readIntegers(block, base, row, instants);
    for (; row < count; row++) {
      const start = spans[base + 2 * row];
      const end = spans[base + 2 * row + 1];
      if (parser?.parse(bytes, view, start, end, instants, row)) continue;
      if (!this.sameMinute.parse(bytes, view, start, end, instants, row)) break;
    }
    return row;
  }

  private readAny(text: string, row: number): RowFault | undefined {
    if (!text) return { code: 'missing-time', problem: 'has no time' };
    const known =
      this.formatted || text.length > LONGEST_DATE || this.kind === 'number' ? undefined : this.custom?.(text);
    if (known) return this.readDate(text, known, row);
    const spelling = respell(text, this.mark);
    const number = this.formatted || (this.kind ?? 'number') !== 'number' ? undefined : parseRational(spelling);
    if (!number) return this.readDate(text, this.partsOf(text), row);
    if (!this.kind) this.startNumbers(spelling);
    this.instants.set(row, divide(number, rational(10 ** this.shift)));
    return undefined;
  }

  private startNumbers(first: string): void {
    const digits = /^[1-9]\d*(?![\de/])/i.exec(first)?.[0].length ?? 0;
    this.kind = 'number';
    this.first = first;
    this.unit ??= UNIT_BY_DIGITS[digits];
    this.shift = digits > FRACTION_DIGITS ? 9 : 0;
    if (this.mark !== 'comma') this.parser = new DecimalParser(this.shift);
  }

  private partsOf(text: string): DateParts | undefined {
    if (text.length > LONGEST_DATE) return undefined;
    return this.formatted ? this.formatted(text) : parseDate(text, this.order ?? 'dmy');
  }

  private readDate(text: string, parts: DateParts | undefined, row: number): RowFault | undefined {
    if (!parts) return this.unreadable(text);
    // A leap year has every date.
    const [plain, fraction] = secondsOf({ ...parts, year: parts.year ?? 1972 });
    if (Number.isNaN(plain)) {
      const hint = this.order && `dates are read in the order ${this.order}; --date-order sets another`;
      return badTime(text, 'and there is no such time', hint);
    }
    const kind = (parts.day ?? parts.month ?? parts.year) === undefined ? 'time of day' : 'date';
    if ((this.kind ??= kind) !== kind) return badTime(text, `a ${kind}, where the rows before it have a ${this.kind}`);
    const whole = this.chronicle.place(parts);
    if (Number.isNaN(whole)) return this.unplaced(text, parts);
    this.first ||= text;
    if (!this.formatted) this.sameMinute.learn(text, parts, whole);
    if (parts.year !== undefined && !this.formatted)
      this.parser ??= new IsoParser(this.zone && this.chronicle.inZone.bind(this.chronicle));
    this.instants.whole[row] = whole;
    this.instants.fraction[row] = fraction;
    return undefined;
  }

  private unplaced(text: string, { year, month, day }: DateParts): RowFault {
    if (year === undefined && month === 2 && day === 29)
      return badTime(text, 'and its year has no 29 February', '--year gives the year of the first record');
    return badTime(text, `which the clocks of ${this.zone?.name} skip`, 'check that --zone is the zone of the log');
  }

  private unreadable(text: string): RowFault {
    if (this.formatted)
      return badTime(text, `which does not fit the format ${JSON.stringify(this.settings.timeFormat)}`);
    if (/^[\d.]+$/.test(text) && text.length > MAX_DIGITS) return badTime(text, `of more than ${MAX_DIGITS} digits`);
    if (needsDecimalMark(text))
      return badTime(
        text,
        'whose comma may mark decimals or group digits',
        'say which with --decimal comma or --decimal point',
      );
    if (this.kind) return badTime(text, `which is not a ${this.kind} as in the rows before it`);
    if (NAMED_ZONE.test(text))
      return badTime(
        text,
        'whose zone has a name, not an offset',
        'if all rows have that zone, spell it out in --time-format, and give it with --zone',
      );
    return badTime(
      text,
      'which is in no known form',
      'describe it with --time-format, name another column with --time, or use --time none',
    );
  }
}
