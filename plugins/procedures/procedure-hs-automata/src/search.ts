import { complementDfa, liveDfaStates, type Walk } from '@tensekit/automata';
import { grown } from '@tensekit/models';
import { Pairs, walkThrough, type Arena, type Reader } from '@tensekit/refinement';

/** Breadth-first search of the product of an arena and an automaton. */
class RejectionSearch {
  private readonly pairs: Pairs;
  private readonly colours: Int32Array;
  private readonly canReject: Uint8Array;
  private parents: Int32Array;

  constructor(
    private readonly arena: Arena,
    private readonly reader: Reader,
  ) {
    const { size } = arena.stage.graph;
    this.pairs = new Pairs(size, arena.run, 4 * size);
    this.parents = new Int32Array(4 * size + 1);
    this.colours = arena.coloursOf(reader.colouring);
    this.canReject = liveDfaStates(complementDfa(reader.dfa));
  }

  find(): number[] | undefined {
    const { pairs, arena } = this;
    const { graph, ends } = arena.stage;
    const { accepting } = this.reader.dfa;
    for (const state of graph.initial) this.visit(state, 0, -1);
    for (let pair = 0; pair < pairs.count; pair++) {
      arena.run.tick();
      const state = pairs.states[pair];
      const at = pairs.tags[pair];
      if (!accepting[at] && (!ends || ends[state])) return this.trackTo(pair);
      for (let edge = graph.offsets[state]; edge < graph.offsets[state + 1]; edge++)
        this.visit(graph.targets[edge], at, pair);
    }
    return undefined;
  }

  private visit(state: number, from: number, parent: number): void {
    const { next, letters } = this.reader.dfa;
    const at = next[from * letters + this.colours[state]];
    const { count } = this.pairs;
    if (!this.canReject[at] || this.pairs.add(state, at) < count) return;
    if (count === this.parents.length) this.parents = grown(this.parents, 0, this.arena.run);
    this.parents[count] = parent;
  }

  private trackTo(last: number): number[] {
    const states: number[] = [];
    for (let pair = last; pair >= 0; pair = this.parents[pair]) states.push(this.pairs.states[pair]);
    return states.reverse();
  }
}

/** A shortest initial track that the automaton rejects; if paths are finite, one that may stop. */
export function shortestRejected(arena: Arena, reader: Reader): Walk | undefined {
  const states = new RejectionSearch(arena, reader).find();
  return states && walkThrough(arena, states);
}

interface Reading {
  readonly state: number;
  readonly at: number;
  readonly previous?: Reading;
}

/** A track that the automaton rejects, among those from these states that stand for a given track of the model. */
export function rejectedAlong(
  arena: Arena,
  { dfa, colouring }: Reader,
  starts: ArrayLike<number>,
  track: readonly number[],
): Walk | undefined {
  const { graph, ends } = arena.stage;
  const colours = arena.coloursOf(colouring);
  const read = (states: ArrayLike<number>, wanted: number, previous?: Reading): Reading[] => {
    arena.run.tick(states.length);
    const fitting = Array.from(states).filter((state) => arena.rootOf(state) === wanted);
    return fitting.map((state) => ({
      state,
      at: dfa.next[(previous?.at ?? 0) * dfa.letters + colours[state]],
      previous,
    }));
  };
  let readings = read(starts, track[0]);
  for (const wanted of track.slice(1)) {
    const longer = readings.flatMap((last) =>
      read(graph.targets.subarray(graph.offsets[last.state], graph.offsets[last.state + 1]), wanted, last),
    );
    readings = [...new Map(longer.map((reading) => [`${reading.state} ${reading.at}`, reading])).values()];
  }
  const states: number[] = [];
  let last = readings.find(({ state, at }) => !dfa.accepting[at] && (!ends || ends[state]));
  for (; last; last = last.previous) states.push(last.state);
  return states.length ? walkThrough(arena, states.reverse()) : undefined;
}
