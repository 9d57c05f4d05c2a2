import type { Element, Elements, Structure, Track } from '@tensekit/hs-tracks';

/** How descriptor elements change at one end of their tracks. */
export interface Direction {
  /** The elements of the two-state tracks whose other end is `state`. */
  edges(state: number): Element[];
  /** The elements that one more state gives. */
  grow(element: Element): Element[];
  /** The elements that `grow` turns into this one. Some of them may belong to no track. */
  shrink(element: Element): Element[];
  /** The track that grows from `track` through these elements in turn. */
  extend(track: Track, elements: readonly Element[]): Track;
}

type Neighbours = (state: number) => readonly number[];

/** Whether a walk from `end` can get to each of the states without leaving them. */
function reachesAll(end: number, states: readonly number[], neighbours: Neighbours): boolean {
  const left = new Set(states);
  const reached = [end];
  for (const state of reached) for (const next of neighbours(state)) if (left.delete(next)) reached.push(next);
  return left.size === 0;
}

/**
 * The new end and the new internal states when a track loses its `end`. The new end stays internal only if it
 * occurred twice. Choices that plainly belong to no track are left out.
 */
function remainders(end: number, internal: readonly number[], inward: Neighbours): [number, readonly number[]][] {
  return inward(end)
    .filter((state) => internal.includes(state))
    .flatMap((state): [number, readonly number[]][] => [
      [state, internal.filter((other) => other !== state)],
      [state, internal],
    ])
    .filter(([state, rest]) => reachesAll(state, rest, inward));
}

export const forward = (structure: Structure, elements: Elements): Direction => ({
  edges: (state) => structure.successors(state).map((next) => elements.edge(state, next)),
  grow: (element) => structure.successors(element.last).map((next) => elements.append(element, next)),
  shrink: ({ first, internal, last }) =>
    remainders(last, internal, structure.predecessors).map(([end, rest]) => elements.of(first, rest, end)),
  extend: (track, grown) => [...track, ...grown.map(({ last }) => last)],
});

export const backward = (structure: Structure, elements: Elements): Direction => ({
  edges: (state) => structure.predecessors(state).map((previous) => elements.edge(previous, state)),
  grow: (element) => structure.predecessors(element.first).map((previous) => elements.prepend(previous, element)),
  shrink: ({ first, internal, last }) =>
    remainders(first, internal, structure.successors).map(([start, rest]) => elements.of(start, rest, last)),
  extend: (track, grown) => [...grown.map(({ first }) => first).reverse(), ...track],
});
