import { formatTime } from '@tensekit/models';
import { ONE, type Rational } from '@tensekit/syntax';
import type { DateOrder } from '../flags';
import { FRACTION_DIGITS } from './instants';

/** A date and time as written. One without a `day` is a time of day. */
export interface DateParts {
  year?: number;
  month?: number;
  day?: number;
  hour?: number;
  minute?: number;
  second?: number;
  /** The digits after the decimal mark. */
  decimals?: string;
  /** `am` or `pm`. */
  half?: string;
  /** `Z`, `+02:00` and the like. */
  zone?: string;
}

export type DateParser = (text: string) => DateParts | undefined;

export const SECONDS_PER_DAY = 86_400;
const MONTHS = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** From 1; 0 for what is no English month. */
export const monthNamed = (name: string): number =>
  MONTHS.findIndex((month) => name.length >= 3 && month.startsWith(name.toLowerCase())) + 1;

/** Two digits stand for 1969 to 2068, as in POSIX. */
export const fullYear = (digits: string): number =>
  Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 69 ? 2000 : 1900);

export const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** The days since 1970 in the Gregorian calendar; `NaN` if there is no such date. */
export function daysSinceEpoch(year: number, month: number, day: number): number {
  const leap = isLeapYear(year);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= DAYS_IN_MONTH[month - 1] + (leap && month === 2 ? 1 : 0)))
    return NaN;
  // Years that start in March have their leap day last.
  const years = month > 2 ? year : year - 1;
  const daysIntoYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return (
    365 * years + Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400) + daysIntoYear - 719_468
  );
}

/** `NaN` for what is no offset. */
export function offsetSeconds(zone: string): number {
  if (/^(?:z|utc|gmt)?$/i.test(zone)) return 0;
  const [, sign, hours, minutes = '0'] = /^(?:utc|gmt)?([+-])(\d\d?)(?::?([0-5]\d))?$/i.exec(zone) ?? [];
  return Number(hours) < 24 ? (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes)) : NaN;
}

/** The seconds since 1970, or since midnight, and their fraction as `Instants` keep it; `NaN` for no real time. */
export function secondsOf(parts: DateParts): readonly [number, number] {
  const { year = 1970, month = 1, day = 1, hour = 0, minute = 0, second = 0, half, zone = '' } = parts;
  const decimals = (parts.decimals ?? '').replace(/0+$/, '');
  const endOfDay = hour === 24 && !minute && !second && !decimals;
  const valid =
    (half ? hour <= 12 : hour < 24 || endOfDay) && minute < 60 && second <= 60 && decimals.length <= FRACTION_DIGITS;
  const hours = half ? (hour % 12) + (/^p/i.test(half) ? 12 : 0) : hour;
  const seconds =
    daysSinceEpoch(year, month, day) * SECONDS_PER_DAY + hours * 3600 + minute * 60 + second - offsetSeconds(zone);
  return [valid ? seconds : NaN, Number(decimals.padEnd(FRACTION_DIGITS, '0'))];
}

const CLOCK =
  /(?:^|[\sT_:,]+|\sat\s)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([ap]\.?m\.?)?\s*(z|(?:utc|gmt)?[+-]\d\d?:?(?:\d\d)?|utc|gmt)?(?:(?<=\d)\s*(?:\[[\w/+-]+\]|\([\w ]+\)|(?<=[+-]\d{4} )[a-z]{3,5}))?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)?(?:[.,](\d+))?(Z|[+-][\d:]+)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const NUMERIC_DATE = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]([a-z]+)\.?,?[-/ ](\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]+)\.?[-/ ]+(\d\d?)(?:st|nd|rd|th)?,?[-/ ](\d{4})$/i;
const WITHOUT_YEAR = /^([a-z]{3,9}) +(\d\d?)$/i;
const YEAR_AFTER_CLOCK = /^([a-z]{3} +\d\d?) (\d\d:.+) (\d{4})$/i;

/**
 * What a date such as `13/02/2024` shows of the order of day and month: the order; `either` if it could be two
 * different days; nothing if the order does not matter. Dates with points always have the day first.
 */
export function orderShownBy(text: string): DateOrder | 'either' | undefined {
  const match = NUMERIC_DATE.exec(text.replace(WEEKDAY, ''));
  if (!match) return undefined;
  const [, first, separator, second, last] = match;
  if (separator === '.') return Number(second) > 12 ? 'mdy' : 'dmy';
  if (Number(second) > 12 && Number(first) <= 12) return 'mdy';
  if (last.length === 2) return 'either';
  return Number(first) > 12 ? 'dmy' : Number(first) === Number(second) ? undefined : 'either';
}

function dateOf(text: string, order: DateOrder): DateParts | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match) return { year: Number(match[1]), month: Number(match[2]), day: Number(match[3]) };
  if ((match = NUMERIC_DATE.exec(text)) && match[0] === text) {
    const numbers = [match[1], match[3], match[4]];
    const [year, month, day] = [...'ymd'].map((part) => numbers[order.indexOf(part)]);
    return { year: fullYear(year), month: Number(month), day: Number(day) };
  }
  if ((match = DAY_THEN_NAME.exec(text)))
    return { year: fullYear(match[3]), month: monthNamed(match[2]), day: Number(match[1]) };
  if ((match = WITHOUT_YEAR.exec(text)) && monthNamed(match[1]))
    return { month: monthNamed(match[1]), day: Number(match[2]) };
  match = NAME_THEN_DAY.exec(text);
  return match ? { year: Number(match[3]), month: monthNamed(match[1]), day: Number(match[2]) } : undefined;
}

/** Reads the usual spellings of a date, a time of day, or both. */
export function parseDate(written: string, order: DateOrder): DateParts | undefined {
  const text = written
    .replace(WEEKDAY, '')
    .replace(YEAR_AFTER_CLOCK, '$1 $3 $2')
    .replace(
      COMPACT,
      (_, y, m, d, h, min, s = '00', f = '0', zone = '') => `${y}-${m}-${d} ${h}:${min}:${s}.${f}${zone}`,
    );
  const clock = CLOCK.exec(text);
  if (!clock) return dateOf(text, order);
  const [, hour, minute, second = '0', decimals, half, zone] = clock;
  const date = clock.index ? dateOf(text.slice(0, clock.index), order) : {};
  return (
    date &&
    Object.assign(date, { hour: Number(hour), minute: Number(minute), second: Number(second), decimals, half, zone })
  );
}

const UNIX_TIME = /^(\d{9,10})(?:\.(\d+)|(\d{3}|\d{6}|\d{9}))?$/;

/** A Unix time in seconds, ms, us or ns, as a date. */
export function parseUnixTime(text: string): DateParts | undefined {
  const [, seconds, decimals, finer] = UNIX_TIME.exec(text) ?? [];
  if (!seconds) return undefined;
  const date = new Date(Number(seconds) * 1000);
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  const [hour, minute, second] = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  return { year, month, day, hour, minute, second, decimals: decimals ?? finer, zone: 'Z' };
}

/** A date whose year is only assumed, as syslog writes it. */
export function withoutYear(time: Rational): string {
  const [, month, day, clock] =
    /-(\d\d)-(\d\d)T([^Z]*)/.exec(formatTime(time, { unitSeconds: ONE, calendar: true })) ?? [];
  const name = MONTHS[Number(month) - 1];
  return `${name[0].toUpperCase()}${name.slice(1, 3)} ${Number(day)} ${clock}`;
}

/** Seconds since midnight as a time of day. */
export const clockOf = (time: Rational): string =>
  formatTime(time, { unitSeconds: ONE, calendar: true }).replace(/^.*T|Z/g, '');
