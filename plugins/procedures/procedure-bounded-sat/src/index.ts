/**
 * Bounded satisfiability, after Biere, Cimatti, Clarke and Zhu, Symbolic Model Checking without BDDs.
 *
 * For each length and loop up to the bound, the formula is written out over unknown labels, times and values, and a
 * solver for difference constraints fills them in. What it finds is checked as any input is. These logics are
 * undecidable, so finding nothing proves nothing. The cost is exponential in the bound at worst.
 */
import {
  countOption,
  definePlugin,
  settle,
  type Delegate,
  type Model,
  type Outcome,
  type Plugin,
} from '@tensekit/kernel';
import type { Example, Question, Run, SatProcedure, Work } from '@tensekit/kernel';
import { subformulas, type Formula } from '@tensekit/syntax';
import { finestGrid, Problem, ROUND_GRIDS, type Grid } from './problem';
import type { Shape } from './shapes';

const DEFAULT_BOUND = 8;
/** Times the bound cubed: the steps that one shape may take, so that a hard one does not hide an easy one. */
const STEPS_PER_SHAPE = 1000;
/** So many shapes may prove too hard before the search gives up. */
const MAX_SKIPPED = 24;

function* satisfies(model: Model, question: Question, run: Run, checker: Delegate): Work<boolean> {
  const options = { ...question.options, procedure: undefined };
  const holds = yield* settle(question.definition?.evaluate({ ...question, model }, run));
  return holds ?? (yield* checker.decide({ ...question, model, options }, run)).verdict === 'holds';
}

function nothingFound({ semantics }: Question, bound: number, skipped: boolean): string {
  const sought = semantics === 'continuous' ? `signal with up to ${bound} changes` : `word of up to ${bound} events`;
  const caveat = skipped ? ', though some were too hard to rule out' : '';
  const other = {
    finite: ', and --semantics infinite among loops',
    infinite: ', and --semantics finite among words that end',
  }[semantics];
  return `found no ${sought} that satisfies the formula${caveat}; --bound searches further${other ?? ''}`;
}

function* search(question: Question<undefined>, run: Run, checker: Delegate): Work<Outcome> {
  const bound = countOption(question.options, 'bound') ?? DEFAULT_BOUND;
  const problem = new Problem(question, run);
  const steps = STEPS_PER_SHAPE * Math.max(bound, DEFAULT_BOUND) ** 3;
  /** A model, `false` if the shape has none, or nothing if that is too hard to tell. */
  const attempt = (shape: Shape, grid: Grid): Work<Model | false | undefined> =>
    run.within(steps, function* (): Work<Model | false> {
      const model = problem.solve(shape, grid);
      return model !== undefined && (yield* satisfies(model, question, run, checker)) && model;
    });

  let skipped = 0;
  for (const shape of problem.shapes(bound)) {
    run.progress(shape.loop ? 'searching loops' : 'searching', shape.points, 'events', bound);
    const found = yield* attempt(shape, finestGrid(shape));
    if (found === undefined && ++skipped === MAX_SKIPPED) break;
    yield;
    if (!found) continue;
    let rounder: Model | false | undefined;
    for (const grid of ROUND_GRIDS) rounder ||= yield* attempt(shape, grid);
    const evidence: Example = { kind: 'example', model: rounder || found };
    return { verdict: 'sat', evidence };
  }
  return { verdict: 'unknown', message: nothingFound(question, bound, skipped > 0) };
}

/** Without data and time these logics translate to LTL, which has an exact procedure. */
function isDecidable({ semantics, formula }: Question): boolean {
  const readsMore = ({ op, free, bound }: Formula): boolean =>
    bound !== undefined || (free.length > 0 && ['same', 'similar', 'compare', 'clock'].includes(op));
  return (semantics === 'finite' || semantics === 'infinite') && !subformulas(formula).some(readsMore);
}

const procedure: SatProcedure = {
  id: 'bounded-sat',
  title: 'searches for a short word or signal; never answers unsat',
  task: 'sat',
  logics: ['mtl', 'tptl', 'htl', 'freeze-ltl', 'fo'],
  semantics: ['pointwise', 'continuous', 'finite', 'infinite'],
  models: [],
  assess: (question) => ({ cost: isDecidable(question) ? Infinity : 1000 }),
  decide: search,
};

export const boundedSat = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-bounded-sat',
    procedures: [procedure],
    flags: [
      {
        id: 'bound',
        title: `the most events in a word that is searched for (${DEFAULT_BOUND})`,
        value: 'N',
        commands: ['sat', 'equiv'],
      },
    ],
  });
