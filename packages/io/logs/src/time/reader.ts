import type { TimeScale } from '@tensekit/models';
import { divide, MAX_DIGITS, parseRational, rational, SECONDS_PER_UNIT, type TimeUnit } from '@tensekit/syntax';
import type { RowBlock, RowFault } from '../block';
import type { DateOrder, LogSettings } from '../flags';
import { needsDecimalMark, respell, type DecimalMark } from '../numbers';
import { orderShownBy, parseDate, secondsOf, type DateParts } from './calendar';
import { DecimalParser, IsoParser, readIntegers, type TimeParser, type TimeSpelling } from './fast';
import { FRACTION_DIGITS, Instants } from './instants';
import { compileTimeFormat } from './strftime';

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

const badTime = (text: string, problem: string, hint?: string): RowFault => ({
  code: 'bad-time',
  problem: `has the time ${JSON.stringify(text.slice(0, LONGEST_DATE))}, ${problem}`,
  hint,
});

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
  private readonly formatted?: (text: string) => DateParts | undefined;

  constructor(
    private readonly settings: LogSettings,
    private readonly mark: DecimalMark,
  ) {
    const { timeFormat, timeUnit, dateOrder } = settings;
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

  /** Learns the order of day and month from the block if it can. Failing that, returns a row that depends on it. */
  findUnclearDate(block: RowBlock, slot: number): number | undefined {
    if (this.order || this.formatted || this.kind === 'number') return undefined;
    const { bytes, spans, count, dropped } = block;
    let unclear: number | undefined;
    for (let row = 0, at = block.base(slot); row < count; row++, at += 2) {
      const yearFirst = bytes[spans[at] + 4] === 0x2d && bytes[spans[at] + 7] === 0x2d;
      const shown = dropped[row] || yearFirst ? undefined : orderShownBy(block.text(slot, row));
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
    if (this.kind === 'date') return 'iso';
    if (this.shift) return 'long';
    return fractions || this.first.includes('.') ? 'decimal' : 'integer';
  }

  /** Returns the first row, from `row` on, that is not in a common spelling. */
  private readCommon(block: RowBlock, base: number, row: number): number {
    const { parser, instants } = this;
    const { bytes, view, spans, count } = block;
    if (this.kind === 'number' && !this.shift) row = readIntegers(block, base, row, instants);
    if (!parser) return row;
    while (row < count && parser.parse(bytes, view, spans[base + 2 * row], spans[base + 2 * row + 1], instants, row))
      row++;
    return row;
  }

  private readAny(text: string, row: number): RowFault | undefined {
    if (!text) return { code: 'missing-time', problem: 'has no time' };
    const spelling = respell(text, this.mark);
    const number = this.formatted || (this.kind ?? 'number') !== 'number' ? undefined : parseRational(spelling);
    if (!number) return this.readDate(text, row);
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

  private readDate(text: string, row: number): RowFault | undefined {
    const parts =
      text.length > LONGEST_DATE
        ? undefined
        : this.formatted
          ? this.formatted(text)
          : parseDate(text, this.order ?? 'dmy');
    if (!parts) return this.unreadable(text);
    const [whole, fraction] = secondsOf(parts);
    if (Number.isNaN(whole))
      return badTime(
        text,
        'and there is no such time',
        this.order && `dates are read in the order ${this.order}; --date-order sets another`,
      );
    const kind = (parts.day ?? parts.month ?? parts.year) === undefined ? 'time of day' : 'date';
    if ((this.kind ??= kind) !== kind) return badTime(text, `a ${kind}, where the rows before it have a ${this.kind}`);
    this.first ||= text;
    if (kind === 'date' && !this.formatted) this.parser ??= new IsoParser();
    this.instants.whole[row] = whole;
    this.instants.fraction[row] = fraction;
    return undefined;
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
        'if all rows have that zone, spell it out in --time-format',
      );
    return badTime(
      text,
      'which is in no known form',
      'describe it with --time-format, name another column with --time, or use --time none',
    );
  }
}
