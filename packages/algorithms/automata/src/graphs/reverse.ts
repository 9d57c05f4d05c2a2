import type { Run } from '@tensekit/kernel';
import type { Graph } from '@tensekit/models';

const reversed = new WeakMap<Graph, Graph>();

/** The graph with each edge turned round, built once. Its edge indices are its own; `initial` is unchanged. */
export function reverseOf(graph: Graph, run: Run): Graph {
  const known = reversed.get(graph);
  if (known) return known;
  const { size, offsets, targets } = graph;
  run.reserve((size + targets.length) * 4);
  const starts = new Int32Array(size + 1);
  const sources = new Int32Array(targets.length);
  for (let edge = 0; edge < targets.length; edge++) starts[targets[edge]]++;
  for (let state = 0; state < size; state++) starts[state + 1] += starts[state];
  for (let state = size - 1; state >= 0; state--) {
    run.tick();
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) sources[--starts[targets[edge]]] = state;
  }
  const reverse = { size, initial: graph.initial, offsets: starts, targets: sources };
  reversed.set(graph, reverse);
  return reverse;
}

/** For each state, 1 if it is a goal or a walk leads from it to one; with `through`, by way of those states only. */
export function statesReaching(graph: Graph, goals: Uint8Array, run: Run, through?: Uint8Array): Uint8Array {
  const reaching = goals.slice();
  if (!goals.includes(1) || !goals.includes(0)) return reaching;
  const { size, offsets, targets: sources } = reverseOf(graph, run);
  const queue = new Int32Array(size);
  let length = 0;
  for (let state = 0; state < size; state++) if (goals[state]) queue[length++] = state;
  for (let head = 0; head < length; head++) {
    run.tick();
    for (let edge = offsets[queue[head]]; edge < offsets[queue[head] + 1]; edge++) {
      const source = sources[edge];
      if (reaching[source] || (through && !through[source])) continue;
      reaching[source] = 1;
      queue[length++] = source;
    }
  }
  return reaching;
}
