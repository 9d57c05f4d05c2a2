import { formatTime, type Breach, type Segment, type Times, type TimeScale, type Word } from '@tensekit/models';
import { compareRationals, InputError, type Rational } from '@tensekit/syntax';

/** In dense time, the evidence against `G φ` may name an instant at which `φ` fails. */
export interface TimedBreach extends Breach {
  readonly instant?: Rational;
}

/** The times of a word that is to be read in dense time. */
export function timesFor({ times }: Word): Times {
  if (times) return times;
  throw new InputError({ code: 'no-times', message: 'the continuous semantics needs times, and the input has none' });
}

/** Such as `at 2` or `during [2,3.5)`. */
export function describeSpan({ from, fromOpen, to, toOpen }: Segment, scale: TimeScale): string {
  const [start, end] = [formatTime(from, scale), formatTime(to, scale)];
  if (compareRationals(from, to) === 0) return `at ${start}`;
  return `during ${fromOpen ? '(' : '['}${start}, ${end}${toOpen ? ')' : ']'}`;
}
