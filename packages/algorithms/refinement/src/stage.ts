import { statesReaching } from '@tensekit/automata';
import type { Run } from '@tensekit/kernel';
import { grown, type Fairness, type Graph, type MarkSet } from '@tensekit/models';
import { statesWithFairFuture } from './futures';
import { Pairs } from './pairs';

/** A graph and the paths of it that count. */
export interface Stage {
  readonly graph: Graph;
  readonly fairness: Fairness;
  /** If present, the paths that count are the finite ones that stop at one of these states. */
  readonly ends?: Uint8Array;
  /** The edge of the model that each edge stands for. Kept only where fairness tells parallel edges apart. */
  readonly modelEdges?: Int32Array;
}

/** A stage made from another. `origin` gives, for each of its states, the one that it stands for. */
export interface Derivation {
  readonly stage: Stage;
  readonly origin: Int32Array;
}

/** A finite machine that runs along the paths of a graph, and hangs a tag, a number from 0, on each point. */
export interface Tagging {
  /** The message that an initial state receives. */
  readonly start: number;
  /** The message that a state with this tag sends to its successors. */
  send(tag: number, state: number): number;
  /** Writes the tags that a state may have after this message, and returns how many they are. */
  receive(message: number, state: number, tags: number[]): number;
  /** Whether each path has exactly one tagging, which counts if the path does, so that none needs pruning. */
  readonly isTotal?: boolean;
  /** An infinite path counts only if it passes each of these tests infinitely often. */
  readonly justice?: readonly ((tag: number) => boolean)[];
  /** Whether a finite path may stop with this tag; by default, with any. */
  mayEnd?(tag: number): boolean;
}

export const NO_FAIRNESS: Fairness = { justice: [], compassion: [] };

/** `values[indices[i]]` for each `i`. */
export function gather(values: ArrayLike<number>, indices: Int32Array, run: Run): Int32Array {
  run.reserve(indices.length * 4);
  run.tick(indices.length >> 4);
  const gathered = new Int32Array(indices.length);
  for (let i = 0; i < indices.length; i++) gathered[i] = values[indices[i]];
  return gathered;
}

function flagsAt(flags: Uint8Array, indices: Int32Array): Uint8Array {
  const gathered = new Uint8Array(indices.length);
  for (let i = 0; i < indices.length; i++) gathered[i] = flags[indices[i]];
  return gathered;
}

function marksEdges({ justice, compassion }: Fairness): boolean {
  const sets = [...justice, ...compassion.flatMap(({ request, response }) => [request, response])];
  return sets.some(({ on }) => on === 'edges');
}

/** Carries what the old stage says of its states and edges over to a new graph. */
function inherit(old: Stage, graph: Graph, origins: Record<MarkSet['on'], Int32Array>, run: Run): Stage {
  const lift = ({ on, members }: MarkSet): MarkSet => ({ on, members: flagsAt(members, origins[on]) });
  const fairness = {
    justice: old.fairness.justice.map(lift),
    compassion: old.fairness.compassion.map((pair) => ({ request: lift(pair.request), response: lift(pair.response) })),
  };
  const modelEdges = old.modelEdges ? gather(old.modelEdges, origins.edges, run) : origins.edges;
  return {
    graph,
    fairness,
    ends: old.ends && flagsAt(old.ends, origins.states),
    modelEdges: marksEdges(fairness) ? modelEdges : undefined,
  };
}

function restrict(old: Stage, kept: Uint8Array, reuse: boolean, run: Run): Derivation {
  const { size, offsets, targets, initial } = old.graph;
  const numbers = new Int32Array(size);
  let count = 0;
  for (let state = 0; state < size; state++) numbers[state] = kept[state] ? count++ : -1;
  run.reserve(reuse ? size * 8 : targets.length * 4);
  const origin = new Int32Array(count);
  const newOffsets = new Int32Array(count + 1);
  const newTargets = reuse ? targets : new Int32Array(targets.length);
  const edgeOrigin = new Int32Array(marksEdges(old.fairness) ? targets.length : 0);
  let edges = 0;
  for (let state = 0; state < size; state++) {
    if (!kept[state]) continue;
    run.tick();
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
      if (numbers[targets[edge]] < 0) continue;
      if (edgeOrigin.length) edgeOrigin[edges] = edge;
      newTargets[edges++] = numbers[targets[edge]];
    }
    origin[numbers[state]] = state;
    newOffsets[numbers[state] + 1] = edges;
  }
  const graph = {
    size: count,
    initial: initial.filter((state) => kept[state]).map((state) => numbers[state]),
    offsets: newOffsets,
    targets: newTargets.subarray(0, edges),
  };
  return { stage: inherit(old, graph, { states: origin, edges: edgeOrigin.subarray(0, edges) }, run), origin };
}

