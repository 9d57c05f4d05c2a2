import type { Run } from '@tensekit/kernel';
import {
  aggregatesOf,
  columnsRead,
  didYouMean,
  expressionsOf,
  InputError,
  isTerm,
  propositionOf,
  subformulas,
  testOf,
  type Bound,
  type Formula,
  type Term,
  type Test,
} from '@tensekit/syntax';
import { MAX_CANDIDATES } from './distinct';
import type { CodedColumn, EventTable } from './event-table';
import { inspectTypes } from './terms/inspect';

function* limited(names: Iterable<string>): Generator<string> {
  let count = 0;
  for (const name of names) {
    if (++count > MAX_CANDIDATES) return;
    yield name;
  }
}

function requireColumn(table: EventTable, name: string, about: Formula): CodedColumn {
  const column = table.column(name);
  if (column) return column;
  const names = table.columnNames();
  if (names.includes(name)) {
    const message = `the column ${JSON.stringify(name)} was not read, as the input was loaded for other formulas`;
    throw new InputError({ code: 'unread-column', message, about });
  }
  const hint = /^[x-z]\d?$/.test(name)
    ? `if it is a clock, bind it with "let ${name}."`
    : names.includes(name.split('-')[0])
      ? 'put spaces around a minus'
      : didYouMean(name, limited(names));
  throw new InputError({
    code: 'unknown-column',
    message: `the input has no column ${JSON.stringify(name)}`,
    hint,
    about,
  });
}

/** Without its `let`, `x.user` parses as a name, and would pass for text. */
function refuseUnboundField(table: EventTable, { kind, text }: Term, about: Formula): void {
  const [, variable, column] = /^([^.]+)\.`?(.+?)`?$/.exec(text) ?? [];
  if (kind !== 'name' || !variable || table.column(text) || !table.columnNames().includes(column)) return;
  throw new InputError({
    code: 'unbound-variable',
    message: `the variable ${JSON.stringify(variable)} is not bound`,
    hint: `bind it with "let ${variable}.", or put ${text} in double quotes if it is text`,
    about,
  });
}

function inspectTest(table: EventTable, about: Formula, test: Test, run: Run): void {
  for (const term of expressionsOf(test).filter(isTerm)) refuseUnboundField(table, term, about);
  const { columns, others } = columnsRead(about);
  const known = table.columnNames();
  for (const name of [...columns, ...others.filter((other) => known.includes(other))])
    requireColumn(table, name, about);
  inspectTypes(table, about, run);
}

function inspectLabel(table: EventTable, about: Formula, run: Run): void {
  const name = about.name ?? '';
  if ((table.packedLabel?.(name) ?? table.label(name)) || table.partial) return;
  const hint = table.columnNames().includes(name)
    ? `the column of that name does not hold booleans: compare it, or test it with defined(${name})`
    : didYouMean(name, limited(table.labelNames()));
  run.warn({
    code: 'unknown-atom',
    message: `${JSON.stringify(name)} never occurs, so it is false everywhere${table.hints?.labels ? `: ${table.hints.labels}` : ''}`,
    ...(hint && { hint }),
    about,
  });
}

/** `[0,inf)` admits all rows so far, whatever their times. */
const needsTimes = ({ lower, lowerOpen, upper }: Bound): boolean =>
  upper !== undefined || lowerOpen || lower.value.n !== 0n;

function inspectNode(table: EventTable, node: Formula, run: Run): void {
  const test = testOf(node);
  const windowed = aggregatesOf(test).some(({ op, bound }) => op === 'window' && bound && needsTimes(bound));
  if ((node.bound || node.duration || windowed) && !table.times) {
    const message = `${node.duration ? 'a clock' : 'a time bound'} needs times, and the input has none`;
    throw new InputError({ code: 'no-times', message, hint: table.hints?.times, about: node });
  }
  if ((node.op === 'same' || node.op === 'similar') && !table.data) {
    const message = '"~" compares data values, and the input has no data column';
    throw new InputError({ code: 'no-data', message, hint: table.hints?.data, about: node });
  }
  if (node.op === 'atom') inspectLabel(table, node, run);
  else if (test) inspectTest(table, node, test, run);
  else if (node.op === 'defined') requireColumn(table, node.name ?? '', node);
  else if (node.op === 'native')
    for (const part of subformulas(propositionOf(node, { terms: true }))) inspectNode(table, part, run);
}

/** Refuses a formula that needs what the table lacks, and warns of names that never occur. */
export function inspectTable(table: EventTable, formula: Formula, run: Run): void {
  for (const node of subformulas(formula)) {
    run.tick();
    inspectNode(table, node, run);
  }
  table.inspect?.(formula, run);
}
