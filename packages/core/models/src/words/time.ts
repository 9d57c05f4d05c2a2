import {
  add,
  divide,
  floor,
  formatRational,
  InputError,
  lcm,
  MAX_DIGITS,
  multiply,
  ONE,
  rational,
  SECONDS_PER_UNIT,
  subtract,
  type Duration,
  type Rational,
} from '@tensekit/syntax';
import type { Times, TimeScale } from './word';

/** The scale of words and signals in JSON: plain numbers, which count seconds if a formula names a unit. */
export const PLAIN_SCALE: TimeScale = { unitSeconds: ONE, calendar: false };

const EXACT_TICKS = 2n ** 52n;
const FINEST_TICKS = 10n ** BigInt(MAX_DIGITS);

/** The time of an event, in the input's unit. */
export function timeAt({ origin, ticks, ticksPerUnit }: Times, event: number): Rational {
  return add(origin, rational(ticks[event], ticksPerUnit));
}

/** A formula's constant, in the input's unit. */
export function inInputUnit({ value, unit }: Duration, { unitSeconds }: TimeScale): Rational {
  return unit ? divide(multiply(value, SECONDS_PER_UNIT[unit]), unitSeconds) : value;
}

/** A time as users know it: a date and time in UTC, or an exact number. */
export function formatTime(time: Rational, { calendar }: TimeScale): string {
  const seconds = floor(time);
  const date = new Date(Number(seconds) * 1000);
  if (!calendar || Number.isNaN(date.getTime())) return formatRational(time);
  const whole = date.toISOString().slice(0, -'.000Z'.length);
  const fraction = formatRational(subtract(time, rational(seconds)));
  return fraction.includes('/') ? `${whole}Z + ${fraction}s` : `${whole}${fraction.slice(1)}Z`;
}

const CALENDAR_UNITS = [
  ['d', 86_400n],
  ['h', 3600n],
  ['m', 60n],
] as const;

/** A stretch of time as users know it: between dates such as `4d 21h 40m`, or else an exact number. */
export function formatElapsed(elapsed: Rational, { calendar }: TimeScale): string {
  if (!calendar) return formatRational(elapsed);
  const parts: string[] = [];
  let rest = rational(elapsed.n < 0n ? -elapsed.n : elapsed.n, elapsed.d);
  for (const [unit, seconds] of CALENDAR_UNITS) {
    const count = floor(rest) / seconds;
    if (count) parts.push(`${count}${unit}`);
    rest = subtract(rest, rational(count * seconds));
  }
  if (rest.n || !parts.length) parts.push(`${formatRational(rest)}s`);
  return (elapsed.n < 0n ? '-' : '') + parts.join(' ');
}

/** Times that never decrease, as whole ticks from the first. */
export function timesOf(instants: readonly Rational[]): Times {
  let ticksPerUnit = 1n;
  for (const { d } of instants) {
    if (ticksPerUnit % d !== 0n) ticksPerUnit = lcm(ticksPerUnit, d);
    if (ticksPerUnit > FINEST_TICKS) {
      const message = `the times have no common denominator of at most ${MAX_DIGITS} digits`;
      throw new InputError({ code: 'too-many-digits', message });
    }
  }
  const scaled = ({ n, d }: Rational): bigint => n * (ticksPerUnit / d);
  const first = scaled(instants[0]);
  const ticks = instants.map((instant) => scaled(instant) - first);
  const small = ticks[ticks.length - 1] < EXACT_TICKS;
  return { ...PLAIN_SCALE, origin: instants[0], ticksPerUnit, ticks: small ? Float64Array.from(ticks, Number) : ticks };
}
