// Spans as the rows of a table, so that atoms and terms mean on them what they mean on a log.
import { wordOfTable, type CodedColumn, type Measure, type Word } from '@tensekit/models';
import { ZERO } from '@tensekit/syntax';
import { describeSpan, formatTimeColumn } from './describe';
import { TIME_COLUMNS, type SpanTable, type SpanTimes, type Ticks } from './spans';

function durations({ start, end }: SpanTimes): Ticks {
  if ('subarray' in end) return end.map((ticks, span) => ticks - (start[span] as number));
  return end.map((ticks, span) => ticks - (start[span] as bigint));
}

function measureOf(times: SpanTimes, name: string): Measure {
  const { origin, ticksPerUnit, calendar } = times;
  if (name === 'duration') return { type: 'duration', ticks: durations(times), ticksPerUnit, origin: ZERO };
  return {
    type: calendar ? 'instant' : 'time',
    ticks: name === 'start' ? times.start : times.end,
    ticksPerUnit,
    origin,
  };
}

/** The keys of the names that spans have. */
export const nameKeysOf = (spans: SpanTable): number[] => [...new Set(spans.column('name'))].filter(Boolean);

function whereKey(keys: Int32Array | undefined, wanted: (key: number) => boolean): Uint8Array | undefined {
  const truth = new Uint8Array(keys?.length ?? 0);
  if (keys) for (let span = 0; span < keys.length; span++) if (keys[span] && wanted(keys[span])) truth[span] = 1;
  return truth;
}

/** Where an attribute is true, if it holds nothing but `true` and `false`. */
function whereTrue(spans: SpanTable, name: string): Uint8Array | undefined {
  const keys = spans.column(name);
  const [yes, no] = ['true', 'false'].map((text) => spans.lexicon.keyOf(text));
  return keys?.every((key) => !key || key === yes || key === no) ? whereKey(keys, (key) => key === yes) : undefined;
}

/** An atom holds at the spans of that name, and where a Boolean column of that name is true. */
function labelOf(spans: SpanTable, name: string): Uint8Array | undefined {
  const key = spans.lexicon.keyOf(name);
  const names = spans.column('name');
  const named = key && names?.includes(key) ? whereKey(names, (each) => each === key) : undefined;
  const flagged = ['id', 'parent', 'trace', 'name', 'service', 'kind'].includes(name)
    ? undefined
    : whereTrue(spans, name);
  return named && flagged ? named.map((bit, span) => bit | flagged[span]) : (named ?? flagged);
}

function cached<T>(compute: (name: string) => T): (name: string) => T {
  const known = new Map<string, T>();
  return (name) => (known.has(name) ? known : known.set(name, compute(name))).get(name) as T;
}

export function rowsOf(spans: SpanTable, partial: boolean): Word {
  const { length, lexicon, times } = spans;
  function column(name: string): CodedColumn | undefined {
    if (!TIME_COLUMNS.includes(name)) {
      const codes = spans.column(name);
      return codes && { name, codes };
    }
    let codes: Int32Array | undefined;
    return {
      name,
      measure: measureOf(times, name),
      get codes(): Int32Array {
        return (codes ??= new Int32Array(length).map((_, span) =>
          lexicon.internText(formatTimeColumn(times, name, span)),
        ));
      },
    };
  }
  return wordOfTable({
    length,
    lexicon,
    partial,
    // Rows are in no order of time, so they all get one. It carries the unit.
    times: { ...times, ticks: new Int32Array(length) },
    column: cached(column),
    columnNames: () => spans.columnNames(),
    label: cached((name) => labelOf(spans, name)),
    labelNames: () => nameKeysOf(spans).map((key) => lexicon.text(key)),
    row: (span) => span + 1,
    quote: (span) => describeSpan(spans, span),
  });
}
