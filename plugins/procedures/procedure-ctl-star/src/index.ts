// CTL* by reduction to LTL: Emerson and Lei, "Modalities for model checking: branching time logic strikes back". From
// the innermost quantifier outwards, the product with the path formula's automaton tells at which states it holds,
// and it becomes an atom. The outermost universal quantifiers need no labels, and are searched on the fly. Time is
// linear in the model and, at worst, exponential in the longest path formula.
import { definePlugin, type CheckProcedure, type Plugin, type Run, type Work } from '@tensekit/kernel';
import type { Kripke } from '@tensekit/models';
import {
  decideBySearch,
  Labelling,
  refuseTrack,
  refuteBranching,
  statesWithPath,
  type Refutation,
  type Subject,
} from '@tensekit/path-search';
import type { Formula } from '@tensekit/syntax';

function refute(subject: Subject, formula: Formula, run: Run): Work<Refutation | undefined> {
  const label = (rest: Formula): Work<Labelling> =>
    Labelling.of(subject, rest, (path, labelling) => statesWithPath(labelling.subject, path, run), run);
  return refuteBranching(subject, formula, label, run);
}

const procedure: CheckProcedure<Kripke> = {
  id: 'ctl-star-automata',
  title: 'CTL* and finitary CTL*, by one LTL product for each quantifier',
  task: 'check',
  logics: ['ctl', 'ctl-star'],
  semantics: ['infinite', 'finite'],
  models: ['kripke'],
  assess: (question) => refuseTrack(question) ?? { cost: 100 },
  decide: (question, run) => decideBySearch(question, run, (subject) => refute(subject, question.formula, run)),
};

export const ctlStarAutomata = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-ctl-star', procedures: [procedure] });
