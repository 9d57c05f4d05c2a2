import { evaluateConnective, fold, isConnective, propositionOf, type Formula } from '@tensekit/syntax';
import type { CodedColumn, EventTable } from './event-table';
import { compareValues, compareWithConstant, comparisonOf, isEquality, isNumeral, type Comparison } from './values';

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

function compareColumns(
  { lexicon, length }: EventTable,
  left: CodedColumn,
  { relation }: Comparison,
  right: CodedColumn,
): Uint8Array {
  const truth = new Uint8Array(length);
  const byKey = isEquality(relation);
  for (let event = 0; event < length; event++) {
    const a = left.codes[event];
    const b = right.codes[event];
    if (a && b)
      truth[event] = Number(
        byKey ? (a === b) === (relation === '=') : compareValues(lexicon.text(a), relation, lexicon.text(b)),
      );
  }
  return truth;
}

/**
 * The column that a bare name on the right stands for, if any. A table may match names in any letter case, but
 * `level = ERROR` must not mean a column `error`, so that is allowed only where the left side needs it too.
 */
export function columnOnRight(table: EventTable, { left, right }: Comparison): CodedColumn | undefined {
  const column = right.kind === 'name' ? table.column(right.text) : undefined;
  return column?.name === right.text || table.column(left.text)?.name !== left.text ? column : undefined;
}

function truthOfComparison(table: EventTable, comparison: Comparison): Uint8Array {
  const { left, relation, right } = comparison;
  const [column, other] = [table.column(left.text), columnOnRight(table, comparison)];
  if (!column) return new Uint8Array(table.length);
  if (other) return compareColumns(table, column, comparison, other);
  if (isEquality(relation) && !isNumeral(right)) {
    const wanted = table.lexicon.keyOf(right.text);
    return whereKey(table, column, (key) => (key === wanted) === (relation === '='));
  }
  return whereKey(table, column, (key) => compareWithConstant(table.lexicon.text(key), relation, right));
}

function truthOfConnective(formula: Formula, operands: readonly Uint8Array[], length: number): Uint8Array {
  const truthOf = new Map(formula.args.map((arg, index) => [arg, operands[index]]));
  return new Uint8Array(length).map((_, event) =>
    Number(evaluateConnective(formula, (operand) => truthOf.get(operand)?.[event] === 1)),
  );
}

function truthOfAtom(table: EventTable, atom: Formula): Uint8Array | undefined {
  if (atom.op === 'native') return truthInTable(table, propositionOf(atom));
  if (atom.op === 'compare') return truthOfComparison(table, comparisonOf(atom));
  if (atom.op !== 'defined') return table.label(atom.name ?? '');
  const column = table.column(atom.name ?? '');
  return column && whereKey(table, column, () => true);
}

/** For each event, 1 if the propositional formula holds there. What the table lacks is false. */
export function truthInTable(table: EventTable, formula: Formula): Uint8Array {
  return fold<Uint8Array>(formula, (node, operands) =>
    isConnective(node)
      ? truthOfConnective(node, operands, table.length)
      : (truthOfAtom(table, node) ?? new Uint8Array(table.length)),
  );
}
