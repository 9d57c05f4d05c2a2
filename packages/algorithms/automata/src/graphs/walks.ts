import type { Run } from '@tensekit/kernel';
import type { Graph, Kripke, Path } from '@tensekit/models';
import type { Scope } from './components';

/** A finite walk or a lasso in a graph. */
export interface Walk {
  readonly states: readonly number[];
  /** The index of the edge out of each state. The last state has one only in a lasso. */
  readonly edges: readonly number[];
  /** In a lasso, the index that follows the last. */
  readonly loop?: number;
}

/**
 * A shortest walk from one of the states `from` to a goal; it has no edge if it starts at one. It takes only edges
 * of the scope, and every state of it but the last is in the scope.
 */
export function shortestWalk(
  { size, offsets, targets }: Graph,
  from: number | Iterable<number>,
  isGoal: (state: number) => boolean,
  run: Run,
  scope: Scope = {},
): Walk | undefined {
  const seen = new Uint8Array(size);
  const queue = new Int32Array(size);
  // Both are indexed like the queue, so that a short search touches little memory.
  const parents = new Int32Array(size);
  const entries = new Int32Array(size);
  let length = 0;
  const enqueue = (state: number, parent: number, edge: number): void => {
    if (seen[state]) return;
    seen[state] = 1;
    parents[length] = parent;
    entries[length] = edge;
    queue[length++] = state;
  };
  for (const state of typeof from === 'number' ? [from] : from) enqueue(state, -1, -1);

  for (let head = 0; head < length; head++) {
    run.tick();
    const state = queue[head];
    if (isGoal(state)) {
      const trail: number[] = [];
      for (let at = head; at >= 0; at = parents[at]) trail.push(at);
      trail.reverse();
      return { states: trail.map((at) => queue[at]), edges: trail.slice(1).map((at) => entries[at]) };
    }
    if (scope.states && !scope.states[state]) continue;
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
      if (!scope.edges || scope.edges[edge]) enqueue(targets[edge], head, edge);
    }
  }
  return undefined;
}

/** A finite walk, followed by a walk or a lasso that starts where it ends. */
export function joinWalks(first: Walk, second: Walk): Walk {
  return {
    states: first.states.slice(0, -1).concat(second.states),
    edges: first.edges.concat(second.edges),
    ...(second.loop !== undefined && { loop: first.edges.length + second.loop }),
  };
}

/** The path that a walk in the model's explored graph stands for, with the action of each step. */
export function pathOf(model: Kripke, graph: Graph, { states, edges, loop }: Walk, run: Run): Path {
  const actions = edges.map((edge, i) => model.successors(states[i], run).actions[edge - graph.offsets[states[i]]]);
  return { kind: 'path', states, actions, ...(loop !== undefined && { loop }) };
}
