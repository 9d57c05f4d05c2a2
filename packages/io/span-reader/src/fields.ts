// Reads the fields of a span that has come as a value, and refuses those of the wrong shape.
import { isRecord, type SpanCollector } from './collector';
import { instantOf, type Instant } from './instants';

const shown = (value: unknown): string => (JSON.stringify(value) ?? String(value)).slice(0, 60);

export function recordOf(value: unknown, what: string, spans: SpanCollector): Record<string, unknown> {
  return isRecord(value) ? value : spans.refuse(`${what} must be an object, not ${shown(value)}`);
}

/** The objects of a list that may be absent. */
export function recordsOf(value: unknown, what: string, spans: SpanCollector): Record<string, unknown>[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) && value.every(isRecord)
    ? value
    : spans.refuse(`${what} must be a list of objects, not ${shown(value)}`);
}

/** The fields of an object that may be absent. */
export const entriesOf = (value: unknown, what: string, spans: SpanCollector): [string, unknown][] =>
  value === undefined || value === null ? [] : Object.entries(recordOf(value, what, spans));

/** A time that may be absent. It counts tenths to the power of `places` of the input's unit. */
export function timeOf(value: unknown, what: string, places: number, spans: SpanCollector): Instant | undefined {
  if (value === undefined || value === null || value === '') return undefined;
  return (
    instantOf(value, places) ??
    spans.refuse(`"${what}" of span ${spans.length + 1} must be a number, not ${shown(value)}`)
  );
}
