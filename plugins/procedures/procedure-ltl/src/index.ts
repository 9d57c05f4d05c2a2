// LTL by automata: Vardi and Wolper, "An automata-theoretic approach to automatic program verification". The negated
// formula becomes a generalised Büchi automaton, and a path of the model that it accepts is a counterexample. Model,
// automaton and product are all built as the search asks for them. Safety properties and finite tracks need only a
// breadth-first search; the rest need an accepting cycle. Time is linear in the model and, at worst, exponential in
// the formula.
import { definePlugin, type CheckProcedure, type Plugin } from '@tensekit/kernel';
import type { Kripke } from '@tensekit/models';
import { decideBySearch, pathSatisfying, refuseTrack } from '@tensekit/path-search';
import { not } from '@tensekit/syntax';

const procedure: CheckProcedure<Kripke> = {
  id: 'ltl-automata',
  title: 'LTL with past, by searching the product with an automaton on the fly',
  task: 'check',
  logics: ['ltl'],
  semantics: ['infinite', 'finite'],
  models: ['kripke'],
  assess: (question) => refuseTrack(question) ?? { cost: 50 },
  decide: (question, run) =>
    decideBySearch(question, run, (subject) => pathSatisfying(subject, not(question.formula), run)),
};

export const ltlAutomata = (): Plugin => definePlugin({ name: '@tensekit/procedure-ltl', procedures: [procedure] });
