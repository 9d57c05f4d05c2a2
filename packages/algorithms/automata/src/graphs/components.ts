// Strongly connected components without recursion: Pearce, "A space-efficient algorithm for finding strongly
// connected components". One number for each state is first its depth-first rank, then its component.
// Time is linear in the graph.
import type { Run } from '@tensekit/kernel';
import type { Graph } from '@tensekit/models';

/** A part of a graph: 1 for each state and each edge that belongs to it. What is absent stands for all. */
export interface Scope {
  readonly states?: Uint8Array;
  readonly edges?: Uint8Array;
}

/** Components are numbered from 0 so that no edge leads to a higher one. */
export interface Components {
  readonly count: number;
  /** Each state's component; -1 outside the scope. */
  readonly of: Int32Array;
  /** The states of the scope, by rising component. */
  readonly order: Int32Array;
}

const UNSEEN = 0;
/** Closed states count down from here, so that they rank above every open one. */
const OUTSIDE = 0x7fffffff;

export function componentsOf({ size, offsets, targets }: Graph, run: Run, { states, edges }: Scope = {}): Components {
  run.reserve(size * 20);
  const rank = new Int32Array(size);
  if (states) for (let state = 0; state < size; state++) if (!states[state]) rank[state] = OUTSIDE;
  // Closed states fill `order` from the front, and those that wait for their root fill it from the back.
  const order = new Int32Array(size);
  const frames = new Int32Array(size * 3);
  let closed = 0;
  let waiting = size;
  let count = 0;
  let visited = 0;

  for (let root = 0; root < size; root++) {
    if (rank[root] !== UNSEEN) continue;
    frames[0] = root;
    frames[1] = offsets[root];
    frames[2] = rank[root] = ++visited;
    for (let top = 0; top >= 0;) {
      const state = frames[top];
      const end = offsets[state + 1];
      let edge = frames[top + 1];
      run.tick();
      for (; edge < end; edge++) {
        if (edges && !edges[edge]) continue;
        const reached = rank[targets[edge]];
        if (reached === UNSEEN) break;
        if (reached < rank[state]) rank[state] = reached;
      }
      if (edge < end) {
        frames[top + 1] = edge;
        top += 3;
        frames[top] = targets[edge];
        frames[top + 1] = offsets[targets[edge]];
        frames[top + 2] = rank[targets[edge]] = ++visited;
        continue;
      }
      const ownRank = frames[top + 2];
      top -= 3;
      if (rank[state] < ownRank) {
        order[--waiting] = state;
        continue;
      }
      const label = OUTSIDE - ++count;
      for (; waiting < size && rank[order[waiting]] >= ownRank; waiting++)
        rank[(order[closed++] = order[waiting])] = label;
      rank[(order[closed++] = state)] = label;
    }
  }
  for (let state = 0; state < size; state++) rank[state] = OUTSIDE - 1 - rank[state];
  return { count, of: rank, order: order.subarray(0, closed) };
}
