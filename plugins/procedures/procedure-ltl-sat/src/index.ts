// LTL satisfiability by explicit search with a SAT solver for the steps: Li, Zhu, Pu and Vardi, "SAT-based explicit
// LTL reasoning". A state is a set of burdens, and the solver finds a letter that meets them and leaves as few as it
// can. The word grows towards one eventuality at a time, until it can loop. Where an eventuality is out of reach, the
// solver's cores rule out every state that shares the cause, as in Bradley's IC3. The problem is PSPACE-complete, so
// the worst case is exponential.
import { exampleOf, normalForm, withoutBraces } from '@tensekit/automata';
import {
  definePlugin,
  type Outcome,
  type Plugin,
  type Question,
  type Run,
  type SatProcedure,
  type Work,
} from '@tensekit/kernel';
import { atomConstraints } from '@tensekit/models';
import { Solver } from '@tensekit/sat';
import { atomsOf } from '@tensekit/syntax';
import { Encoding } from './encoding';
import { Fulfilment } from './fulfilment';
import { finiteWord, infiniteWord } from './search';

function* decide({ formula: written, semantics }: Question<undefined>, run: Run): Work<Outcome> {
  const formula = withoutBraces(written);
  const form = normalForm(formula, semantics === 'finite');
  const solver = new Solver(run, { sparse: true });
  const encoding = new Encoding(form, atomConstraints(formula), atomsOf(formula), solver);
  const solution = yield* (form.finite ? finiteWord : infiniteWord)(
    encoding,
    new Fulfilment(encoding, solver, run),
    run,
  );
  if (!solution) return { verdict: 'unsat' };
  const letters = solution.steps.map(({ letter }) => letter);
  const evidence = exampleOf(formula, { atoms: [...encoding.atoms.keys()], letters, loop: solution.loop }, run);
  return { verdict: 'sat', evidence };
}

const procedure: SatProcedure = {
  id: 'ltl-sat',
  title: 'Satisfiability of LTL with past, by a SAT-guided search',
  task: 'sat',
  logics: ['ltl'],
  semantics: ['infinite', 'finite'],
  models: [],
  assess: () => ({ cost: 50 }),
  decide,
};

export const ltlSat = (): Plugin => definePlugin({ name: '@tensekit/procedure-ltl-sat', procedures: [procedure] });
