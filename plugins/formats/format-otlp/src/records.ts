import { createRun } from '@tensekit/kernel';
import { SpanCollector, walkBytes, walkValue, type SpanRecord } from '@tensekit/span-reader';
import { planRequest } from './request';
import { recordOfSpan, serviceIn } from './values';

/** The spans of one export request, given as the bytes of its JSON or as a value. It throws an `InputError`. */
export function recordsOfRequest(request: Uint8Array | object): SpanRecord[] {
  // It collects nothing here, and only words the errors.
  const spans = new SpanCollector(createRun());
  spans.beginFile('request');
  const records: SpanRecord[] = [];
  const waiting: SpanRecord[] = [];
  const plan = planRequest(spans, { take: (value) => waiting.push(recordOfSpan(value, spans)) }, (resource) => {
    const [service, inherited] = [serviceIn(resource), resource.filter(([name]) => name !== 'error')];
    for (const record of waiting.splice(0))
      records.push({ ...record, service, attributes: [...inherited, ...(record.attributes ?? [])] });
  });
  if (ArrayBuffer.isView(request)) walkBytes(request as Uint8Array, plan, spans);
  else walkValue(request, plan, spans);
  return records;
}
