// One model from one input, or from several: a trace may be scattered over them, so they share a collector.
import type { Model, Part, ReadContext, Run } from '@tensekit/kernel';
import { endOf, isSpans, namesRead, OWN_COLUMNS, spansOfTable, startOf, type Spans } from '@tensekit/spans';
import { SpanCollector, type SpanRecord } from './collector';
import { instantOfRational } from './instants';
import { ATTRIBUTE_PREFIX, tableOf } from './table';

/** The parts of one input are all read in one run. */
const awaitingJoin = new WeakMap<Run, SpanCollector>();

function createCollector({ run, formulas }: ReadContext): SpanCollector {
  if (!formulas?.length) return new SpanCollector(run);
  const names = formulas.flatMap(namesRead).filter((name) => !OWN_COLUMNS.includes(name));
  return new SpanCollector(run, new Set([...names, ...names.map((name) => name.replace(ATTRIBUTE_PREFIX, ''))]));
}

/** Where the spans of a file go. */
export function collectorFor(file: string, context: ReadContext): SpanCollector {
  const spans = (context.isPart && awaitingJoin.get(context.run)) || createCollector(context);
  if (context.isPart) awaitingJoin.set(context.run, spans);
  spans.beginFile(file);
  return spans;
}

function recordAt(model: Spans, span: number, attributes: readonly string[]): SpanRecord {
  const [trace, id, parent, name, service, kind, error] = [
    'trace',
    'id',
    'parent',
    'name',
    'service',
    'kind',
    'error',
  ].map((column) => model.text(column, span));
  return {
    ...{ trace, id, parent, name, service, kind, error: error === 'true' },
    start: instantOfRational(startOf(model.times, span)),
    end: instantOfRational(endOf(model.times, span)),
    attributes: attributes.map((column) => [column.replace(ATTRIBUTE_PREFIX, ''), model.text(column, span)]),
  };
}

function join(parts: readonly Part[], context: ReadContext): Spans {
  const spans = awaitingJoin.get(context.run) ?? createCollector(context);
  awaitingJoin.delete(context.run);
  // A program may also pass spans that it has loaded before.
  for (const { name, model } of parts) {
    if (model === UNJOINED || !isSpans(model)) continue;
    const attributes = model.columnNames().filter((column) => !OWN_COLUMNS.includes(column));
    spans.beginFile(name);
    spans.measure(model.times);
    for (let span = 0; span < model.length; span++) spans.add(recordAt(model, span, attributes));
  }
  return spansOf(spans);
}

/** Stands for a part whose spans wait in the collector. */
const UNJOINED: Model = { kind: 'spans', join, inspect: () => undefined, summarise: () => ({}) };

/** The model of what was collected. With `partial`, names that it lacks get no warning, as more spans may come. */
export const spansOf = (spans: SpanCollector, partial = false): Spans =>
  Object.assign(spansOfTable(tableOf(spans), partial), { join });

/** What a format returns once it has filled the collector that `collectorFor` gave. */
export const modelOf = (spans: SpanCollector, { isPart }: ReadContext): Model => (isPart ? UNJOINED : spansOf(spans));
