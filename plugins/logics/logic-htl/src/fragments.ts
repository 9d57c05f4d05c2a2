import { variablesNeeded } from '@tensekit/data-words';
import type { Fragment } from '@tensekit/kernel';
import { subformulas, type Formula } from '@tensekit/syntax';

const PAST = new Set(['Y', 'Z', 'O', 'H', 'S', 'T']);

/** The fragment of a logic with as many variables as the formula needs, once they are renamed. */
export function withVariables(logic: string, formula: Formula): Fragment {
  const count = variablesNeeded(formula);
  return {
    name: `${logic} with ${count || 'no'} ${count === 1 ? 'variable' : 'variables'}`,
    complexity: count ? 'polynomial on a word' : 'linear on a word',
  };
}

/** The smallest fragment of HTL that holds the formula, by its operators and its variables. */
export function dataWordFragments(formula: Formula): Fragment[] {
  const used = new Set(subformulas(formula).map(({ op }) => op));
  const tense = [...PAST].some((op) => used.has(op)) ? '' : 'future ';
  const logic = used.has('at') ? 'HTL' : used.has('here') ? '@-free HTL' : 'freeze LTL';
  return [withVariables(tense + logic, formula)];
}
