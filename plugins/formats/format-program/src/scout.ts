// Searches keep the numbers of states, so which states are one must be settled before they start. The model is
// explored a little way for that. Whenever the order in a field turns out to matter, it is kept, and all begins anew.
import type { Run, Work } from '@tensekit/kernel';
import { OrderMatters, type ProgramSpace } from './space';
import type { Ordered } from './store';
import { weigh } from './values';

/** How many values the steps may hold in all. States that come in several orders are worth a longer look. */
const WEIGHT = 400_000;
const WEIGHT_WITH_TWINS = 8_000_000;
/** A small model is called again this often, so that chance which `watch` cannot see shows too. */
const REPEATS = 24;
const STATES_BETWEEN_PAUSES = 256;

function* lookAround<S>(space: ProgramSpace<S>, run: Run): Work<void> {
  let weight = 0;
  let state = 0;
  const hasRoom = (): boolean =>
    weight < (space.twins.reordered ? WEIGHT_WITH_TWINS : WEIGHT) && space.size < run.limits.states / 2;
  space.compareTwins(run);
  while (state < space.size && hasRoom()) {
    weight += space.successors(state, run).count * weigh(space.store.keys[state]);
    if (++state % STATES_BETWEEN_PAUSES === 0) yield;
  }
  if (state < REPEATS) for (let call = 0; state && call < REPEATS; call++) space.successors(call % state, run);
}

/** The space to search: `first`, or one made by `restart` in which more order counts. */
export function* scout<S>(
  first: ProgramSpace<S>,
  restart: (ordered: Ordered) => ProgramSpace<S>,
  run: Run,
): Work<ProgramSpace<S>> {
  for (let space = first; ;) {
    try {
      yield* lookAround(space, run);
    } catch {
      // A fault in one state is for the search to meet, which may end before it. A spent budget stays spent.
    }
    const { ruin, store } = space;
    if (!(ruin instanceof OrderMatters)) return space;
    space = restart(ruin.fields.length && store.ordered !== 'all' ? [...store.ordered, ...ruin.fields] : 'all');
  }
}
