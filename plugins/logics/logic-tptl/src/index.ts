import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { timedSemantics } from '@tensekit/logic-mtl';
import { subformulas } from '@tensekit/syntax';
import { tptlFragments } from './fragments';
import { tptlOperators } from './operators';

export * from './operators';

const logic: Logic = {
  id: 'tptl',
  title: 'Timed propositional temporal logic, with past',
  rank: 60,
  operators: tptlOperators,
  validate(formula) {
    const about = subformulas(formula).find(({ test, free }) => test && free.length);
    return (
      about && { code: 'ill-formed', message: 'in tptl a window cannot read a clock', hint: 'htl allows it', about }
    );
  },
  fragments: tptlFragments,
  semantics: timedSemantics,
};

export const tptl = (): Plugin => definePlugin({ name: '@tensekit/logic-tptl', logics: [logic] });
