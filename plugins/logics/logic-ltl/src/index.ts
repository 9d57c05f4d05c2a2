import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { isWord } from '@tensekit/models';
import { termRefusal } from '@tensekit/terms';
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
    const reachable = model && isInvariant(formula) ? ['reachable'] : [];
    return termRefusal(model, formula) ?? ['infinite', 'finite', ...reachable];
  },
};

export const ltl = (): Plugin => definePlugin({ name: '@tensekit/logic-ltl', logics: [logic] });
