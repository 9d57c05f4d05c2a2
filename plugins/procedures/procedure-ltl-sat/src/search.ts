import type { Run, Work } from '@tensekit/kernel';
import type { Burden, Encoding, Eventuality } from './encoding';
import type { Cube, Fulfilment, Step } from './fulfilment';

export interface Solution {
  readonly steps: readonly Step[];
  /** For an infinite word, the index that follows the last. */
  readonly loop?: number;
}

/** The word so far. */
class Prefix {
  readonly steps: Step[] = [];
  /** The state before each step, and after the last. */
  private readonly states: Set<Burden>[];

  constructor(private readonly encoding: Encoding) {
    this.states = [new Set(encoding.initial)];
  }

  get state(): Cube {
    return this.steps.at(-1)?.target ?? this.encoding.initial;
  }

  push(step: Step): void {
    this.steps.push(step);
    this.states.push(new Set(step.target));
  }

  pop(): boolean {
    this.states.pop();
    return this.steps.pop() !== undefined;
  }

  /** The eventuality that has been put off the longest, and the last step that put off none of those open now. */
  oldest(): { goal?: Eventuality; since: number } {
    let since = this.steps.length - 1;
    let open = [...(this.steps[since]?.postponed ?? [])];
    let goal: Eventuality | undefined;
    while (open.length) {
      [goal] = open;
      since--;
      open = open.filter((eventuality) => this.steps[since]?.postponed.has(eventuality));
    }
    return { goal, since };
  }

  /** An index from which the steps can repeat: they fulfil every eventuality, and end with no new burden. */
  loopStart(): number | undefined {
    const { state, states } = this;
    for (let start = this.oldest().since; start >= 0; start--)
      if (state.every((burden) => states[start].has(burden))) return start;
    return undefined;
  }
}

/** Extends a word towards its oldest eventuality until it can loop, and takes a step back from each dead state. */
export function* infiniteWord(encoding: Encoding, fulfilment: Fulfilment, run: Run): Work<Solution | undefined> {
  const prefix = new Prefix(encoding);
  for (; ; yield) {
    const { goal } = prefix.oldest();
    const steps = goal ? yield* fulfilment.stepsTo(goal, prefix.state) : yield* fulfilment.anyStep(prefix.state);
    if (!steps && !prefix.pop()) return undefined;
    for (const step of [steps ?? []].flat()) {
      prefix.push(step);
      run.tick(1 + (prefix.steps.length >> 2));
      const loop = prefix.loopStart();
      if (loop !== undefined) return { steps: prefix.steps, loop };
    }
    run.countStates(prefix.steps.length);
    run.progress('searching', prefix.steps.length, 'positions');
  }
}

/** A finite word has one eventuality: to end. */
export function* finiteWord({ eventualities, initial }: Encoding, fulfilment: Fulfilment): Work<Solution | undefined> {
  const steps = yield* fulfilment.stepsTo(eventualities[0], initial);
  return steps && { steps };
}
