import type { Run, Work } from '@tensekit/kernel';
import { grown, type StateSpace } from '@tensekit/models';

export const STATES_BETWEEN_PAUSES = 4096;

const NOT_FOUND = -1;
const ROOT = -1;
/** The steps of so many states are stored in any case: they cost little, and a counterexample will ask for them. */
const ALWAYS_STORED = 16_384;

/** What a search does with steps that are not stored yet: stores them, uses them once, or leaves them out. */
export type NewSteps = 'store' | 'forget' | 'skip';

class StateQueue {
  length = 0;
  head = 0;
  private queue: Int32Array = new Int32Array(256);
  /** For each state that was reached, its parent plus 2. */
  private parents: Int32Array = new Int32Array(256);

  constructor(
    private readonly space: StateSpace,
    private readonly isGoal: (state: number) => boolean,
    private readonly newSteps: NewSteps,
    private readonly run: Run,
  ) {}

  /** Whether the state is new and a goal. */
  add(state: number, parent: number): boolean {
    if (state >= this.parents.length) this.parents = grown(this.parents, state + 1, this.run);
    if (this.parents[state] !== 0) return false;
    if (this.length === this.queue.length) this.queue = grown(this.queue, this.length + 1, this.run);
    this.parents[state] = parent + 2;
    this.queue[this.length++] = state;
    return this.isGoal(state);
  }

  /** Visits the next batch of states, and returns the first goal among their successors. */
  advance(): number {
    const { space, run } = this;
    run.tick(STATES_BETWEEN_PAUSES);
    for (const last = this.head + STATES_BETWEEN_PAUSES; this.head < last && this.head < this.length;) {
      const state = this.queue[this.head++];
      if (this.newSteps === 'skip' && !space.isExpanded(state)) continue;
      const forgets = this.newSteps === 'forget' && this.head > ALWAYS_STORED && !space.isExpanded(state);
      const goal = forgets ? this.visitOnce(state) : this.visitStored(state);
      if (goal !== NOT_FOUND) return goal;
    }
    return NOT_FOUND;
  }

  private visitStored(state: number): number {
    const { space } = this;
    const first = space.expand(state, this.run);
    return this.addAll(space.targets, first, space.end(state), state);
  }

  private visitOnce(state: number): number {
    const { space, run } = this;
    const { targets, count } = space.model.successors(state, run);
    // The warning about a dead end looks for it along stored steps.
    if (count === 0 && !space.hasDeadEnd) for (const step of this.trackTo(state)) space.expand(step, run);
    return this.addAll(targets, 0, count, state);
  }

  private addAll(targets: Int32Array, first: number, end: number, parent: number): number {
    const { parents } = this;
    for (let edge = first; edge < end; edge++) {
      const target = targets[edge];
      if ((target >= parents.length || parents[target] === 0) && this.add(target, parent)) return target;
    }
    return NOT_FOUND;
  }

  trackTo(goal: number): number[] {
    const states: number[] = [];
    for (let state = goal; state !== ROOT; state = this.parents[state] - 2) states.push(state);
    return states.reverse();
  }
}

/** The states of a shortest track from one of `starts` to a goal. */
export function* nearestState(
  space: StateSpace,
  starts: Iterable<number>,
  isGoal: (state: number) => boolean,
  run: Run,
  newSteps: NewSteps = 'store',
): Work<number[] | undefined> {
  const queue = new StateQueue(space, isGoal, newSteps, run);
  for (const start of starts) if (queue.add(start, ROOT)) return [start];
  while (queue.head < queue.length) {
    const goal = queue.advance();
    if (goal !== NOT_FOUND) return queue.trackTo(goal);
    run.progress('searching', queue.length, 'states');
    yield;
  }
  return undefined;
}
