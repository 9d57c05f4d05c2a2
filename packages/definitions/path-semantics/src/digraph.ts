// Fair paths of a small graph by plain fixpoints, as in Kesten, Pnueli and Raviv, "Algorithmic verification of
// linear temporal logic specifications". The procedures use components instead, so the two check each other.
import type { Run } from '@tensekit/kernel';

export type NodeTest = (node: number) => boolean;

export interface Digraph {
  readonly next: readonly (readonly number[])[];
  /** A fair path meets each of these infinitely often. */
  readonly justice: readonly NodeTest[];
  /** A fair path that meets `request` infinitely often meets `response` infinitely often. */
  readonly compassion: readonly { readonly request: NodeTest; readonly response: NodeTest }[];
}

export interface NodeWalk {
  readonly nodes: readonly number[];
  readonly loop?: number;
}

const anyNode: NodeTest = () => true;
const predecessors = new WeakMap<Digraph, number[][]>();

function previousOf(graph: Digraph, run: Run): number[][] {
  const known = predecessors.get(graph);
  if (known) return known;
  const previous = graph.next.map((): number[] => []);
  graph.next.forEach((targets, node) => {
    run.tick();
    for (const target of targets) previous[target].push(node);
  });
  predecessors.set(graph, previous);
  return previous;
}

/** The nodes from which a walk of at least `steps` steps, all of it `inside`, leads to a goal. */
export function reaching(
  graph: Digraph,
  isGoal: NodeTest,
  run: Run,
  inside: NodeTest = anyNode,
  steps: 0 | 1 = 0,
): NodeTest {
  const previous = previousOf(graph, run);
  const found = new Uint8Array(previous.length);
  const queue: number[] = [];
  for (let node = 0; node < found.length; node++) {
    if (!inside(node) || !isGoal(node)) continue;
    queue.push(node);
    if (steps === 0) found[node] = 1;
  }
  run.tick(1 + (found.length >> 3));
  for (const node of queue) {
    run.tick();
    for (const source of previous[node]) {
      if (found[source] || !inside(source)) continue;
      found[source] = 1;
      queue.push(source);
    }
  }
  return (node) => found[node] === 1;
}

/** The greatest set in which each node can go on to every justice set, and each request to its response. */
function fairKernel(graph: Digraph, run: Run): NodeTest {
  const kept = new Uint8Array(graph.next.length).fill(1);
  const inside: NodeTest = (node) => kept[node] === 1;
  const conditions = [
    ...(graph.justice.length ? graph.justice : [anyNode]).map((response) => ({ request: anyNode, response })),
    ...graph.compassion,
  ];
  for (let changed = true; changed;) {
    changed = false;
    for (const { request, response } of conditions) {
      const answered = reaching(graph, response, run, inside, 1);
      for (let node = 0; node < kept.length; node++) {
        if (!kept[node] || !request(node) || answered(node)) continue;
        kept[node] = 0;
        changed = true;
      }
    }
  }
  return inside;
}

/** The nodes at which a fair infinite path starts. */
export function fairNodes(graph: Digraph, run: Run): NodeTest {
  return reaching(graph, fairKernel(graph, run), run);
}

/** A shortest walk from one of some nodes to a goal, all of it `inside`; empty if there is none. */
export function walkTo(
  { next }: Digraph,
  from: readonly number[],
  isGoal: NodeTest,
  run: Run,
  inside: NodeTest = anyNode,
): number[] {
  const parents = new Map<number, number | undefined>(from.filter(inside).map((node) => [node, undefined]));
  for (const node of parents.keys()) {
    run.tick();
    if (isGoal(node)) {
      const walk: number[] = [];
      for (let at: number | undefined = node; at !== undefined; at = parents.get(at)) walk.push(at);
      return walk.reverse();
    }
    for (const target of next[node]) if (inside(target) && !parents.has(target)) parents.set(target, node);
  }
  return [];
}

/** A fair lasso from a fair node: tour all fairness sets within reach, until a tour starts where an earlier one did. */
export function fairLassoFrom(graph: Digraph, start: number, run: Run): NodeWalk {
  const inside = fairKernel(graph, run);
  const sets = [...graph.justice, ...graph.compassion.map(({ response }) => response)];
  const nodes = walkTo(graph, [start], inside, run);
  const last = (): number => nodes[nodes.length - 1];
  const tours = new Map<number, number>();
  while (!tours.has(last())) {
    const before = nodes.length;
    tours.set(last(), before - 1);
    for (const set of sets) for (const node of walkTo(graph, [last()], set, run, inside).slice(1)) nodes.push(node);
    if (nodes.length === before) nodes.push(...walkTo(graph, graph.next[last()], anyNode, run, inside));
  }
  return { nodes: nodes.slice(0, -1), loop: tours.get(last()) };
}
