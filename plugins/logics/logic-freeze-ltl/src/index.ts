import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { dataWordFragments, dataWordSemantics, freezeOperators } from '@tensekit/logic-htl';

const logic: Logic = {
  id: 'freeze-ltl',
  title: 'LTL with the freeze quantifier: HTL without @ and without variables as atoms',
  rank: 80,
  operators: freezeOperators,
  fragments: dataWordFragments,
  semantics: dataWordSemantics,
};

export const freezeLtl = (): Plugin => definePlugin({ name: '@tensekit/logic-freeze-ltl', logics: [logic] });
