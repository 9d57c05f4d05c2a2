import type { Work } from '@tensekit/kernel';

/** How the turns are shared: the first runs alone for `lead` turns, and then has `ratio` for each of the second's. */
export interface Odds {
  readonly lead: number;
  readonly ratio: number;
}

/** Runs two searches in turns until one ends, and drops the other. Each needs a session of its own. */
export function* race<T>(first: Work<T>, second: Work<T>, { lead, ratio }: Odds): Work<T> {
  try {
    for (let [firstTurns, secondTurns] = [0, 0]; ;) {
      const isFirst = firstTurns <= lead + ratio * secondTurns;
      const step = (isFirst ? first : second).next();
      if (step.done) return step.value;
      if (isFirst) firstTurns++;
      else secondTurns++;
      yield;
    }
  } finally {
    for (const work of [first, second]) work.return(undefined as T);
  }
}
