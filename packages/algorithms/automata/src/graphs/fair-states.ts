// Fair cycles by components: Emerson and Lei, "Modalities for model checking: branching time logic strikes back".
// A component is fair if it meets every justice set and answers each request that it meets. Requests that go
// unanswered are cut out, and what is left is split again. That is one linear round, and at most one more for
// each compassion pair.
import type { Run } from '@tensekit/kernel';
import type { Fairness, Graph, MarkSet } from '@tensekit/models';
import { componentsOf, type Components, type Scope } from './components';

/** The strongly connected parts of a graph in which a walk through every state and edge is fair. */
export interface FairCores {
  /** Each state's core; -1 if it lies on no fair cycle. */
  readonly of: Int32Array;
  /** The edges that a fair cycle may take, if some were cut out. */
  readonly edges?: Uint8Array;
  /** The components before anything was cut out. */
  readonly components: Components;
}

/** For each component, 1 if it has a cycle through a member of the set or, without a set, any cycle. */
function cyclesThrough(graph: Graph, components: Components, { edges }: Scope, run: Run, set?: MarkSet): Uint8Array {
  const { size, offsets, targets } = graph;
  const { of, count } = components;
  const met = new Uint8Array(count);
  const wantedStates = set?.on === 'states' ? set.members : undefined;
  const wantedEdges = set?.on === 'edges' ? set.members : undefined;
  run.tick(size);
  for (let state = 0; state < size; state++) {
    const component = of[state];
    if (component < 0 || met[component] || (wantedStates && !wantedStates[state])) continue;
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
      if ((edges && !edges[edge]) || (wantedEdges && !wantedEdges[edge])) continue;
      if (of[targets[edge]] === component) met[component] = 1;
    }
  }
  return met;
}

/** The scope without the requests that their component never answers; undefined if there are none. */
function withoutUnanswered(
  graph: Graph,
  { compassion }: Fairness,
  components: Components,
  scope: Scope,
  run: Run,
): Scope | undefined {
  let kept: Record<MarkSet['on'], Uint8Array> | undefined;
  for (const { request, response } of compassion) {
    const asked = cyclesThrough(graph, components, scope, run, request);
    const answered = cyclesThrough(graph, components, scope, run, response);
    components.of.forEach((component, state) => {
      if (component < 0 || !asked[component] || answered[component]) return;
      kept ??= {
        states: scope.states?.slice() ?? new Uint8Array(graph.size).fill(1),
        edges: scope.edges?.slice() ?? new Uint8Array(graph.targets.length).fill(1),
      };
      const [from, to] =
        request.on === 'states' ? [state, state + 1] : [graph.offsets[state], graph.offsets[state + 1]];
      for (let index = from; index < to; index++) if (request.members[index]) kept[request.on][index] = 0;
    });
  }
  return kept;
}

export function fairCores(graph: Graph, fairness: Fairness, run: Run, within?: Uint8Array): FairCores {
  let scope: Scope = { states: within };
  const components = componentsOf(graph, run, scope);
  let parts = components;
  for (let smaller; (smaller = withoutUnanswered(graph, fairness, parts, scope, run));) {
    scope = smaller;
    parts = componentsOf(graph, run, scope);
  }
  const fair = cyclesThrough(graph, parts, scope, run);
  for (const set of fairness.justice) {
    const met = cyclesThrough(graph, parts, scope, run, set);
    for (let part = 0; part < parts.count; part++) fair[part] &= met[part];
  }
  return { of: parts.of.map((part) => (part >= 0 && fair[part] ? part : -1)), edges: scope.edges, components };
}

function hasDeadEnd({ size, offsets }: Graph): boolean {
  for (let state = 0; state < size; state++) if (offsets[state] === offsets[state + 1]) return true;
  return false;
}

/** For each state, 1 if a fair infinite path starts there; with `within`, one that never leaves those states. */
export function fairStates(graph: Graph, fairness: Fairness, run: Run, within?: Uint8Array): Uint8Array {
  const { size, offsets, targets } = graph;
  const result = new Uint8Array(size);
  if (!within && !fairness.justice.length && !fairness.compassion.length && !hasDeadEnd(graph)) return result.fill(1);

  const cores = fairCores(graph, fairness, run, within);
  const { count, of, order } = cores.components;
  const fair = new Uint8Array(count);
  for (const state of order) {
    run.tick();
    const component = of[state];
    if (cores.of[state] >= 0) fair[component] = 1;
    for (let edge = offsets[state]; edge < offsets[state + 1] && !fair[component]; edge++) {
      const next = of[targets[edge]];
      if (next >= 0) fair[component] = fair[next];
    }
  }
  for (const state of order) result[state] = fair[of[state]];
  return result;
}
