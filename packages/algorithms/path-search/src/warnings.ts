import { isStop, type Run, type StateView, type Work } from '@tensekit/kernel';
import { stateSpaceOf, type Kripke } from '@tensekit/models';
import { nearestState } from './breadth-first';
import { hasFairPath } from './cycles';
import type { Arena } from './product';

/** The verdict is known by the time a fair path is looked for, so the search gets only so many steps. */
const FAIR_PATH_STEPS = 20_000_000;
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

/** Warns that these states lead to one without a step. */
export function reportDeadEnd(model: Kripke, states: readonly number[], run: Run): void {
  run.warn({
    code: 'dead-end',
    message: 'the model can reach a dead end, a state with no step out of it',
    details: describeTrack(model, states),
    hint: 'LTL and CTL judge only the paths that go on for ever',
  });
}

export function* warnIfNoFairPath(arena: Arena, run: Run): Work<void> {
  try {
    if ((yield* run.within(FAIR_PATH_STEPS, () => hasFairPath(arena, run))) !== false) return;
  } catch (error) {
    if (isStop(error)) return;
    throw error;
  }
  reportNoFairPath(run);
}

export function reportNoFairPath(run: Run): void {
  run.warn({
    code: 'no-fair-path',
    message: 'the model has no fair infinite path, so every LTL and CTL property holds, even false',
    hint: 'look for dead ends, for an empty set of initial states, and for fairness conditions that cannot be met',
  });
}
