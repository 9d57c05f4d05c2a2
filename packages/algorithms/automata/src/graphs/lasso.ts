import type { Run } from '@tensekit/kernel';
import type { Fairness, Graph, MarkSet } from '@tensekit/models';
import { fairCores, type FairCores } from './fair-states';
import { joinWalks, shortestWalk, type Walk } from './walks';

const meets = (walk: Walk, { on, members }: MarkSet): boolean => walk[on].some((index) => members[index]);

/** Builds short cycles inside one fair core, greedily: always to the nearest set that is still missing. */
class CycleBuilder {
  private readonly inside: Uint8Array;

  constructor(
    private readonly graph: Graph,
    private readonly cores: FairCores,
    core: number,
    private readonly run: Run,
  ) {
    this.inside = new Uint8Array(graph.size);
    for (let state = 0; state < graph.size; state++) if (cores.of[state] === core) this.inside[state] = 1;
  }

  /** A fair walk of at least one edge from `start` back to it. */
  fairCycle(start: number, { justice, compassion }: Fairness): Walk {
    for (const required = [...justice]; ;) {
      const cycle = this.cycleThrough(start, required);
      const unanswered = compassion.filter(({ request, response }) => meets(cycle, request) && !meets(cycle, response));
      if (!unanswered.length) return cycle;
      required.push(...unanswered.map(({ response }) => response));
    }
  }

  private cycleThrough(start: number, required: readonly MarkSet[]): Walk {
    const { targets } = this.graph;
    let walk: Walk = { states: [start], edges: [] };
    let missing = required.filter((set) => !meets(walk, set));
    while (missing.length) {
      const sets = missing;
      const leg = this.leg(walk, (edge) =>
        sets.some(({ on, members }) => members[on === 'edges' ? edge : targets[edge]]),
      );
      missing = missing.filter((set) => !meets(leg, set));
      walk = joinWalks(walk, leg);
    }
    if (walk.edges.length && walk.states.at(-1) === start) return walk;
    return joinWalks(
      walk,
      this.leg(walk, (edge) => targets[edge] === start),
    );
  }

  /** A shortest walk that goes on from another and ends with a wanted edge. */
  private leg(after: Walk, isWanted: (edge: number) => boolean): Walk {
    const { graph, inside, cores } = this;
    let last = -1;
    const hasWantedEdge = (state: number): boolean => {
      for (last = graph.offsets[state]; inside[state] && last < graph.offsets[state + 1]; last++) {
        if (inside[graph.targets[last]] && cores.edges?.[last] !== 0 && isWanted(last)) return true;
      }
      return false;
    };
    const walk = shortestWalk(graph, after.states.slice(-1), hasWantedEdge, this.run, {
      states: inside,
      edges: cores.edges,
    });
    if (!walk) throw new Error('a fair core lacks one of its fairness sets');
    return { states: [...walk.states, graph.targets[last]], edges: [...walk.edges, last] };
  }
}

/** The same cycle, entered at its state that is nearest to `from`. */
function enter(graph: Graph, from: readonly number[], cycle: Walk, run: Run, within?: Uint8Array): Walk | undefined {
  const members = new Set(cycle.states);
  const stem = shortestWalk(graph, from, (state) => members.has(state), run, { states: within });
  if (!stem) return undefined;
  const entry = cycle.states.indexOf(stem.states[stem.edges.length]);
  const rotate = (items: readonly number[]): number[] =>
    items.slice(entry, cycle.edges.length).concat(items.slice(0, entry));
  return joinWalks(stem, { states: rotate(cycle.states), edges: rotate(cycle.edges), loop: 0 });
}

/**
 * A short fair lasso from one of the states `from`, if there is one; with `within`, one that stays in those states.
 * A shortest one is NP-hard to find, so this takes the nearest fair component and a greedy cycle in it.
 */
export function fairLasso(
  graph: Graph,
  fairness: Fairness,
  from: number | Iterable<number>,
  run: Run,
  within?: Uint8Array,
): Walk | undefined {
  const starts = typeof from === 'number' ? [from] : [...from];
  const cores = fairCores(graph, fairness, run, within);
  const nearest = shortestWalk(graph, starts, (state) => cores.of[state] >= 0, run, { states: within })?.states.at(-1);
  if (nearest === undefined) return undefined;
  const builder = new CycleBuilder(graph, cores, cores.of[nearest], run);
  const first = builder.fairCycle(nearest, fairness);
  // A cycle that must first travel to the fairness sets is often shorter if it starts among them.
  const second = builder.fairCycle(first.states[first.edges.length >> 1], fairness);
  const [one, other] = [first, second].map((cycle) => enter(graph, starts, cycle, run, within));
  return one && other && other.states.length < one.states.length ? other : one;
}
