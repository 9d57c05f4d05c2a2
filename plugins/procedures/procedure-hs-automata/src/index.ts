// Checks all of HS, under the semantics of Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal
// Logic Model Checking".
//
// The tracks that satisfy a formula form a regular language. So, from the atoms up, give each subformula a colouring
// of the model's states and a minimal automaton over those colours that reads an interval. A modality that looks
// beyond the interval first colours each state with what the operand's automaton can do before or after it, and the
// semantics says whether that is over any track or over the path at hand. Then search the product of model and
// automaton, breadth first, for an initial track that is rejected.
//
// For a fixed formula the cost is linear in the model. In the formula it can rise by one exponential with each
// nested modality; `--max-automaton` bounds that.
import { decidingOnSteps } from '@tensekit/intervals';
import { definePlugin, type CheckProcedure, type Plugin, type SatProcedure } from '@tensekit/kernel';
import type { Kripke, Word } from '@tensekit/models';
import { maxAutomatonFlag, tooManyAtoms } from '@tensekit/refinement';
import { check } from './check';
import { satisfy } from './satisfy';

export { compileIntervals, judgedFormula, semanticsOf as intervalSemanticsOf } from './compile';
export { hasMoreToShow, NO_EXAMPLE, show, type Shown } from './showing';

const checking: CheckProcedure<Kripke | Word> = {
  id: 'hs-automata',
  title: 'All of HS by automata over colours of states, in time linear in the model',
  task: 'check',
  logics: ['hs'],
  semantics: ['state-based', 'computation-tree', 'trace-based', 'finite'],
  models: ['kripke', 'word'],
  assess: () => ({ cost: 50 }),
  decide: decidingOnSteps<Word>(check),
};

const satisfying: SatProcedure = {
  id: 'hs-sat',
  title: 'Satisfiability of HS on words, by the same automata on the model of all valuations',
  task: 'sat',
  logics: ['hs'],
  semantics: ['trace-based', 'finite'],
  models: [],
  assess: ({ formula }) => tooManyAtoms(formula) ?? { cost: 50 },
  decide: satisfy,
};

export const hsAutomata = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-hs-automata',
    procedures: [checking, satisfying],
    flags: [maxAutomatonFlag],
  });
