import { make, type Formula } from './formula';
import { aggregatesOf, expressionsOf, rightSidesOf, type Expression, type Test } from './term-tree';

/**
 * The node for a test. `filters` are the formulas of its aggregates. Its operator tells which logics have it: `field`
 * if it reads a bound position, else that of its first aggregate, and else `test`, which is an atom.
 */
export function makeTest(test: Test, filters: readonly Formula[] = []): Formula {
  const readsField = expressionsOf(test).some(({ kind }) => kind === 'field');
  return make(readsField ? 'field' : (aggregatesOf(test)[0]?.op ?? 'test'), filters, { test });
}

/** What a node asks of values, a plain comparison included. */
export function testOf({ test, left, relation, right }: Formula): Test | undefined {
  return test ?? (left && relation && right && { kind: 'compare', left, relation, right });
}

/** Whether it is a word such as `200ms` or `2024-01-31`: a constant, unless the input has a column of that name. */
export const isDigitWord = (expression: Expression): boolean =>
  expression.kind === 'name' && /^-?\d/.test(expression.text);

/** The names that one node reads: those that must be columns, and the `others`, which are columns if there are such. */
export function columnsRead(node: Formula): { columns: string[]; others: string[] } {
  const test = testOf(node);
  const read = { columns: node.op === 'defined' ? [node.name ?? ''] : [], others: [] as string[] };
  if (!test) return read;
  const mayBeText = test.kind !== 'compare' || !node.test ? rightSidesOf(test) : [];
  const mayBeConstant = (part: Expression): boolean => isDigitWord(part) && test.kind === 'compare' && !!node.test;
  for (const part of expressionsOf(test)) {
    if (part.kind === 'field') read.columns.push(part.text);
    if (part.kind === 'name')
      read[mayBeText.includes(part) || mayBeConstant(part) ? 'others' : 'columns'].push(part.text);
  }
  return read;
}
