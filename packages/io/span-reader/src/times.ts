// Turns the times as read into whole ticks from one origin: doubles while those are exact, and BigInt beyond.
import { membersOf, type SpanTimes, type Traces } from '@tensekit/spans';
import { compareRationals, lcm, MAX_DIGITS, rational } from '@tensekit/syntax';
import { PLAIN_NUMBERS, type SpanCollector } from './collector';
import type { TimeColumn } from './columns';
import type { Flaws } from './flaws';
import { BILLION, rationalOfInstant, type Instant } from './instants';

const EXACT_TICKS = 2 ** 51;
const FINEST_TICKS = 10n ** BigInt(MAX_DIGITS);

function isEarlier(a: Instant, b: Instant): boolean {
  if (a.exact || b.exact) return compareRationals(rationalOfInstant(a), rationalOfInstant(b)) < 0;
  return (a.whole - b.whole || a.nanos - b.nanos) < 0;
}

function earliestStart({ starts }: SpanCollector, members: Int32Array): Instant | undefined {
  let earliest: Instant | undefined;
  for (const span of members) {
    const start = starts.get(span);
    if (start && (!earliest || isEarlier(start, earliest))) earliest = start;
  }
  return earliest;
}

function fillGaps(spans: SpanCollector, traces: Traces, flaws: Flaws): void {
  const { starts, ends, length } = spans;
  const traceStarts = new Map<number, Instant>();
  const startOfTrace = (trace: number): Instant => {
    const start = traceStarts.get(trace) ?? earliestStart(spans, membersOf(traces, trace)) ?? { whole: 0, nanos: 0 };
    traceStarts.set(trace, start);
    return start;
  };
  for (let span = 0; span < length; span++) {
    if (Number.isNaN(starts.whole[span])) {
      flaws.note('no-start', span);
      starts.set(span, ends.get(span) ?? startOfTrace(traces.of[span]));
      ends.set(span, starts.get(span));
    } else if (Number.isNaN(ends.whole[span])) {
      flaws.note('no-end', span);
      ends.set(span, starts.get(span));
    }
  }
}

function smallTicks({ starts, ends, length }: SpanCollector): Omit<SpanTimes, 'calendar' | 'unitSeconds'> | undefined {
  if (starts.exact.size || ends.exact.size) return undefined;
  let [least, most, nanosPerTick] = [Infinity, -Infinity, BILLION];
  for (const { whole, nanos } of [starts, ends]) {
    for (let span = 0; span < length; span++) {
      if (whole[span] < least) least = whole[span];
      if (whole[span] > most) most = whole[span];
      while (nanos[span] % nanosPerTick !== 0) nanosPerTick = (nanosPerTick / 10) | 0;
    }
  }
  const ticksPerUnit = BILLION / nanosPerTick;
  if ((most - least + 1) * ticksPerUnit > EXACT_TICKS) return undefined;
  const [start, end] = [starts, ends].map(({ whole, nanos }) => {
    const ticks = new Float64Array(length);
    for (let span = 0; span < length; span++)
      ticks[span] = (whole[span] - least) * ticksPerUnit + nanos[span] / nanosPerTick;
    return ticks;
  });
  return { start, end, origin: rational(least), ticksPerUnit: BigInt(ticksPerUnit) };
}

function largeTicks(spans: SpanCollector): Omit<SpanTimes, 'calendar' | 'unitSeconds'> {
  let ticksPerUnit = BigInt(BILLION);
  for (const { d } of [...spans.starts.exact.values(), ...spans.ends.exact.values()]) {
    if (ticksPerUnit % d !== 0n) ticksPerUnit = lcm(ticksPerUnit, d);
    if (ticksPerUnit > FINEST_TICKS)
      spans.refuse(`the times have no common denominator of at most ${MAX_DIGITS} digits`);
  }
  const ticksPerNano = ticksPerUnit / BigInt(BILLION);
  spans.run.reserveHeap(64 * spans.length);
  const ticksOf = ({ whole, nanos, exact }: TimeColumn): bigint[] =>
    Array.from({ length: spans.length }, (_, span) => {
      const time = exact.get(span);
      return time
        ? time.n * (ticksPerUnit / time.d)
        : BigInt(whole[span]) * ticksPerUnit + BigInt(nanos[span]) * ticksPerNano;
    });
  return { start: ticksOf(spans.starts), end: ticksOf(spans.ends), origin: rational(0), ticksPerUnit };
}

export function timesOf(spans: SpanCollector, traces: Traces, flaws: Flaws): SpanTimes {
  fillGaps(spans, traces, flaws);
  const ticks = smallTicks(spans) ?? largeTicks(spans);
  const end = ticks.end as unknown as (number | bigint)[];
  for (let span = 0; span < spans.length; span++) {
    if (end[span] >= ticks.start[span]) continue;
    flaws.note('end-before-start', span);
    end[span] = ticks.start[span];
  }
  const { calendar, unitSeconds } = spans.scale ?? PLAIN_NUMBERS;
  return { ...ticks, calendar, unitSeconds };
}