/**
 * Drops the states from which no path that counts goes on, and gives nothing if there are none. With `reuse` it
 * overwrites the old stage's edges.
 */
export function prune(stage: Stage, run: Run, reuse = false): Derivation | undefined {
  const { graph, fairness, ends } = stage;
  const kept = ends ? statesReaching(graph, ends, run) : statesWithFairFuture(graph, fairness, run);
  return kept.includes(0) ? restrict(stage, kept, reuse, run) : undefined;
}

/** Builds the product of a graph and a tagging, breadth first from the initial states. */
class Product {
  readonly pairs: Pairs;
  readonly initial: number[] = [];
  offsets: Int32Array;
  targets: Int32Array;
  edgeOrigin: Int32Array;
  edges = 0;
  private readonly received: number[] = [];

  constructor(
    private readonly old: Stage,
    private readonly tagging: Tagging,
    private readonly run: Run,
  ) {
    const { size, targets, initial } = old.graph;
    run.reserve((size + targets.length) * 8);
    this.pairs = new Pairs(size, run, 4 * size);
    // Pages that are never written cost nothing, and room to spare saves a copy.
    this.offsets = new Int32Array(4 * size + 2);
    this.targets = new Int32Array(4 * targets.length + 1);
    this.edgeOrigin = new Int32Array(marksEdges(old.fairness) ? this.targets.length : 0);
    for (const state of initial) {
      const count = tagging.receive(tagging.start, state, this.received);
      for (let i = 0; i < count; i++) this.initial.push(this.pairs.add(state, this.received[i]));
    }
    for (let pair = 0; pair < this.pairs.count; pair++) this.expand(pair);
  }

  private expand(pair: number): void {
    const { pairs, tagging, received, run } = this;
    const { offsets, targets } = this.old.graph;
    const state = pairs.states[pair];
    const message = tagging.send(pairs.tags[pair], state);
    const end = offsets[state + 1];
    const keepsOrigin = this.edgeOrigin.length > 0;
    let { edges, targets: written } = this;
    run.tick(1 + ((end - offsets[state]) >> 3));
    run.countStates(pairs.count);
    for (let edge = offsets[state]; edge < end; edge++) {
      const target = targets[edge];
      const count = tagging.receive(message, target, received);
      if (edges + count > written.length) written = this.makeRoom(edges + count);
      for (let i = 0; i < count; i++) {
        if (keepsOrigin) this.edgeOrigin[edges] = edge;
        written[edges++] = pairs.add(target, received[i]);
      }
    }
    this.edges = edges;
    if (pair + 2 > this.offsets.length) this.offsets = grown(this.offsets, 0, run);
    this.offsets[pair + 1] = this.edges;
    if (pair % 65536 === 65535) run.progress('refining', pairs.count, 'states');
  }

  private makeRoom(edges: number): Int32Array {
    if (this.edgeOrigin.length) this.edgeOrigin = grown(this.edgeOrigin, edges, this.run);
    return (this.targets = grown(this.targets, edges, this.run));
  }
}

/** The stage whose states are the reachable pairs of a state and a tag. Some may have no future. */
export function refine(old: Stage, tagging: Tagging, run: Run): Derivation & { readonly tags: Int32Array } {
  const { pairs, initial, offsets, targets, edgeOrigin, edges } = new Product(old, tagging, run);
  const size = pairs.count;
  const [origin, tags] = [pairs.states.subarray(0, size), pairs.tags.subarray(0, size)];
  const graph = {
    size,
    initial: Int32Array.from(initial),
    offsets: offsets.subarray(0, size + 1),
    targets: targets.subarray(0, edges),
  };
  const stage = inherit(old, graph, { states: origin, edges: edgeOrigin.subarray(0, edges) }, run);
  const added = (tagging.justice ?? []).map((test): MarkSet => {
    const members = new Uint8Array(size);
    for (let state = 0; state < size; state++) members[state] = test(tags[state]) ? 1 : 0;
    return { on: 'states', members };
  });
  const fairness = {
    ...stage.fairness,
    justice: [...stage.fairness.justice, ...added.filter(({ members }) => members.includes(0))],
  };
  const ends = stage.ends?.map((isEnd, state) => (isEnd && tagging.mayEnd?.(tags[state]) !== false ? 1 : 0));
  return { stage: { ...stage, fairness, ends }, origin, tags };
}
