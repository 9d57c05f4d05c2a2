// Which states have a fair future, and a fair lasso, with less work than components of the whole graph. Sweeps
// through the arrays are several times faster than a depth-first search, and usually a few suffice.
import { fairLasso, fairStates, type Walk } from '@tensekit/automata';
import type { Run } from '@tensekit/kernel';
import type { Fairness, Graph } from '@tensekit/models';

/** How many times over the sweeps may read the edges before components take over. */
const MAX_READS = 4;
const FIRST_NEIGHBOURHOOD = 4096;

class Sweeps {
  readonly kept: Uint8Array;
  private budget: number;

  constructor(
    private readonly graph: Graph,
    private readonly run: Run,
  ) {
    this.kept = new Uint8Array(graph.size).fill(1);
    this.budget = MAX_READS * graph.targets.length;
  }

  /** Drops the states from which every path ends. False if the budget does not suffice. */
  dropDeadEnds(): boolean {
    return this.settle(this.kept, 0);
  }

  /** Whether each kept state is found to lead to a kept goal. */
  allReach(goals: Uint8Array): boolean {
    const { kept } = this;
    const reaches = new Uint8Array(kept.length);
    for (let state = 0; state < kept.length; state++) reaches[state] = kept[state] & goals[state];
    this.settle(reaches, 1);
    for (let state = 0; state < kept.length; state++) if (reaches[state] < kept[state]) return false;
    return true;
  }

  private settle(flags: Uint8Array, value: 0 | 1): boolean {
    while (this.budget >= 0) if (!this.sweep(flags, value)) return true;
    return false;
  }

  /** Gives `value` to each kept state for which "some successor is flagged" has that value. True if one changed. */
  private sweep(flags: Uint8Array, value: 0 | 1): boolean {
    const { size, offsets, targets } = this.graph;
    const { kept } = this;
    let reads = 1 + (size >> 3);
    let changed = false;
    for (let state = size - 1; state >= 0; state--) {
      if (flags[state] === value || !kept[state]) continue;
      const first = offsets[state];
      const end = offsets[state + 1];
      let edge = first;
      while (edge < end && !flags[targets[edge]]) edge++;
      reads += 1 + edge - first;
      if ((edge < end ? 1 : 0) !== value) continue;
      flags[state] = value;
      changed = true;
    }
    this.run.tick(reads >> 3);
    this.budget -= reads;
    return changed;
  }
}

/** For each state, 1 if a fair infinite path starts there. */
export function statesWithFairFuture(graph: Graph, fairness: Fairness, run: Run): Uint8Array {
  const { justice, compassion } = fairness;
  const sweeps = new Sweeps(graph, run);
  const settled =
    sweeps.dropDeadEnds() &&
    !compassion.length &&
    justice.every(({ on, members }) => on === 'states' && sweeps.allReach(members));
  return settled ? sweeps.kept : fairStates(graph, fairness, run, sweeps.kept);
}

/** A fair lasso from one of some states, looked for in ever larger neighbourhoods of theirs. */
export function nearbyLasso(graph: Graph, fairness: Fairness, from: readonly number[], run: Run): Walk | undefined {
  const { size, offsets, targets } = graph;
  const near = new Uint8Array(size);
  const queue = [...from];
  for (const state of from) near[state] = 1;
  for (let head = 0, most = FIRST_NEIGHBOURHOOD; most * 4 < size; most *= 16) {
    for (; head < queue.length && queue.length < most; head++) {
      run.tick();
      for (let edge = offsets[queue[head]]; edge < offsets[queue[head] + 1]; edge++) {
        if (!near[targets[edge]]) queue.push(targets[edge]);
        near[targets[edge]] = 1;
      }
    }
    const lasso = fairLasso(graph, fairness, from, run, near);
    if (lasso) return lasso;
  }
  return fairLasso(graph, fairness, from, run);
}
