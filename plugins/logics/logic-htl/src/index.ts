import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { isWord } from '@tensekit/models';
import { subformulas } from '@tensekit/syntax';
import { termRefusal } from '@tensekit/terms';
import { dataWordFragments } from './fragments';
import { htlOperators } from './operators';

export { dataWordFragments, withVariables } from './fragments';
export * from './operators';

/** The semantics of every logic of data words. */
export const dataWordSemantics: Logic['semantics'] = (model, formula) => {
  if (!model) return termRefusal(model, formula) ?? ['infinite', 'finite'];
  const about = subformulas(formula).find(({ op }) => op === 'field');
  if (about) return { reason: 'no procedure computes with the fields of a variable', about };
  return isWord(model) ? [model.loop ? 'infinite' : 'finite'] : { reason: 'it speaks of words' };
};

const logic: Logic = {
  id: 'htl',
  title: 'Hybrid temporal logic on data words',
  rank: 70,
  operators: htlOperators,
  fragments: dataWordFragments,
  semantics: dataWordSemantics,
};

export const htl = (): Plugin => definePlugin({ name: '@tensekit/logic-htl', logics: [logic] });
