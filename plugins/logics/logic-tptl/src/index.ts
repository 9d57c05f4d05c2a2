import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { timedSemantics } from '@tensekit/logic-mtl';
import { tptlFragments } from './fragments';
import { tptlOperators } from './operators';

export * from './operators';

const logic: Logic = {
  id: 'tptl',
  title: 'Timed propositional temporal logic, with past',
  rank: 60,
  operators: tptlOperators,
  fragments: tptlFragments,
  semantics: timedSemantics,
};

export const tptl = (): Plugin => definePlugin({ name: '@tensekit/logic-tptl', logics: [logic] });
