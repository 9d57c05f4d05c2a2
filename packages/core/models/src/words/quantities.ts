/** What a value in a column or a formula stands for, where that is more than its text. */
import {
  add,
  divide,
  formatRational,
  multiply,
  ONE,
  parseRational,
  rational,
  SECONDS_PER_UNIT,
  ZERO,
  type Rational,
  type TimeUnit,
} from '@tensekit/syntax';
import { formatElapsed, formatTime } from './time';
import type { Measure, Quantity, ValueScale } from './word';

export const IN_SECONDS: ValueScale = { unitSeconds: ONE };

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const FRACTION = /^[+-]?\d+\/0*[1-9]\d*$/;

export const isNumber = (text: string): boolean => DECIMAL.test(text) || FRACTION.test(text);

/** No duration or date is longer. */
const MAX_LENGTH = 80;
const DURATION_PART = /(\d+(?:\.\d+)?|\.\d+) ?([a-zµμ]+) ?/gy;
const ISO_DURATION = /^P(?=.*\d)(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const CLOCK = /^()(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;
const ISO_DATE =
  /^(\d{4})[-/](\d\d)(?:[-/](\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?)? ?(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?)?)?$/i;

const UNIT_NAMES: readonly (readonly [TimeUnit, RegExp])[] = [
  ['ms', /^(?:ms|msecs?|millis(?:econds?)?)$/],
  ['s', /^(?:s|secs?|seconds?)$/],
  ['m', /^(?:m|mins?|minutes?)$/],
  ['h', /^(?:h|hrs?|hours?)$/],
  ['d', /^(?:d|days?)$/],
  ['us', /^(?:[uµμ]s|usecs?|microseconds?)$/],
  ['ns', /^(?:ns|nsecs?|nanoseconds?)$/],
];

const secondsIn = (digits: string | undefined, unit: TimeUnit): Rational =>
  multiply(parseRational(digits ?? '') ?? ZERO, SECONDS_PER_UNIT[unit]);

/** `850ms`, `1m30s`, `2 min`, `PT1M30S` or `00:01:30`, in seconds. */
function lengthOf(text: string): Rational | undefined {
  const fixed = ISO_DURATION.exec(text) ?? CLOCK.exec(text);
  if (fixed) return (['d', 'h', 'm', 's'] as const).map((unit, i) => secondsIn(fixed[i + 1], unit)).reduce(add);
  let [total, read] = [ZERO, 0];
  for (const [whole, digits, name] of text.matchAll(DURATION_PART)) {
    const unit = UNIT_NAMES.find(([, spellings]) => spellings.test(name))?.[0];
    if (!unit) return undefined;
    total = add(total, secondsIn(digits, unit));
    read += whole.length;
  }
  return read && read === text.length ? total : undefined;
}

function durationOf(text: string): Rational | undefined {
  const length = lengthOf(text.replace(/^[+-]/, ''));
  return length && (text.startsWith('-') ? { n: -length.n, d: length.d } : length);
}

/** In seconds since 1970. What is left out at the end is the first of its kind, and the zone UTC. */
function isoInstantOf(text: string): Rational | undefined {
  const found = ISO_DATE.exec(text);
  if (!found) return undefined;
  const [, year, month, day = '1', hour = '0', minute = '0', second = '0', sign, zoneHours = '0', zoneMinutes = '0'] =
    found;
  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  if (date.getUTCMonth() !== Number(month) - 1 || Number(hour) > 24 || Number(minute) > 59 || parseInt(second) > 60)
    return undefined;
  const offset = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const whole = date.getTime() / 1000 + 60 * (60 * Number(hour) + Number(minute) - offset);
  return add(rational(whole), secondsIn(second.replace(',', '.'), 's'));
}

/** The number, duration or date-time that a text spells, if any. */
export function quantityOf(text: string, scale: ValueScale = IN_SECONDS): Quantity | undefined {
  if (isNumber(text)) {
    const amount = parseRational(text);
    return amount && { type: 'number', amount };
  }
  if (text.length > MAX_LENGTH || !/\d/.test(text)) return undefined;
  const duration = durationOf(text);
  const seconds = duration ?? scale.instantOf?.(text) ?? isoInstantOf(text);
  return seconds && { type: duration ? 'duration' : 'instant', amount: divide(seconds, scale.unitSeconds) };
}

export function quantityAt({ type, origin, ticks, ticksPerUnit }: Measure, event: number): Quantity {
  return { type, amount: add(origin, rational(ticks[event], ticksPerUnit)) };
}

/** A date-time is in no order with a number or a duration. */
export const areComparable = (a: Quantity['type'], b: Quantity['type']): boolean =>
  a === 'time' || b === 'time' || (a === 'instant') === (b === 'instant');

/** A quantity as users know it. A fraction with no short decimal form also gets a rounded one. */
export function formatQuantity({ type, amount }: Quantity, { unitSeconds }: ValueScale = IN_SECONDS): string {
  const calendar = { unitSeconds: ONE, calendar: true };
  if (type === 'instant') return formatTime(multiply(amount, unitSeconds), calendar);
  if (type === 'duration') return formatElapsed(multiply(amount, unitSeconds), calendar);
  const exact = formatRational(amount);
  return exact.includes('/') ? `${exact} (about ${Number(approximately(amount).toPrecision(6))})` : exact;
}

/** A double within a rounding or two of a fraction of any size. */
export function approximately({ n, d }: Rational): number {
  const [top, bottom] = [Number(n), Number(d)];
  if (Number.isFinite(top) && Number.isFinite(bottom)) return top / bottom;
  const shift = Math.max(0, 20 + String(d).length - String(n).length);
  return Number(`${(n * 10n ** BigInt(shift)) / d}e-${shift}`);
}
