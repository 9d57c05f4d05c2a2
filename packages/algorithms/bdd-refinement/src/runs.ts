// The runs of an automaton over the tracks of a model, as one set of states for each state of the automaton. The
// automaton stays explicit, so the model needs no further bits, and its loops are closed by the model's own search.
import type { Dfa } from '@tensekit/automata';
import type { Bdd } from '@tensekit/bdd';
import type { BddModel } from '@tensekit/bdd-model';
import { finishSync } from '@tensekit/kernel';
import type { Reader } from '@tensekit/refinement';
import type { CellPainter, Cells } from './painter';

/** For each state of the automaton, by each state that it can move to, the model's states that make it do so. */
export type Moves = readonly ReadonlyMap<number, Bdd>[];

export const targetsOf = ({ next, letters }: Dfa, state: number): Int32Array =>
  next.subarray(state * letters, (state + 1) * letters);

export function movesOf(painter: CellPainter, { dfa, colouring }: Reader<Cells>): Moves {
  return Array.from({ length: dfa.size }, (_, state) => {
    const targets = targetsOf(dfa, state);
    return new Map(
      [...new Set(targets)].map((to) => [to, painter.where(colouring, (colour) => targets[colour] === to)]),
    );
  });
}

/** The same moves, listed by their targets. */
export function reversed(moves: Moves): Moves {
  const sources = moves.map(() => new Map<number, Bdd>());
  moves.forEach((targets, from) => targets.forEach((states, to) => sources[to].set(from, states)));
  return sources;
}

export interface Spread {
  readonly sets: readonly Bdd[];
  /** The successors, or the predecessors, of each of `sets`. */
  readonly neighbours: readonly Bdd[];
}

/**
 * The least sets that include the seeds, and such that a neighbour of a state in `sets[a]` is in `sets[b]` if it is in
 * `links[a].get(b)`. Those that are not `wanted` stay empty.
 */
export function spread(
  painter: CellPainter,
  model: BddModel,
  direction: 'forward' | 'backward',
  { seeds, links, wanted }: { seeds: readonly Bdd[]; links: Moves; wanted: Uint8Array },
): Spread {
  const { session, alive, and, any } = painter;
  const sets = seeds.map((seed, state) => (wanted[state] ? and(seed, alive) : 0));
  const neighbours = sets.map((): Bdd => 0);
  const pending = new Set([...sets.keys()].filter((state) => sets[state] !== 0));
  const closure = direction === 'forward' ? model.reachedFrom : model.reaching;
  const mark = session.mark();
  for (const state of pending) {
    pending.delete(state);
    const within = any([sets[state], and(links[state].get(state) ?? 0, alive)]);
    sets[state] = finishSync(closure.call(model, session, sets[state], within));
    neighbours[state] = and(finishSync(model.relation.step(session, sets[state], direction)), alive);
    for (const [other, states] of links[state]) {
      const larger = wanted[other] ? any([sets[other], and(neighbours[state], states)]) : 0;
      if (larger !== sets[other]) pending.add(other);
      sets[other] = larger;
    }
    session.release(mark, 0, [...sets, ...neighbours]);
  }
  return { sets, neighbours };
}
