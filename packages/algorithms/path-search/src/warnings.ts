import { isStop, type Run, type StateView, type Work } from '@tensekit/kernel';
import { explore, stateSpaceOf, type Kripke } from '@tensekit/models';
import { isPropositional, type Formula } from '@tensekit/syntax';
import { nearestState } from './breadth-first';
import { hasFairPath } from './cycles';
import type { Arena } from './product';

/** The verdict is known by the time a fair path is looked for, so the search gets only so many steps. */
const FAIR_PATH_STEPS = 20_000_000;
const DEAD_END_STEPS = 200_000;
const MAX_STEPS_SHOWN = 20;

function changesBetween(before: StateView | undefined, after: StateView): string {
  if (typeof after === 'string') return after;
  const changed = Object.entries(after).filter(([name, value]) => typeof before !== 'object' || before[name] !== value);
  return changed.map(([name, value]) => `${name} = ${value}`).join(', ');
}

function describeTrack(model: Kripke, states: readonly number[]): string[] {
  const skipped = Math.max(0, states.length - MAX_STEPS_SHOWN);
  const views = states.slice(skipped).map((state) => model.describeState(state));
  const lines = views.map((view, i) => `step ${skipped + i}: ${changesBetween(views[i - 1], view)}`);
  return skipped ? [`(after ${skipped} earlier steps)`, ...lines] : lines;
}

/** Warns if the searches so far have met a state without a step. */
export function* warnOfDeadEnd(model: Kripke, run: Run): Work<void> {
  const space = stateSpaceOf(model);
  if (!space.hasDeadEnd) return;
  const isDeadEnd = (state: number): boolean => space.isExpanded(state) && space.starts[state] === space.end(state);
  const states = yield* nearestState(space, model.initial(run), isDeadEnd, run, 'skip');
  if (states) reportDeadEnd(model, states, run);
}

/** Lists the start of a model, and warns of a dead end there. It tells whether that has settled the matter. */
export function* lookForDeadEnd(model: Kripke, run: Run): Work<boolean> {
  try {
    const graph = yield* run.within(DEAD_END_STEPS, () => explore(model, run));
    yield* warnOfDeadEnd(model, run);
    return graph !== undefined || stateSpaceOf(model).hasDeadEnd;
  } catch (error) {
    if (!isStop(error)) throw error;
    return false;
  }
}

/** Warns that these states lead to one without a step. */
export function reportDeadEnd(model: Kripke, states: readonly number[], run: Run): void {
  run.warn({
    code: 'dead-end',
    message: 'the model can reach a dead end, a state with no step out of it',
    details: describeTrack(model, states),
    hint: 'LTL and CTL judge only the paths that go on for ever',
  });
}

export const hasFairness = ({ model, compassion }: Arena): boolean => model.justice.length + compassion.length > 0;

/** Warns that these states break a property which holds, as no fair path goes on from them. */
export function reportHiddenViolation(model: Kripke, states: readonly number[], run: Run): void {
  run.warn({
    code: 'hidden-by-fairness',
    message: 'the model can break the property, but no fair path goes on from there, so that does not count',
    details: describeTrack(model, states),
    hint: 'fairness should not decide what is safe: check this property without it',
  });
}

/** The `φ` of each conjunct `G φ` or `AG φ` in which it is propositional. */
function invariantsOf({ op, args, strict }: Formula): Formula[] {
  if (op === 'and' || op === 'A') return args.flatMap(invariantsOf);
  return op === 'G' && !strict && isPropositional(args[0]) ? [args[0]] : [];
}

/** For a formula that holds: warns if the searches so far have met a state that breaks an invariant in it. */
export function* warnOfHiddenViolation(arena: Arena, formula: Formula, run: Run): Work<void> {
  if (!hasFairness(arena)) return;
  const { model } = arena;
  const invariants = invariantsOf(formula)
    .map((invariant) => arena.predicate(invariant))
    .filter(({ onStep }) => !onStep);
  if (!invariants.length) return;
  const isBad = (state: number): boolean => invariants.some((invariant) => !invariant.test(state));
  const states = yield* nearestState(stateSpaceOf(model), model.initial(run), isBad, run, 'skip');
  if (states) reportHiddenViolation(model, states, run);
}

/** Says whether it has warned. */
export function* warnIfNoFairPath(arena: Arena, run: Run): Work<boolean> {
  try {
    if ((yield* run.within(FAIR_PATH_STEPS, () => hasFairPath(arena, run))) !== false) return false;
  } catch (error) {
    if (isStop(error)) return false;
    throw error;
  }
  reportNoFairPath(run);
  return true;
}

export function reportNoFairPath(run: Run): void {
  run.warn({
    code: 'no-fair-path',
    message: 'the model has no fair infinite path, so every LTL and CTL property holds, even false',
    hint: 'look for dead ends, for an empty set of initial states, and for fairness conditions that cannot be met',
  });
}
