import type { Violation } from '@tensekit/kernel';
import { formatTime, type TimeScale } from '@tensekit/models';
import {
  add,
  compareRationals,
  divide,
  formatRational,
  multiply,
  ONE,
  rational,
  SECONDS_PER_UNIT,
  type Rational,
} from '@tensekit/syntax';
import type { SpanTable, SpanTimes } from './spans';

const UNITS = ['s', 'ms', 'us', 'ns'] as const;

/** A number of ticks, in the input's unit. */
export const lengthOf = ({ ticksPerUnit }: SpanTimes, ticks: number | bigint): Rational =>
  rational(ticks, ticksPerUnit);

export const startOf = (times: SpanTimes, span: number): Rational =>
  add(times.origin, lengthOf(times, times.start[span]));
export const endOf = (times: SpanTimes, span: number): Rational => add(times.origin, lengthOf(times, times.end[span]));
export const durationOf = (times: SpanTimes, span: number): Rational =>
  lengthOf(times, BigInt(times.end[span]) - BigInt(times.start[span]));

/** A stretch of time, exactly: such as `3.5ms`, or a bare number where the input's times are plain numbers. */
export function formatLength(length: Rational, { calendar, unitSeconds }: TimeScale): string {
  if (length.n === 0n || (!calendar && compareRationals(unitSeconds, ONE) === 0)) return formatRational(length);
  const seconds = multiply(length, unitSeconds);
  const size = rational(seconds.n < 0n ? -seconds.n : seconds.n, seconds.d);
  const unit = UNITS.find((each) => compareRationals(size, SECONDS_PER_UNIT[each]) >= 0) ?? 'ns';
  return formatRational(divide(seconds, SECONDS_PER_UNIT[unit])) + unit;
}

/** A span in a few words, such as `"save" (span 7)`. */
export function labelOf(spans: Pick<SpanTable, 'text'>, span: number): string {
  const name = spans.text('name', span);
  return name === undefined ? `span ${span + 1}` : `${JSON.stringify(name)} (span ${span + 1})`;
}

/** Where a span stands in the input, and what it is. */
export function describeSpan(spans: SpanTable, span: number): Violation {
  const { times, traces } = spans;
  const [name, service, id] = ['name', 'service', 'id'].map((column) => spans.text(column, span));
  const { file, line } = spans.place(span);
  const trace = traces.id(traces.of[span]);
  const facts = [
    (name === undefined ? 'no name' : JSON.stringify(name)) + (service ? ` in ${service}` : ''),
    `lasts ${formatLength(durationOf(times, span), times)}`,
    id && `id ${id}`,
  ];
  return {
    row: span + 1,
    ...(line && { line }),
    ...(file && { file }),
    ...(trace && { case: trace }),
    time: formatTime(startOf(times, span), times),
    text: facts.filter(Boolean).join(', '),
  };
}

/** The text of a span's `start`, `end` or `duration`. */
export function formatTimeColumn(times: SpanTimes, column: string, span: number): string {
  if (column === 'duration') return formatLength(durationOf(times, span), times);
  return formatTime((column === 'start' ? startOf : endOf)(times, span), times);
}
