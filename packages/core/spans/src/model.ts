import type { InputSummary, Run, Survey, SurveyedField } from '@tensekit/kernel';
import { formatTime, surveyOfValues } from '@tensekit/models';
import {
  columnsRead,
  didYouMean,
  InputError,
  parseRational,
  testOf,
  TRUE,
  withArgs,
  type Formula,
} from '@tensekit/syntax';
import { endOf, formatTimeColumn, startOf } from './describe';
import { partsOf } from './relations';
import { nameKeysOf, rowsOf } from './rows';
import { TIME_COLUMNS, type Spans, type SpanTable, type Ticks } from './spans';

/** Few spans last so many seconds, and the files count microseconds or less. */
const SUSPECT_SECONDS = 100n;

function doubtBareNumber({ times }: Spans, about: Formula, run: Run): void {
  const test = testOf(about);
  if (!times.calendar || test?.kind !== 'compare' || test.right.kind !== 'number') return;
  const limit = parseRational(test.right.text);
  if (!limit || limit.n < SUSPECT_SECONDS * limit.d || test.left.kind !== 'name' || test.left.text !== 'duration')
    return;
  const message = `a bare number counts seconds here, so this is ${test.right.text}s`;
  run.warn({ code: 'bare-number', message, hint: `give it a unit, as in ${test.right.text}ms`, about });
}

/** Spans have no schema, so an attribute that none of them has is suspect, but no error. */
function lacksColumn(spans: Spans, name: string, about: Formula, partial: boolean, run: Run): boolean {
  if (spans.rows.column(name)) return false;
  const names = spans.columnNames();
  if (names.includes(name)) {
    const message = `the attribute ${JSON.stringify(name)} was not read, as the input was loaded for other formulas`;
    throw new InputError({ code: 'unread-column', message, about });
  }
  const [, variable, column] = /^([a-z]\d?)\.(.+)$/.exec(name) ?? [];
  if (names.includes(column)) {
    const message = `the variable ${JSON.stringify(variable)} is not bound`;
    throw new InputError({ code: 'unbound-variable', message, hint: `bind it with "let ${variable}."`, about });
  }
  const message = `no span has the attribute ${JSON.stringify(name)}, so it is missing everywhere`;
  if (!partial) run.warn({ code: 'unknown-column', message, hint: didYouMean(name, names), about });
  return true;
}

function inspect(spans: Spans, formula: Formula, partial: boolean, run: Run): void {
  for (const node of partsOf(formula)) {
    run.tick();
    const lacking = columnsRead(node).columns.filter((name) => lacksColumn(spans, name, node, partial, run));
    doubtBareNumber(spans, node, run);
    const readsSpan = testOf(node) !== undefined || node.op === 'atom';
    if (readsSpan && !lacking.length)
      void spans.rows.inspect(
        withArgs(
          node,
          node.args.map(() => TRUE),
        ),
        run,
      );
  }
}

function extremes(ticks: ArrayLike<number | bigint>): [least: number, greatest: number] {
  let [least, greatest] = [0, 0];
  for (let span = 1; span < ticks.length; span++) {
    if (ticks[span] < ticks[least]) least = span;
    if (ticks[span] > ticks[greatest]) greatest = span;
  }
  return [least, greatest];
}

function surveyColumn(spans: Spans, name: string, run: Run): SurveyedField {
  run.tick(spans.length);
  if (TIME_COLUMNS.includes(name)) {
    const ticks = spans.rows.column(name)?.measure?.ticks as Ticks;
    const [least, greatest] = extremes(ticks).map((span) => formatTimeColumn(spans.times, name, span));
    return { name, type: name === 'duration' ? name : 'time', present: spans.length, range: [least, greatest] };
  }
  const counts = new Map<number, number>();
  for (const key of spans.column(name) ?? []) if (key) counts.set(key, (counts.get(key) ?? 0) + 1);
  return surveyOfValues(
    name,
    [...counts].map(([key, count]): [string, number] => [spans.lexicon.text(key), count]),
  );
}

function survey(spans: Spans, run: Run): Survey {
  const { times, lexicon } = spans;
  const [from, to] = [startOf(times, extremes(times.start)[0]), endOf(times, extremes(times.end)[1])];
  return {
    facts: { from: formatTime(from, times), to: formatTime(to, times) },
    noun: 'column',
    fields: spans.columnNames().map((name) => surveyColumn(spans, name, run)),
    atoms: [...new Set([...nameKeysOf(spans).map((key) => lexicon.text(key)), 'error'])],
  };
}

/** The model for a table. With `partial`, more spans may come, so a name that is absent gets no warning. */
export function spansOfTable(table: SpanTable, partial = false): Spans {
  const { length, times, traces, parents, lexicon } = table;
  const spans: Spans = {
    ...{ kind: 'spans', length, times, traces, parents, lexicon },
    rows: rowsOf(table, partial),
    column: (name) => table.column(name),
    columnNames: () => table.columnNames(),
    text: (column, span) => table.text(column, span),
    place: (span) => table.place(span),
    inspect: (formula, run) => inspect(spans, formula, partial, run),
    summarise: (): InputSummary => ({ spans: length, traces: traces.count }),
    survey: (run) => survey(spans, run),
  };
  return spans;
}
