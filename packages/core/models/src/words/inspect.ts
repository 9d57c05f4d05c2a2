import type { Run } from '@tensekit/kernel';
import {
  didYouMean,
  InputError,
  propositionOf,
  subformulas,
  type Diagnostic,
  type Formula,
  type Term,
} from '@tensekit/syntax';
import type { CodedColumn, EventTable } from './event-table';
import { columnOnRight } from './truth';
import { comparisonOf, isEquality, isNumber } from './values';

/** Suggestions come from so many names at most. */
const MAX_CANDIDATES = 10_000;

function* limited(names: Iterable<string>): Generator<string> {
  let count = 0;
  for (const name of names) {
    if (++count > MAX_CANDIDATES) return;
    yield name;
  }
}

function* distinctValues({ lexicon }: EventTable, { codes }: CodedColumn): Generator<string> {
  const seen = new Uint8Array(lexicon.size).fill(1, 0, 1);
  for (let event = 0; event < codes.length; event++) {
    const key = codes[event];
    if (seen[key]) continue;
    seen[key] = 1;
    yield lexicon.text(key);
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

function doubtAboutConstant(table: EventTable, column: CodedColumn, about: Formula): Diagnostic | undefined {
  const { relation, right } = comparisonOf(about);
  const name = JSON.stringify(column.name);
  if (right.kind === 'number' && !isEquality(relation)) {
    for (const value of limited(distinctValues(table, column))) {
      if (isNumber(value)) continue;
      const message = `the column ${name} holds ${JSON.stringify(value)}, which is not a number; the comparison is false there`;
      return { code: 'not-a-number', message, about };
    }
  }
  const key = table.lexicon.keyOf(right.text);
  if (table.partial || right.kind === 'number' || !isEquality(relation) || (key && column.codes.includes(key)))
    return undefined;
  const hint = didYouMean(right.text, limited(distinctValues(table, column)));
  return {
    code: 'unknown-value',
    message: `the column ${name} never holds ${JSON.stringify(right.text)}`,
    hint,
    about,
  };
}

function inspectComparison(table: EventTable, about: Formula, run: Run): void {
  const { left, right } = comparisonOf(about);
  for (const term of [left, right]) {
    refuseUnboundField(table, term, about);
    if (term.kind === 'field') requireColumn(table, term.text, about);
  }
  if (left.kind !== 'name') return;
  const column = requireColumn(table, left.text, about);
  if (right.kind === 'field' || columnOnRight(table, comparisonOf(about))) return;
  if (right.kind === 'name' && table.columnNames().includes(right.text))
    return void requireColumn(table, right.text, about);
  const doubt = doubtAboutConstant(table, column, about);
  if (doubt) run.warn(doubt);
}

function inspectLabel(table: EventTable, about: Formula, run: Run): void {
  const name = about.name ?? '';
  if ((table.packedLabel?.(name) ?? table.label(name)) || table.partial) return;
  const hint = table.columnNames().includes(name)
    ? `the column of that name does not hold booleans: compare it, or test it with defined(${name})`
    : [didYouMean(name, limited(table.labelNames())), table.hints?.labels].filter(Boolean).join(' Also, ');
  run.warn({
    code: 'unknown-atom',
    message: `${JSON.stringify(name)} never occurs, so it is false everywhere`,
    ...(hint && { hint }),
    about,
  });
}

function inspectNode(table: EventTable, node: Formula, run: Run): void {
  if ((node.bound || node.duration) && !table.times) {
    const message = `${node.bound ? 'a time bound' : 'a clock'} needs times, and the input has none`;
    throw new InputError({ code: 'no-times', message, hint: table.hints?.times, about: node });
  }
  if ((node.op === 'same' || node.op === 'similar') && !table.data) {
    const message = '"~" compares data values, and the input has no data column';
    throw new InputError({ code: 'no-data', message, hint: table.hints?.data, about: node });
  }
  if (node.op === 'atom') inspectLabel(table, node, run);
  else if (node.op === 'compare') inspectComparison(table, node, run);
  else if (node.op === 'defined') requireColumn(table, node.name ?? '', node);
  else if (node.op === 'native') for (const part of subformulas(propositionOf(node))) inspectNode(table, part, run);
}

/** Refuses a formula that needs what the table lacks, and warns of names that never occur. */
export function inspectTable(table: EventTable, formula: Formula, run: Run): void {
  for (const node of subformulas(formula)) {
    run.tick();
    inspectNode(table, node, run);
  }
  table.inspect?.(formula, run);
}
