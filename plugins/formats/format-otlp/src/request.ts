// The frame of OTLP: resources, which have scopes, which have spans.
import { isRecord, recordOf, type Opening, type Part, type SpanCollector } from '@tensekit/span-reader';
import { attributesOf, serviceIn } from './values';

/** Tempo says "batches". */
const RESOURCE_LISTS = ['resourceSpans', 'resource_spans', 'batches'];
const SCOPE_LISTS = ['scopeSpans', 'scope_spans', 'instrumentationLibrarySpans', 'instrumentation_library_spans'];
/** The query services of Jaeger and Tempo put one of these around it. */
const WRAPPERS = ['result', 'trace'];
/** A collector may write its other signals into the same file. */
const OTHER_SIGNALS = ['resourceLogs', 'resourceMetrics'];

const each = (keys: readonly string[], part: Part): [string, Part][] => keys.map((key) => [key, part]);

function hasResources(json: unknown): boolean {
  if (!isRecord(json)) return false;
  const batch: unknown = Array.isArray(json.batches) && json.batches[0];
  return (
    'resourceSpans' in json || 'resource_spans' in json || (isRecord(batch) && SCOPE_LISTS.some((key) => key in batch))
  );
}

export const startsWithOtherSignal = ({ first }: Opening): boolean => OTHER_SIGNALS.some((key) => key in first);

export const isRequest = ({ first }: Opening): boolean =>
  [first, ...WRAPPERS.map((key) => first[key])].some(hasResources);

/** `close` gets a resource's attributes once its spans have gone to `span`, as they may stand in either order. */
export function planRequest(spans: SpanCollector, span: Part, close: (resource: [string, unknown][]) => void): Part {
  let attributes: [string, unknown][] = [];
  const resource: Part = {
    fields: new Map([
      [
        'resource',
        { take: (value) => (attributes = attributesOf(recordOf(value, '"resource"', spans).attributes, spans)) },
      ],
      ...each(SCOPE_LISTS, { fields: new Map([['spans', span]]) }),
    ]),
    close() {
      close(attributes);
      attributes = [];
    },
  };
  let warned = false;
  const passOver = (): void => {
    const message = 'the logs and metrics in this file are passed over';
    if (!warned) spans.run.warn({ code: 'passed-over', message, location: spans.location });
    warned = true;
  };
  const resources = each(RESOURCE_LISTS, resource);
  const others = each(OTHER_SIGNALS, { fields: new Map(), close: passOver });
  return { fields: new Map([...resources, ...others, ...each(WRAPPERS, { fields: new Map(resources) })]) };
}

/** Gives each resource's attributes to the spans that have come since the one before. */
export function inheriting(spans: SpanCollector): (resource: [string, unknown][]) => void {
  let first = spans.length;
  return (resource) => spans.inherit(first, (first = spans.length), serviceIn(resource), resource);
}
