import type { Options } from '@tensekit/kernel';
import { add, rational, type Rational } from '@tensekit/syntax';
import { settingsOf, type DateOrder } from '../flags';
import { orderShownBy, parseDate, secondsOf, type DateParts, type DateParser } from './calendar';
import { FRACTION_UNIT } from './instants';
import { compileTimeFormat } from './strftime';
import { Zone } from './zone';

const LONGEST_DATE = 100;

/** How a log writes its dates. */
export interface DateHabits {
  readonly formatted?: DateParser;
  readonly order?: DateOrder;
  readonly zone?: Zone;
}

/** A full date, by the log's own format or in a usual spelling; nothing if it could be two different days. */
export function fullDateOf(text: string, { formatted, order }: DateHabits): DateParts | undefined {
  if (text.length > LONGEST_DATE || !/\d/.test(text)) return undefined;
  const own = formatted?.(text);
  if (own?.year !== undefined) return own;
  // A version, such as 1.2.30, is no date.
  if (/^\d+\.\d+\.\d\d$/.test(text)) return undefined;
  const shown = order ?? orderShownBy(text) ?? 'dmy';
  const parts = shown === 'either' ? undefined : parseDate(text, shown);
  return parts?.year === undefined ? undefined : parts;
}

/** The seconds since 1970 of a value that is a date, with or without a time. */
export function instantOf(text: string, habits: DateHabits): Rational | undefined {
  const parts = fullDateOf(text, habits);
  if (!parts) return undefined;
  const [seconds, fraction] = secondsOf(parts);
  const whole = habits.zone && parts.zone === undefined ? habits.zone.instantOf(seconds) : seconds;
  return Number.isNaN(whole) ? undefined : add(rational(whole), rational(fraction, FRACTION_UNIT));
}

/** Reads date-times as logs do under `--time-format`, `--date-order` and `--zone`: as exact seconds since 1970. */
export function instantReader(options: Options): (text: string) => Rational | undefined {
  const { timeFormat, dateOrder, zone } = settingsOf(options);
  const habits = {
    formatted: timeFormat === undefined || timeFormat === '%s' ? undefined : compileTimeFormat(timeFormat),
    order: dateOrder,
    zone: zone === undefined ? undefined : new Zone(zone),
  };
  return (text) => instantOf(text.trim(), habits);
}
