import { definePlugin, type Plugin } from '@tensekit/kernel';
import {
  entriesOf,
  PLAIN_NUMBERS,
  recordOf,
  spanFormat,
  textOf,
  timeOf,
  type Part,
  type SpanCollector,
} from '@tensekit/span-reader';
import { didYouMean } from '@tensekit/syntax';

const FIELDS = ['id', 'trace', 'parent', 'name', 'start', 'end', 'service', 'kind', 'error', 'fields'];

function addSpan(value: unknown, spans: SpanCollector, strangers: Set<string>): void {
  const span = recordOf(value, 'a span', spans);
  for (const key in span) {
    if (FIELDS.includes(key) || strangers.has(key)) continue;
    strangers.add(key);
    const message = `span ${spans.length + 1} has the field ${JSON.stringify(key)}, which means nothing`;
    const hint = `${didYouMean(key, FIELDS)} Attributes go in "fields"`;
    spans.run.warn({ code: 'unknown-field', message, hint, location: spans.location });
  }
  const attributes = entriesOf(span.fields, '"fields"', spans);
  const own = (name: string): string | undefined => textOf(span[name] ?? attributes.find(([key]) => key === name)?.[1]);
  spans.add({
    trace: textOf(span.trace),
    id: textOf(span.id),
    parent: textOf(span.parent),
    name: textOf(span.name),
    service: own('service'),
    kind: own('kind'),
    start: timeOf(span.start, 'start', 0, spans),
    end: timeOf(span.end, 'end', 0, spans),
    attributes: span.error === undefined ? attributes : [...attributes, ['error', span.error]],
  });
}

const format = spanFormat({
  id: 'spans',
  title: 'spans in JSON of the kind "spans"',
  sign: String.raw`"kind"\s*:\s*"spans"|^\s*\{\s*"spans"`,
  scale: PLAIN_NUMBERS,
  recognises({ lists, first: { kind, spans } }) {
    // In a long file, a "kind" that follows the spans is out of sight.
    const looksSo =
      kind === undefined && Array.isArray(spans) && ['name', 'start', 'end'].every((key) => key in Object(spans[0]));
    return lists === 0 && (kind === 'spans' || looksSo) ? 'spans' : undefined;
  },
  plan(spans) {
    const strangers = new Set<string>();
    const version = (value: unknown): void => {
      if (value !== 1)
        spans.refuse(`"version" must be 1, the only version of this format, not ${JSON.stringify(value)}`);
    };
    return {
      fields: new Map<string, Part>([
        ['version', { take: version }],
        ['spans', { take: (span) => addSpan(span, spans, strangers) }],
      ]),
    };
  },
});

export const spansJson = (): Plugin => definePlugin({ name: '@tensekit/format-spans', formats: [format] });
