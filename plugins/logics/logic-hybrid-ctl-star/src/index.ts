import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { branchingSemantics, pathQuantifiers } from '@tensekit/logic-ctl-star';
import { hereOperator, letOperator, ltlOperators } from '@tensekit/logic-ltl';
import type { Operator } from '@tensekit/syntax';
import { validate } from './well-formed';

export const hybridCtlStarOperators: readonly Operator[] = [
  ...ltlOperators,
  ...pathQuantifiers,
  letOperator,
  hereOperator,
];

const logic: Logic = {
  id: 'hybrid-ctl-star',
  title: 'CTL* with linear past and binders',
  rank: 90,
  operators: hybridCtlStarOperators,
  validate,
  semantics: branchingSemantics,
};

export const hybridCtlStar = (): Plugin => definePlugin({ name: '@tensekit/logic-hybrid-ctl-star', logics: [logic] });
