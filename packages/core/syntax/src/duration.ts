import { formatRational, rational, type Rational } from './rational';

export type TimeUnit = 'ns' | 'us' | 'ms' | 's' | 'm' | 'h' | 'd';

export const SECONDS_PER_UNIT: Readonly<Record<TimeUnit, Rational>> = {
  ns: rational(1, 1e9),
  us: rational(1, 1e6),
  ms: rational(1, 1e3),
  s: rational(1),
  m: rational(60),
  h: rational(3600),
  d: rational(86400),
};

/** A time constant as it was written. Without a unit it is in the input's own. */
export interface Duration {
  readonly value: Rational;
  readonly unit?: TimeUnit;
}

/** The distances that a timed operator admits. Without `upper` it reaches to infinity. */
export interface Bound {
  readonly lower: Duration;
  readonly lowerOpen: boolean;
  readonly upper?: Duration;
  readonly upperOpen: boolean;
}

export function formatDuration({ value, unit }: Duration): string {
  return formatRational(value) + (unit ?? '');
}

export function formatBound({ lower, lowerOpen, upper, upperOpen }: Bound): string {
  const end = upper ? formatDuration(upper) + (upperOpen ? ')' : ']') : 'inf)';
  return `${lowerOpen ? '(' : '['}${formatDuration(lower)},${end}`;
}
