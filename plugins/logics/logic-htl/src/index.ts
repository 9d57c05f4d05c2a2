import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { isWord } from '@tensekit/models';
import { dataWordFragments } from './fragments';
import { htlOperators } from './operators';

export { dataWordFragments, withVariables } from './fragments';
export * from './operators';

/** The semantics of every logic of data words. */
export const dataWordSemantics: Logic['semantics'] = (model) => {
  if (!model) return ['infinite', 'finite'];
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
