import { and, not } from '../terms/logic';
import { member } from '../terms/sets';
import { FALSE, type Term, type Variable } from '../terms/term';
import type { Symbols } from '../terms/types';
import type { Fault } from './values';

/** A term, with the condition under which evaluating it is a run-time error. */
export interface Guarded {
  readonly term: Term;
  readonly fault: Term;
}

/** The variable takes a value of the set `term`. Unless `fault` holds, each of them is in its domain. */
export interface Assignment extends Guarded {
  readonly variable: Variable;
}

/** What the next values of the variables, and the inputs, must satisfy. The assignments have no cycle. */
export interface Relation {
  readonly assignments: readonly Assignment[];
  readonly constraints: readonly Guarded[];
}

/** A model without modules. */
export interface System {
  readonly variables: readonly Variable[];
  readonly selector?: Variable;
  /** The initial states, written as the steps out of a state that nothing reads. */
  readonly initial: Relation;
  readonly step: Relation;
  readonly justice: readonly Guarded[];
  readonly compassion: readonly { readonly request: Guarded; readonly response: Guarded }[];
  readonly symbols: Symbols;
  readonly faults: readonly Fault[];
}

export const termsOf = (parts: readonly Guarded[]): Term[] => parts.flatMap(({ term, fault }) => [term, fault]);

/** The relation as one condition, which tests a given step without any search. */
export function conditionOf({ assignments, constraints }: Relation): Guarded {
  const parts = [
    ...assignments.map(({ variable, term }) => member(variable.next, term)),
    ...constraints.map(({ term }) => term),
  ];
  return { term: and([...parts, ...[...assignments, ...constraints].map(({ fault }) => not(fault))]), fault: FALSE };
}
