import type { Run } from '@tensekit/kernel';
import {
  columnsRead,
  evaluateConnective,
  fold,
  isConnective,
  propositionOf,
  testOf,
  type Formula,
} from '@tensekit/syntax';
import type { CodedColumn, EventTable } from './event-table';
import { compileTest } from './terms/compile';
import { wordSource } from './terms/source';
import { columnMeant, isEquality, isNumeral } from './values';
import type { Word } from './word';

const ROWS_BETWEEN_TICKS = 4096;
const UNTESTED = 2;

/** Tests each distinct value once. A missing value fails every test. */
function whereKey({ lexicon, length }: EventTable, { codes }: CodedColumn, test: (key: number) => boolean): Uint8Array {
  const answers = new Uint8Array(lexicon.size).fill(UNTESTED, 1);
  const truth = new Uint8Array(length);
  for (let event = 0; event < length; event++) {
    const key = codes[event];
    if (answers[key] === UNTESTED) answers[key] = Number(test(key));
    truth[event] = answers[key];
  }
  return truth;
}

/** `=` and `!=` on ordinary columns need only their keys. */
function truthByKeys(table: EventTable, { left, relation, right }: Formula): Uint8Array | undefined {
  const column = left && table.column(left.text);
  if (!column || column.measure || !relation || !isEquality(relation) || !right || isNumeral(right)) return undefined;
  const other = columnMeant(left, right, (name) => table.column(name)?.name) ? table.column(right.text) : undefined;
  const wanted = table.lexicon.keyOf(right.text);
  if (!other) return whereKey(table, column, (key) => (key === wanted) === (relation === '='));
  if (other.measure) return undefined;
  const [a, b, equal] = [column.codes, other.codes, relation === '='];
  const truth = new Uint8Array(table.length);
  for (let event = 0; event < truth.length; event++)
    if (a[event] && b[event] && (a[event] === b[event]) === equal) truth[event] = 1;
  return truth;
}

function truthOfTest(table: EventTable, word: Word, node: Formula, run?: Run): Uint8Array {
  const source = wordSource(word, run);
  const { columns, others } = columnsRead(node);
  const read = new Set([...columns, ...others.filter((name) => table.column(name))].map(source.columnNamed));
  const [name] = read;
  const only = read.size === 1 && name !== undefined ? table.column(name) : undefined;
  if (only && !only.measure) {
    const text = (key: number): string => (run?.tick(), table.lexicon.text(key));
    return whereKey(table, only, compileTest(node, { ...source, amount: undefined, text: () => text }));
  }
  const test = compileTest(node, source);
  const truth = new Uint8Array(table.length);
  for (let event = 0; event < truth.length; event++) {
    if (test(event)) truth[event] = 1;
    if (event % ROWS_BETWEEN_TICKS === 0) run?.tick(ROWS_BETWEEN_TICKS);
  }
  return truth;
}

function truthOfConnective(formula: Formula, operands: readonly Uint8Array[], length: number): Uint8Array {
  const truthOf = new Map(formula.args.map((arg, index) => [arg, operands[index]]));
  return new Uint8Array(length).map((_, event) =>
    Number(evaluateConnective(formula, (operand) => truthOf.get(operand)?.[event] === 1)),
  );
}

function truthOfAtom(table: EventTable, word: Word, atom: Formula, run?: Run): Uint8Array | undefined {
  if (atom.op === 'native') return truthInTable(table, word, propositionOf(atom, { terms: true }), run);
  if (testOf(atom)) return truthByKeys(table, atom) ?? truthOfTest(table, word, atom, run);
  if (atom.op !== 'defined') return table.label(atom.name ?? '');
  const column = table.column(atom.name ?? '');
  if (column?.measure) return new Uint8Array(table.length).fill(1);
  return column && whereKey(table, column, () => true);
}

/** For each event, 1 if the propositional formula holds there. `word` is the table's own. */
export function truthInTable(table: EventTable, word: Word, formula: Formula, run?: Run): Uint8Array {
  return fold<Uint8Array>(formula, (node, operands) =>
    isConnective(node)
      ? truthOfConnective(node, operands, table.length)
      : (truthOfAtom(table, word, node, run) ?? new Uint8Array(table.length)),
  );
}
