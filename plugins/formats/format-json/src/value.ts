import type { Model, ReadContext } from '@tensekit/kernel';
import { logOfRows } from '@tensekit/logs';
import { didYouMean } from '@tensekit/syntax';
import { rowsHint, rowsWithin } from './envelope';
import { readKripke } from './kripke';
import { isRecord, type Shape } from './shape';
import { readEventList, readSignal, readWord } from './words';

export const KINDS: readonly unknown[] = ['kripke', 'word', 'signal'];

/** An object with a list of `labels` is an event as words have them. */
const isRow = (item: unknown): boolean => isRecord(item) && !Array.isArray(item.labels);

function readRows(
  items: readonly unknown[],
  shape: Shape,
  context: ReadContext,
  name: string,
  path: readonly string[] = [],
): Model {
  return logOfRows(
    items.map((item, index) => shape.record(item, [...path, index])),
    context,
    name,
  );
}

export function readValue(value: unknown, shape: Shape, context: ReadContext, name = 'input'): Model {
  if (Array.isArray(value))
    return isRow(value[0]) ? readRows(value, shape, context, name) : readEventList(value, shape);
  const json = shape.record(value, []);
  const rows = KINDS.includes(json.kind) ? undefined : rowsWithin(json, context.options);
  if (rows) return readRows(rows.list, shape, context, name, rows.path);
  if (json.version !== undefined && json.version !== 1)
    shape.expected(['version'], '1, the only version of this format', json.version);
  if (json.kind === 'kripke') return readKripke(json, shape, context.options);
  if (json.kind === 'word') return readWord(json, shape);
  if (json.kind === 'signal') return readSignal(json, shape);
  const hint =
    typeof json.kind === 'string'
      ? didYouMean(json.kind, KINDS.map(String))
      : (rowsHint(json) ?? 'for a log with one object a line, use --format jsonl');
  return shape.refuse(['kind'], 'bad-shape', 'the field "kind" must be "kripke", "word" or "signal"', hint);
}
