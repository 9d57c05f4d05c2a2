// The ways from a model to an arena, and from a walk in the arena back to the model.
import { pathOf, type Walk } from '@tensekit/automata';
import type { Options, Run, Work } from '@tensekit/kernel';
import { explore, fairnessOf, type Graph, type Kripke, type Path, type Word } from '@tensekit/models';
import { Arena } from './arena';
import { NO_FAIRNESS, prune, type Derivation, type Stage } from './stage';

const fairParts = new WeakMap<Graph, Partial<Derivation> & { readonly stage: Stage }>();

/** A model's states that have a fair future, with the model's whole graph. */
export interface ModelArena {
  readonly model: Kripke;
  readonly graph: Graph;
  readonly arena: Arena;
}

/** The paths that count are the fair infinite ones or, with `finite`, their non-empty prefixes. */
export function* arenaOfModel(model: Kripke, finite: boolean, options: Options, run: Run): Work<ModelArena> {
  const graph = yield* explore(model, run);
  const whole = { graph, fairness: fairnessOf(model, graph, run) };
  const part = fairParts.get(graph) ?? prune(whole, run) ?? { stage: whole, origin: undefined };
  fairParts.set(graph, part);
  const fair = part.stage.graph;
  if (!fair.initial.length) {
    run.warn({ code: 'no-fair-path', message: 'the model has no fair infinite path, so every property holds' });
  }
  const stage = finite ? { graph: fair, fairness: NO_FAIRNESS, ends: new Uint8Array(fair.size).fill(1) } : part.stage;
  return { model, graph, arena: new Arena(stage, options, run, part.origin) };
}

/** A finite word as a chain that ends; a log, as one chain for each case. The states are the events. */
export function arenaOfWord({ length, cases }: Word, options: Options, run: Run): Arena {
  const bounds = cases?.offsets ?? Int32Array.of(0, length);
  run.reserve(length * 9);
  const ends = new Uint8Array(length);
  for (const bound of bounds.subarray(1)) ends[bound - 1] = 1;
  const [offsets, targets] = [new Int32Array(length + 1), new Int32Array(length)];
  let edges = 0;
  for (let event = 0; event < length; event++) {
    if (!ends[event]) targets[edges++] = event + 1;
    offsets[event + 1] = edges;
  }
  const graph = { size: length, initial: bounds.slice(0, -1), offsets, targets: targets.subarray(0, edges) };
  return new Arena({ graph, fairness: NO_FAIRNESS, ends }, options, run);
}

/**
 * The shortest way to write the same infinite sequence, but with at least `keep` items. Refinement unrolls loops,
 * and users should not see that.
 */
export function foldLasso(items: readonly number[], loop: number, keep: number): { length: number; loop: number } {
  const cycle = items.length - loop;
  const repeatsEvery = (period: number): boolean =>
    cycle % period === 0 && items.every((item, i) => i < loop + period || item === items[i - period]);
  let period = 1;
  while (!repeatsEvery(period)) period++;
  let length = Math.max(loop + period, keep);
  while (length > Math.max(period, keep) && items[length - 1] === items[length - 1 - period]) length--;
  return { length, loop: length - period };
}

/** The path of the model that a walk in the arena stands for. A lasso keeps at least `keep` states. */
export function pathInModel(
  { model, graph, arena }: ModelArena,
  walk: Pick<Walk, 'states' | 'edges' | 'loop'>,
  keep = 1,
): Path {
  const states = walk.states.map((state) => arena.rootOf(state));
  const edges = walk.edges.map(
    (edge, i) =>
      arena.stage.modelEdges?.[edge] ??
      (arena.stage.graph === graph
        ? edge
        : graph.targets.indexOf(states[i + 1] ?? states[walk.loop ?? 0], graph.offsets[states[i]])),
  );
  if (walk.loop === undefined) return pathOf(model, graph, { states, edges }, arena.run);
  const { length, loop } = foldLasso(edges, walk.loop, keep);
  return pathOf(model, graph, { states: states.slice(0, length), edges: edges.slice(0, length), loop }, arena.run);
}
