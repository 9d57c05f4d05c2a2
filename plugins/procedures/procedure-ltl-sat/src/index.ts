// LTL satisfiability by explicit search with a SAT solver for the steps: Li, Zhu, Pu and Vardi, "SAT-based explicit
// LTL reasoning". A state is a set of burdens, and the solver finds a letter that meets them and leaves as few as it
// can. The word grows towards one eventuality at a time, until it can loop. Where an eventuality is out of reach, the
// solver's cores rule out every state that shares the cause, as in Bradley's IC3. The problem is PSPACE-complete, so
// the worst case is exponential.
import { normalForm } from '@tensekit/automata';
import {
  definePlugin,
  Stop,
  type Example,
  type Outcome,
  type Plugin,
  type Question,
  type Run,
  type SatProcedure,
  type Work,
} from '@tensekit/kernel';
import { atomConstraints, createWord, realiseAtoms, type Word } from '@tensekit/models';
import { Solver } from '@tensekit/sat';
import { atomsOf, fold, propositionOf, withArgs, type Formula } from '@tensekit/syntax';
import { Encoding } from './encoding';
import { Fulfilment } from './fulfilment';
import { finiteWord, infiniteWord, type Solution } from './search';

/** With no input there is no expression language, so `{…}` is a Boolean formula. */
function withoutBraces(formula: Formula): Formula {
  return fold<Formula>(formula, (node, args) =>
    node.op === 'native' ? withoutBraces(propositionOf(node)) : withArgs(node, args),
  );
}

/** The same word, with the loop begun as early as it can be. */
function tightened({ steps, loop }: Solution): Solution {
  if (loop === undefined) return { steps };
  const period = steps.length - loop;
  let start = loop;
  while (start > 0 && String(steps[start - 1].letter) === String(steps[start - 1 + period].letter)) start--;
  return { steps: steps.slice(0, start + period), loop: start };
}

function wordOf({ steps, loop }: Solution, encoded: readonly Formula[], formula: Formula, run: Run): Word {
  const atoms = atomsOf(formula);
  const events = steps.map(({ letter }) => {
    const event = realiseAtoms(new Map(encoded.map((atom, index) => [atom, letter[index]])), run);
    if (!event) throw new Stop('no values were found that give the comparisons the truth that the formula needs');
    return event;
  });
  const names = atoms.flatMap(({ op, name }) => (op === 'atom' && name !== undefined ? name : []));
  return createWord({ events, atoms: names, ...(loop !== undefined && { loop: { start: loop } }) });
}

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
  const evidence: Example = {
    kind: 'example',
    model: wordOf(tightened(solution), [...encoding.atoms.keys()], formula, run),
  };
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
