// Zipkin v2: a list of spans, a list of such lists, or either one a line. Times count microseconds since 1970.
import { definePlugin, type Plugin } from '@tensekit/kernel';
import {
  addInstants,
  CALENDAR,
  entriesOf,
  recordOf,
  recordsOf,
  spanFormat,
  textOf,
  timeOf,
  type Instant,
  type SpanCollector,
} from '@tensekit/span-reader';

const MICROSECONDS = 6;
const FIELDS =
  'traceId id parentId name kind timestamp duration debug shared remoteEndpoint annotations tags binaryAnnotations'.split(
    ' ',
  );

/** A span may be written in several records, even in several files. The first to give a time has its way. */
interface Merged {
  readonly span: number;
  start?: Instant;
  duration?: Instant;
}

const mergedIn = new WeakMap<SpanCollector, Map<string, Merged>>();

/** A trace id of 64 bits may come padded to 128. */
const idOf = (value: unknown): string | undefined =>
  textOf(value)
    ?.toLowerCase()
    .replace(/^0{16}(?=.{16}$)/, '');

function firstAnnotation(annotations: unknown, spans: SpanCollector): Instant | undefined {
  const stamps = recordsOf(annotations, '"annotations"', spans).map(({ timestamp }) => Number(timestamp));
  return timeOf(stamps.filter((stamp) => stamp > 0).sort((a, b) => a - b)[0], 'timestamp', MICROSECONDS, spans);
}

function addRecord(value: unknown, spans: SpanCollector, merged: Map<string, Merged>): void {
  const json = recordOf(value, 'a span', spans);
  if (json.binaryAnnotations)
    spans.refuse('this is Zipkin v1, and only v2 is read', 'export the trace through /api/v2');
  const [trace, id, shared] = [idOf(json.traceId), idOf(json.id), json.shared === true];
  const { localEndpoint, remoteEndpoint } = json;
  const attributes = entriesOf(json.tags, '"tags"', spans);
  if (localEndpoint) attributes.push(['localEndpoint', localEndpoint]);
  if (remoteEndpoint) attributes.push(['remoteEndpoint', remoteEndpoint]);
  const record = {
    trace,
    id,
    shared,
    parent: idOf(json.parentId),
    name: textOf(json.name),
    kind: textOf(json.kind),
    service: textOf((localEndpoint as { serviceName?: unknown } | undefined)?.serviceName),
    attributes,
  };
  const start = timeOf(json.timestamp, 'timestamp', MICROSECONDS, spans);
  const duration = timeOf(json.duration, 'duration', MICROSECONDS, spans);
  const key = `${trace} ${id} ${shared}`;
  const earlier = id ? merged.get(key) : undefined;
  if (earlier) spans.amend(earlier.span, record);
  const whole = earlier ?? { span: spans.add(record) };
  whole.start ??= start;
  whole.duration ??= duration;
  merged.set(key, whole);
  const from = whole.start ?? spans.starts.get(whole.span) ?? firstAnnotation(json.annotations, spans);
  spans.amend(whole.span, { start: from, end: from && whole.duration && addInstants(from, whole.duration) });
}

const format = spanFormat({
  id: 'zipkin',
  title: 'Zipkin v2 traces, as spans',
  sign: String.raw`^\s*[[{][^]*"traceId"`,
  scale: CALENDAR,
  recognises({ first }) {
    // An application's log may have these ids too, but it has other fields beside them, or dates for times.
    const isTimed = typeof first.timestamp === 'number' && typeof first.duration === 'number' && 'name' in first;
    const hasNoMore = typeof first.timestamp !== 'string' && Object.keys(first).every((key) => FIELDS.includes(key));
    return 'traceId' in first && 'id' in first && (isTimed || hasNoMore || 'localEndpoint' in first)
      ? 'rows'
      : undefined;
  },
  plan(spans) {
    const merged = mergedIn.get(spans) ?? new Map<string, Merged>();
    mergedIn.set(spans, merged);
    return { take: (value) => addRecord(value, spans, merged) };
  },
});

export const zipkin = (): Plugin => definePlugin({ name: '@tensekit/format-zipkin', formats: [format] });
