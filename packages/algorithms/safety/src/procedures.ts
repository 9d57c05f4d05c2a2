import { defineEngine } from '@tensekit/engines';
import type { Procedure } from '@tensekit/kernel';
import { check, isInvariant } from './checking';
import { satisfy } from './satisfying';
import type { Method } from './seeker';

export interface Described extends Method {
  /** Follows `by`, as in `bounded model checking`. */
  readonly means: string;
  readonly cost: number;
  /** Its part of the time beside other procedures: on circuits, and elsewhere. */
  readonly shares: { readonly circuit: number; readonly other: number };
}

/** The procedures for `check` and for `sat` that a search makes. */
export function proceduresOf(method: Described): Procedure[] {
  const { id, means, cost, shares } = method;
  return [
    defineEngine({
      id,
      title: `Invariants and LTL with past, by ${means}`,
      logics: ['ltl', 'ctl', 'ctl-star'],
      semantics: ['infinite', 'finite', 'reachable'],
      assess: ({ logic, formula, model }) =>
        logic === 'ltl' || isInvariant(formula)
          ? { cost, share: model.isCircuit ? shares.circuit : shares.other }
          : { reason: 'it takes LTL, and AG φ with no temporal operator in φ' },
      solve: (problem, run) => check(problem, method, run),
    }),
    {
      id,
      title: `Satisfiability of LTL with past, by ${means}`,
      task: 'sat',
      logics: ['ltl'],
      semantics: ['infinite', 'finite'],
      models: [],
      joinsLater: true,
      assess: () => ({ cost, share: shares.other }),
      decide: (question, run) => satisfy(question, method, run),
    },
  ];
}
