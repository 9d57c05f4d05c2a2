// Symbolic model checking, as in McMillan's book of that name. Sets of states are BDDs, so the cost follows their size
// and the depth of the model, and not the number of its states.
import { defineEngine } from '@tensekit/engines';
import { definePlugin, type Plugin } from '@tensekit/kernel';
import { count } from './census';
import { satisfyingFlags } from './satisfying';
import { conditionOf, solve } from './solve';

const procedure = defineEngine({
  id: 'bdd',
  title: 'Invariants, CTL, LTL and CTL* by BDDs, for models too large to list',
  logics: ['ltl', 'ctl', 'ctl-star', 'delay'],
  semantics: ['infinite', 'finite', 'reachable'],
  assess({ formula, semantics, model }) {
    if (semantics === 'reachable' && !conditionOf(formula))
      return { reason: 'under this semantics it takes only G φ, with no temporal operator in φ' };
    return { cost: 500, share: 'isCircuit' in model ? 6 : 0.55 };
  },
  findsDeadEnds: true,
  solve,
  count,
});

export const bdd = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-bdd', procedures: [procedure], flags: satisfyingFlags });
