import { expressionsOf, isConnective, subformulas, testOf, type Formula } from '@tensekit/syntax';
import type { Word } from './word';

/** The `let`s that name the very event at which the formula is judged. */
function bindersAtTop(formula: Formula): Formula[] {
  const reached = new Set([formula]);
  for (const node of reached)
    if (isConnective(node) || node.op === 'let') for (const arg of node.args) reached.add(arg);
  return [...reached].filter((node) => node.op === 'let');
}

/** The values that a formula, judged at an event, reads of that event through a variable. */
export function bindingsAt(word: Word, formula: Formula, event: number): Record<string, string> | undefined {
  const bindings: Record<string, string> = {};
  for (const { binds, args } of bindersAtTop(formula)) {
    for (const node of subformulas(args[0])) {
      const { op, variables } = node;
      const test = testOf(node);
      const columns = (test ? expressionsOf(test) : []).map((term) =>
        term.kind === 'field' && term.variable === binds ? word.column(term.text) : undefined,
      );
      if (op === 'same' && variables?.[0] === binds) columns.push(word.data);
      for (const column of columns) if (column) bindings[`${binds}.${column.name}`] = column.text(event) ?? '';
    }
  }
  return Object.keys(bindings).length ? bindings : undefined;
}

/** What a comparison reads at an event, such as `amount is 120`; nothing for another atom. */
export function comparedValues(word: Word, { left, right }: Formula, event: number): string | undefined {
  const columns = [left, right].flatMap((term) => (term?.kind === 'name' && word.column(term.text)) || []);
  return columns.map((column) => `${column.name} is ${column.text(event) ?? 'missing'}`).join(', ') || undefined;
}
