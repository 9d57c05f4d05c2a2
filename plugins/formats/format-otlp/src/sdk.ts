// The finished spans of OpenTelemetry's JavaScript SDK, in its versions 1 and 2.
import type { Format } from '@tensekit/kernel';
import {
  CALENDAR,
  collectorFor,
  isRecord,
  modelOf,
  refusePointLogics,
  type Instant,
  type SpanRecord,
  addInstants,
} from '@tensekit/span-reader';
import { KINDS, serviceIn, STATUS_ERROR } from './values';

type HrTime = readonly [seconds: number, nanos: number];

interface ReadableSpan {
  readonly name: string;
  /** One less than in OTLP. */
  readonly kind: number;
  spanContext(): { readonly traceId: string; readonly spanId: string };
  readonly parentSpanContext?: { readonly spanId: string };
  readonly parentSpanId?: string;
  readonly startTime: HrTime;
  readonly endTime: HrTime;
  readonly ended?: boolean;
  readonly status?: { readonly code: number };
  readonly attributes?: object;
  readonly resource?: { readonly attributes?: object };
}

const isReadable = (value: unknown): value is ReadableSpan =>
  isRecord(value) && typeof value.spanContext === 'function' && Array.isArray(value.startTime);

const instantOf = ([whole, nanos]: HrTime): Instant =>
  addInstants({ whole, nanos: 0 }, { whole: 0, nanos: Math.round(nanos) });

function recordOf(span: ReadableSpan): SpanRecord {
  const { traceId, spanId } = span.spanContext();
  const resource = Object.entries(span.resource?.attributes ?? {});
  return {
    trace: traceId,
    id: spanId,
    parent: span.parentSpanContext?.spanId ?? span.parentSpanId,
    name: span.name,
    kind: KINDS[span.kind + 1],
    service: serviceIn(resource),
    error: span.status?.code === STATUS_ERROR,
    start: instantOf(span.startTime),
    end: span.ended === false ? undefined : instantOf(span.endTime),
    attributes: [...resource.filter(([name]) => name !== 'error'), ...Object.entries(span.attributes ?? {})],
  };
}

export const sdkFormat: Format = {
  id: 'otel-sdk',
  title: "a list of the OpenTelemetry SDK's spans, from a program",
  extensions: [],
  claim: {},
  fromValue(value, context) {
    if (!Array.isArray(value) || !isReadable(value[0])) return undefined;
    refusePointLogics(context, 'input');
    const spans = collectorFor('input', context);
    spans.measure(CALENDAR);
    for (const span of value)
      spans.add(isReadable(span) ? recordOf(span) : spans.refuse(`item ${spans.length + 1} is no span of the SDK`));
    return modelOf(spans, context);
  },
};
