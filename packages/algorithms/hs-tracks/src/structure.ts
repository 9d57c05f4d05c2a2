import { fairStates } from '@tensekit/automata';
import type { Run, Work } from '@tensekit/kernel';
import { explore, fairnessOf, statesWhere, type Kripke } from '@tensekit/models';
import { memoise, type Formula } from '@tensekit/syntax';

/** The states of a path, in order. Intervals are strict here, so a track has two or more. */
export type Track = readonly number[];

/** A Kripke structure without the states that have no fair future. The others keep their numbers. */
export interface Structure {
  readonly size: number;
  readonly initial: readonly number[];
  successors(state: number): readonly number[];
  predecessors(state: number): readonly number[];
  /** For each state, 1 if the atom holds there. */
  statesWith(atom: Formula): Uint8Array;
}

export function* structureOf(model: Kripke, run: Run): Work<Structure> {
  const graph = yield* explore(model, run);
  const fair = fairStates(graph, fairnessOf(model, graph, run), run);
  const targets = new Array<number[] | undefined>(graph.size);
  const successors = (state: number): number[] => {
    const [from, to] = [graph.offsets[state], graph.offsets[state + 1]];
    run.tick(to - from + 1);
    return (targets[state] ??= [...new Set(graph.targets.subarray(from, to))].filter((target) => fair[target]));
  };
  let sources: number[][] | undefined;
  return {
    size: graph.size,
    initial: [...graph.initial].filter((state) => fair[state]),
    successors,
    predecessors: (state) => (sources ??= transpose(graph.size, successors))[state],
    statesWith: memoise((atom) => statesWhere(model, graph, atom, run)),
  };
}

function transpose(size: number, successors: Structure['successors']): number[][] {
  const sources = Array.from({ length: size }, (): number[] => []);
  for (let state = 0; state < size; state++) for (const target of successors(state)) sources[target].push(state);
  return sources;
}

export const isTrackOf = (structure: Structure, track: Track): boolean =>
  track.length >= 2 &&
  track.every(
    (state, i) =>
      Number.isInteger(state) &&
      state >= 0 &&
      state < structure.size &&
      (i === 0 || structure.successors(track[i - 1]).includes(state)),
  );
