// Invariants by reachability, as in Baier and Katoen, "Principles of Model Checking". A breadth-first search tests
// each state as it is discovered, so it stops at a nearest bad state. Time and memory are linear in the part of the
// model that lies no further away.
import { definePlugin, type CheckProcedure, type Plugin, type Question, type Run, type Work } from '@tensekit/kernel';
import { stateSpaceOf, type Kripke, type Predicate } from '@tensekit/models';
import {
  decideBySearch,
  nearestState,
  pathAlong,
  withFairFuture,
  type BadTrack,
  type NewSteps,
  type Refutation,
  type Subject,
} from '@tensekit/path-search';
import { isPropositional, type Formula } from '@tensekit/syntax';

/** The `φ` of `G φ` or `AG φ`, if it is propositional. */
function conditionOf(formula: Formula): Formula | undefined {
  const { op, strict, args } = formula.op === 'A' ? formula.args[0] : formula;
  return op === 'G' && !strict && isPropositional(args[0]) ? args[0] : undefined;
}

function* trackToBadState(
  model: Kripke,
  invariant: Predicate,
  mayEnd: (state: number) => boolean,
  run: Run,
  newSteps: NewSteps,
): Work<BadTrack | undefined> {
  const states = yield* nearestState(
    stateSpaceOf(model),
    model.initial(run),
    (state) => !invariant.test(state) && mayEnd(state),
    run,
    newSteps,
  );
  return states && { track: pathAlong(model, states, [], run), certainAt: states.length - 1 };
}

function* trackOverBadStep(
  model: Kripke,
  invariant: Predicate,
  mayEnd: (state: number) => boolean,
  run: Run,
): Work<BadTrack | undefined> {
  const space = stateSpaceOf(model, true);
  let step = 0;
  let target = 0;
  const hasBadStep = (state: number): boolean => {
    const first = space.expand(state, run);
    for (step = 0; first + step < space.end(state); step++) {
      target = space.targets[first + step];
      if (!invariant.test(state, space.actions[first + step], target) && mayEnd(target)) return true;
    }
    return false;
  };
  const states = yield* nearestState(space, model.initial(run), hasBadStep, run);
  if (!states) return undefined;
  const certainAt = states.length - 1;
  const steps = states.map((_, index) => (index === certainAt ? step : undefined));
  return { track: pathAlong(model, [...states, target], steps, run), certainAt };
}

function* refute(
  subject: Subject,
  { formula, semantics, isLast }: Question<Kripke>,
  run: Run,
): Work<Refutation | undefined> {
  const invariant = subject.predicate(conditionOf(formula) ?? formula);
  const search = (mayEnd: (state: number) => boolean): Work<BadTrack | undefined> =>
    (invariant.onStep ? trackOverBadStep : trackToBadState)(
      subject.model,
      invariant,
      mayEnd,
      run,
      isLast ? 'forget' : 'store',
    );
  if (semantics !== 'reachable') return yield* withFairFuture(subject, search, run);
  const bad = yield* search(() => true);
  return bad && { path: bad.track };
}

const procedure: CheckProcedure<Kripke> = {
  id: 'invariant-search',
  title: 'Invariants by breadth-first search, with a shortest way to the bad state',
  task: 'check',
  logics: ['ltl', 'ctl', 'ctl-star'],
  semantics: ['infinite', 'finite', 'reachable'],
  models: ['kripke'],
  assess({ formula, options }) {
    if (options.track !== undefined) return { reason: 'it judges the whole model, not one --track' };
    if (conditionOf(formula)) return { cost: 10 };
    return { reason: 'it takes only G φ and AG φ, with no temporal operator in φ' };
  },
  decide: (question, run) => decideBySearch(question, run, (subject) => refute(subject, question, run)),
};

export const invariantSearch = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-invariant', procedures: [procedure] });
