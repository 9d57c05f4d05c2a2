import { createRun, finishSync, isStop, type Run } from '@tensekit/kernel';
import type { Kripke } from '@tensekit/models';
import { isInputError } from '@tensekit/syntax';

const STEPS_FOR_ONE_LOOK = 50_000;

/** A few looks at a model that may be far too large to explore. */
export class Survey {
  private readonly known = new Map<number, readonly number[]>();
  private readonly run: Run = createRun();
  /** Whether every look so far was finished. After one that was not, no more are tried. */
  complete = true;

  constructor(private readonly model: Kripke) {}

  initial(): readonly number[] {
    return this.look(() => this.model.initial(this.run));
  }

  successors(state: number): readonly number[] {
    const targets =
      this.known.get(state) ??
      this.look(() => {
        const { count, targets } = this.model.successors(state, this.run);
        return targets.subarray(0, count);
      });
    this.known.set(state, targets);
    return targets;
  }

  /** The states nearest to the initial ones: all that are reachable, or else more than `most`. */
  reachable(most: number): number[] {
    const states = new Set(this.initial().slice(0, most + 1));
    for (const state of states) {
      if (states.size > most) break;
      for (const target of this.successors(state).slice(0, most + 1)) states.add(target);
    }
    return [...states];
  }

  /** A check may have kept clear of states with too many steps, or with an error, so neither may fail the report. */
  private look(states: () => Int32Array): readonly number[] {
    try {
      const found = this.complete ? finishSync(this.run.within(STEPS_FOR_ONE_LOOK, states)) : undefined;
      if (found) return [...new Set(found)];
    } catch (error) {
      if (!isStop(error) && !isInputError(error)) throw error;
    }
    this.complete = false;
    return [];
  }
}
