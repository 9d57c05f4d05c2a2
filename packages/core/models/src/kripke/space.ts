import type { Run } from '@tensekit/kernel';
import type { Kripke } from './kripke';

const spaces = new WeakMap<Kripke, StateSpace>();

/** Up to this length arrays grow eightfold, which spares most copying: pages cost nothing until they are written. */
const GENEROUS_UP_TO = 2 ** 25;

/** A copy of the array with room for at least `needed` numbers. The rest is zero. */
export function grown(array: Int32Array, needed: number, run: Run): Int32Array {
  let length = 128;
  while (length < needed || length <= array.length) length *= length < GENEROUS_UP_TO ? 8 : 2;
  run.reserve(Math.max(needed, array.length) * 4, length * 4);
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

/**
 * The steps of the states that searches have asked for so far, in whatever order, so that the model computes each
 * state's steps once. `expand` may replace the arrays: read them after it.
 */
export class StateSpace {
  /** The edges of an expanded state `s` run from `starts[s]` up to `end(s)`. */
  starts: Int32Array = new Int32Array(256);
  targets: Int32Array = new Int32Array(1024);
  /** Empty unless the space keeps actions. */
  actions: Int32Array = new Int32Array(0);
  /** How many edges are stored. */
  edges = 0;
  /** Whether a state without a step was met. */
  hasDeadEnd = false;
  /** One more than where each state's edges end; 0 for a state that is not expanded. */
  private limits: Int32Array = new Int32Array(256);

  constructor(
    readonly model: Kripke,
    readonly keepsActions: boolean,
  ) {}

  /** Makes sure that the state's steps are stored, and returns the index of the first. */
  expand(state: number, run: Run): number {
    if (!this.isExpanded(state)) this.store(state, run);
    return this.starts[state];
  }

  isExpanded(state: number): boolean {
    return state < this.limits.length && this.limits[state] !== 0;
  }

  end(state: number): number {
    return this.limits[state] - 1;
  }

  /** Puts the edges of the first `size` states, all expanded, in the order of the states. Returns their offsets. */
  arrange(size: number, run: Run): Int32Array {
    run.reserve(size * 4);
    const offsets = new Int32Array(size + 1);
    let inOrder = true;
    for (let state = 0; state < size; state++) {
      offsets[state + 1] = offsets[state] + this.end(state) - this.starts[state];
      inOrder &&= this.starts[state] === offsets[state];
    }
    if (inOrder) return offsets;
    const targets = this.moved(this.targets, offsets, run);
    if (this.keepsActions) this.actions = this.moved(this.actions, offsets, run);
    this.targets = targets;
    this.starts.set(offsets.subarray(0, size));
    for (let state = 0; state < size; state++) this.limits[state] = offsets[state + 1] + 1;
    return offsets;
  }

  private moved(values: Int32Array, offsets: Int32Array, run: Run): Int32Array {
    run.reserve(this.edges * 4);
    const moved = new Int32Array(this.edges);
    for (let state = 0, to = 0; to < this.edges; state++) {
      for (let from = this.starts[state]; to < offsets[state + 1];) moved[to++] = values[from++];
    }
    return moved;
  }

  private store(state: number, run: Run): void {
    const { count, targets, actions } = this.model.successors(state, run);
    const first = this.edges;
    if (state >= this.limits.length) {
      this.starts = grown(this.starts, state + 1, run);
      this.limits = grown(this.limits, state + 1, run);
    }
    if (first + count > this.targets.length) this.targets = grown(this.targets, first + count, run);
    const stored = this.targets;
    for (let i = 0; i < count; i++) stored[first + i] = targets[i];
    if (this.keepsActions) {
      if (first + count > this.actions.length) this.actions = grown(this.actions, first + count, run);
      for (let i = 0; i < count; i++) this.actions[first + i] = actions[i];
    }
    if (count === 0) this.hasDeadEnd = true;
    this.starts[state] = first;
    this.edges = first + count;
    this.limits[state] = first + count + 1;
  }
}

function fairnessReadsSteps({ justice, compassion }: Kripke): boolean {
  return (
    justice.some(({ onStep }) => onStep) ||
    compassion.some(({ request, response }) => request.onStep || response.onStep)
  );
}

/** The one store of a model's steps. Actions double its size, so it keeps them only on request or for fairness. */
export function stateSpaceOf(model: Kripke, withActions = false): StateSpace {
  const known = spaces.get(model);
  if (known && (known.keepsActions || !withActions)) return known;
  const space = new StateSpace(model, withActions || fairnessReadsSteps(model));
  spaces.set(model, space);
  return space;
}
