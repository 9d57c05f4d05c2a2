// Jaeger's JSON: what its query service answers ({"data": [trace, …]}), bare traces, or spans with their process
// inside, as its stores keep them. Times count microseconds since 1970.
import { definePlugin, type Plugin } from '@tensekit/kernel';
import {
  addInstants,
  CALENDAR,
  entriesOf,
  isRecord,
  recordOf,
  recordsOf,
  spanFormat,
  textOf,
  timeOf,
  type Part,
  type SpanCollector,
} from '@tensekit/span-reader';

type Json = Record<string, unknown>;

const MICROSECONDS = 6;

/** Some versions of Jaeger drop an id's leading zeros. */
function idOf(value: unknown): string | undefined {
  const id = textOf(value);
  if (id === undefined || /^0*$/.test(id)) return undefined;
  return /^[\da-f]{12,32}$/i.test(id)
    ? id
        .toLowerCase()
        .padStart(id.length > 16 ? 32 : 16, '0')
        .replace(/^0{16}/, '')
    : id;
}

const tagsOf = ({ tags }: Json, spans: SpanCollector): [string, unknown][] =>
  recordsOf(tags, '"tags"', spans).map(({ key, value }) => [String(key), value]);

/** The span that it is a child of, or else the one that it follows from, as Jaeger's own pages have it. */
function parentOf(span: Json, spans: SpanCollector): string | undefined {
  const references = recordsOf(span.references, '"references"', spans).filter(
    ({ traceID = span.traceID }) => idOf(traceID) === idOf(span.traceID),
  );
  const childOf = references.find(({ refType }) => refType !== 'FOLLOWS_FROM');
  return idOf(childOf?.spanID) ?? idOf(span.parentSpanID) ?? idOf(references[0]?.spanID);
}

function inheritProcess(from: number, to: number, value: unknown, spans: SpanCollector): void {
  const process = recordOf(value, 'a process', spans);
  spans.inherit(from, to, textOf(process.serviceName), tagsOf(process, spans));
}

function addSpan(json: Json, spans: SpanCollector): void {
  const attributes = tagsOf(json, spans);
  const tag = (name: string): string | undefined => textOf(attributes.find(([key]) => key === name)?.[1]);
  const start = timeOf(json.startTime, 'startTime', MICROSECONDS, spans);
  const duration = timeOf(json.duration, 'duration', MICROSECONDS, spans);
  const span = spans.add({
    trace: idOf(json.traceID),
    id: idOf(json.spanID),
    parent: parentOf(json, spans),
    name: textOf(json.operationName),
    kind: tag('span.kind'),
    error: tag('otel.status_code') === 'ERROR',
    start,
    end: start && duration && addInstants(start, duration),
    attributes,
  });
  if (json.process) inheritProcess(span, span + 1, json.process, spans);
}

function planTraces(spans: SpanCollector): Part {
  // A trace may list its processes after its spans.
  let [processes, processIds] = [new Map<string, unknown>(), [] as unknown[]];
  function close(): void {
    const first = spans.length - processIds.length;
    for (let from = 0, to = 0; from < processIds.length; from = to) {
      while (to < processIds.length && processIds[to] === processIds[from]) to++;
      const process = processes.get(String(processIds[from]));
      if (process) inheritProcess(first + from, first + to, process, spans);
    }
    [processes, processIds] = [new Map(), []];
  }
  function takeSpan(value: unknown): void {
    const json = recordOf(value, 'a span', spans);
    addSpan(json, spans);
    processIds.push(json.processID);
  }
  const warn = (error: unknown): void =>
    spans.run.warn({
      code: 'jaeger-error',
      message: `Jaeger reported ${JSON.stringify(error)}`,
      location: spans.location,
    });
  const fields = new Map<string, Part>([
    ['spans', { take: takeSpan }],
    ['processes', { take: (value) => (processes = new Map(entriesOf(value, '"processes"', spans))) }],
  ]);
  return { fields: new Map([...fields, ['data', { fields, close }], ['errors', { take: warn }]]), close };
}

const isSpan = (json: unknown): boolean => isRecord(json) && 'spanID' in json && 'operationName' in json;

function isTrace(json: unknown): boolean {
  if (!isRecord(json)) return false;
  const processes = isRecord(json.processes) ? Object.values(json.processes) : [];
  return Array.isArray(json.spans) ? 'spanID' in Object(json.spans[0]) : 'serviceName' in Object(processes[0]);
}

const format = spanFormat({
  id: 'jaeger',
  title: 'Jaeger traces in JSON, as spans',
  sign: String.raw`^\s*[[{][^]*"(?:spanID|processes)"`,
  scale: CALENDAR,
  recognises({ first }) {
    if (isSpan(first)) return 'rows';
    return isTrace(first) || (Array.isArray(first.data) && isTrace(first.data[0])) ? 'spans' : undefined;
  },
  plan: (spans, { first }) =>
    isSpan(first) ? { take: (value) => addSpan(recordOf(value, 'a span', spans), spans) } : planTraces(spans),
});

export const jaeger = (): Plugin => definePlugin({ name: '@tensekit/format-jaeger', formats: [format] });
