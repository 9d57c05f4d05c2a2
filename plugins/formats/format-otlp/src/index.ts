import { definePlugin, type Plugin } from '@tensekit/kernel';
import { CALENDAR, spanFormat } from '@tensekit/span-reader';
import { inheriting, isRequest, planRequest, startsWithOtherSignal } from './request';
import { SpanScanner } from './scanner';
import { sdkFormat } from './sdk';
import { recordOfSpan } from './values';

export { recordsOfRequest } from './records';

const format = spanFormat({
  id: 'otlp',
  title: 'OpenTelemetry traces in OTLP JSON, one document or one a line, as spans',
  sign: String.raw`^\s*[[{][^]*"(?:resourceSpans|resource_spans|batches)"`,
  scale: CALENDAR,
  recognises: (opening) => (isRequest(opening) ? 'spans' : startsWithOtherSignal(opening) ? 'rows' : undefined),
  plan(spans) {
    const span = { scan: new SpanScanner(spans).scan, take: (value: unknown) => spans.add(recordOfSpan(value, spans)) };
    return planRequest(spans, span, inheriting(spans));
  },
});

export const otlp = (): Plugin => definePlugin({ name: '@tensekit/format-otlp', formats: [format, sdkFormat] });
