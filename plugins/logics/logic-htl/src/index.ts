import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { isWord } from '@tensekit/models';
import { termRefusal, windowRefusal } from '@tensekit/terms';
import { dataWordFragments } from './fragments';
import { htlOperators } from './operators';

export { dataWordFragments, withVariables } from './fragments';
export * from './operators';

/** The semantics of every logic of data words. */
export const dataWordSemantics: Logic['semantics'] = (model, formula) => {
  if (!model) return termRefusal(model, formula) ?? ['infinite', 'finite'];
  return isWord(model)
    ? (windowRefusal(model, formula) ?? [model.loop ? 'infinite' : 'finite'])
    : { reason: 'it speaks of words' };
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
