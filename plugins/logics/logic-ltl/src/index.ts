import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { isWord } from '@tensekit/models';
import { isInvariant, ltlFragments } from './fragments';
import { ltlOperators } from './operators';

export * from './operators';

const logic: Logic = {
  id: 'ltl',
  title: 'Linear temporal logic, with past',
  rank: 10,
  operators: ltlOperators,
  fragments: ltlFragments,
  semantics(model, formula) {
    if (isWord(model)) return [model.loop ? 'infinite' : 'finite'];
    if (model && model.kind !== 'kripke') return { reason: 'it speaks of Kripke structures and words' };
    return model && isInvariant(formula) ? ['infinite', 'finite', 'reachable'] : ['infinite', 'finite'];
  },
};

export const ltl = (): Plugin => definePlugin({ name: '@tensekit/logic-ltl', logics: [logic] });
