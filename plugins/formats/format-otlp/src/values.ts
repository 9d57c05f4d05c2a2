// One span of OTLP, as a value. Beyond the specification, it takes what protobuf's own JSON printers write: names in
// snake case, enums by name, and ids in base64.
import {
  isRecord,
  recordOf,
  recordsOf,
  textOf,
  timeOf,
  type Instant,
  type SpanCollector,
  type SpanRecord,
} from '@tensekit/span-reader';

export const KINDS = ['', 'internal', 'server', 'client', 'producer', 'consumer'];
export const STATUS_ERROR = 2;
const NANOSECONDS = 9;
const YEAR = 365 * 86_400;
const BASE64_ID = /^(?:[\w+/-]{11}=|[\w+/-]{22}==)$/;

function idOf(value: unknown): string | undefined {
  let id = textOf(value) ?? '';
  if (BASE64_ID.test(id)) {
    const bytes = atob(id.replaceAll('-', '+').replaceAll('_', '/'));
    id = [...bytes].map((byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).join('');
  }
  if (/^0*$/.test(id)) return undefined;
  // Zipkin and Jaeger write a trace id of 64 bits without its padding.
  return /^[\da-f]+$/i.test(id) ? id.toLowerCase().replace(/^0{16}(?=.{16}$)/, '') : id;
}

/** An `AnyValue` without its wrapping. */
function plainValue(value: unknown, spans: SpanCollector): unknown {
  if (!isRecord(value)) return value;
  const [kind, content] = Object.entries(value).find(([, field]) => field !== null && field !== undefined) ?? [''];
  if (!isRecord(content)) return content;
  if (kind.startsWith('kvlist')) return Object.fromEntries(attributesOf(content.values, spans));
  return Array.isArray(content.values) ? content.values.map((item) => plainValue(item, spans)) : [];
}

export function attributesOf(list: unknown, spans: SpanCollector): [string, unknown][] {
  return recordsOf(list, '"attributes"', spans).map(({ key, value }) => [textOf(key) ?? '', plainValue(value, spans)]);
}

const kindOf = (kind: unknown): string | undefined =>
  typeof kind === 'number' ? KINDS[kind] : textOf(kind)?.replace(/^SPAN_KIND_(?:UNSPECIFIED)?/, '');

const isZero = (time: Instant | undefined): boolean => time?.whole === 0 && time.nanos === 0;

export function recordOfSpan(value: unknown, spans: SpanCollector): SpanRecord {
  const span = recordOf(value, 'a span', spans);
  const code = isRecord(span.status) && span.status.code;
  const start = timeOf(span.startTimeUnixNano ?? span.start_time_unix_nano, 'startTimeUnixNano', NANOSECONDS, spans);
  const end = timeOf(span.endTimeUnixNano ?? span.end_time_unix_nano, 'endTimeUnixNano', NANOSECONDS, spans);
  return {
    trace: idOf(span.traceId ?? span.trace_id),
    id: idOf(span.spanId ?? span.span_id),
    parent: idOf(span.parentSpanId ?? span.parent_span_id),
    name: textOf(span.name),
    kind: kindOf(span.kind),
    error: code === STATUS_ERROR || code === 'STATUS_CODE_ERROR',
    // Protobuf writes a missing time as 0, but a trace with a clock of its own may well start there.
    start: isZero(start) && end && end.whole > YEAR ? undefined : start,
    end: isZero(end) && !isZero(start) ? undefined : end,
    attributes: attributesOf(span.attributes, spans),
  };
}

export const serviceIn = (resource: readonly (readonly [string, unknown])[]): string | undefined =>
  textOf(resource.find(([name]) => name === 'service.name')?.[1]);
