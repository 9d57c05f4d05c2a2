import type { Run } from '@tensekit/kernel';
import { formatQuantity } from '@tensekit/models';
import {
  isPropositional,
  isTerm,
  print,
  printExpression,
  rightSidesOf,
  type Expression,
  type Formula,
} from '@tensekit/syntax';
import { Meaning } from './meaning';
import type { Scene } from './scene';

const MAX_SHOWN = 200;
const MAX_ROWS = 8;

/** The columns and aggregates that an expression is computed from. */
const inputsOf = (expression: Expression): Expression[] =>
  expression.kind === 'operation' ? expression.operands.flatMap(inputsOf) : [expression];

/** A filter that is longer than a word or two stands in the claim already. */
const shortened = (filter: Formula): string => (filter.size <= 2 && isPropositional(filter) ? print(filter) : '…');

/** What a comparison or a text test reads and computes, such as `v is 3, x.v is 1, v - x.v is 2`. */
export function valuesIn(node: Formula, scene: Scene, run?: Run): string | undefined {
  const meaning = new Meaning(node, scene, run);
  const { test } = meaning;
  const isVariable = (part: Expression): boolean => !isTerm(part) || meaning.isColumn(part);
  const nameOf = (part: Expression): string =>
    printExpression(part, {
      term: (term) => (term.kind === 'field' ? `${term.variable}.${term.text}` : term.text),
      filter: (index) => shortened(node.args[index]),
    });
  function valueOf(part: Expression): string {
    const cell = meaning.cellOf(part);
    if (typeof cell !== 'string') return cell ? formatQuantity(cell, scene.scale) : 'missing';
    const shown = cell.length > MAX_SHOWN ? `${cell.slice(0, MAX_SHOWN)}…` : cell;
    return test.kind === 'matches' || test.kind === 'contains' ? JSON.stringify(shown) : shown;
  }
  function rowsOf(part: Expression): string {
    if (part.kind !== 'aggregate' || !scene.row) return '';
    const rows: number[] = [];
    for (const one of scene.over(part, node.args[part.filter])) {
      if (part.value && meaning.cellOf(part.value, one) === undefined) continue;
      if (rows.unshift(one.row?.() ?? 0) > MAX_ROWS) break;
    }
    const listed = rows.length > MAX_ROWS ? ['…', ...rows.slice(1)] : rows;
    return rows.length ? ` (${rows.length > 1 ? 'rows' : 'row'} ${listed.join(', ')})` : '';
  }
  const sides = [test.left, ...rightSidesOf(test)];
  const parts = [...sides.flatMap(inputsOf), ...sides].filter(isVariable);
  return (
    [...new Set([...new Set(parts)].map((part) => `${nameOf(part)} is ${valueOf(part)}${rowsOf(part)}`))].join(', ') ||
    undefined
  );
}
