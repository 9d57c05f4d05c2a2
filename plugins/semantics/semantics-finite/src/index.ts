// Finitary CTL* is from Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic Model
// Checking": quantifiers range over the finite tracks from a state, the track of that one state included.
import { definePlugin, type Plugin, type Run } from '@tensekit/kernel';
import { fairNodes, reaching, semanticsOver, walkTo, type Horizon, type Tableau } from '@tensekit/path-semantics';
import { withOpenEnd } from '@tensekit/terms';

/** A track may stop where no guess needs a further position, if a fair path could have gone on from there. */
function stops(tableau: Tableau, run: Run): (node: number) => boolean {
  const hasFairFuture = fairNodes(tableau.base, run);
  return (node) => tableau.canEnd(node) && hasFairFuture(tableau.origin(node));
}

const tracks: Horizon = {
  endless: false,
  fairness: ({ justice, compassion }) => ({ justice, compassion }),
  viable: (tableau, run) => reaching(tableau, stops(tableau, run), run),
  pathFrom: (tableau, node, run) => ({ nodes: walkTo(tableau, [node], stops(tableau, run), run) }),
};

export const finite = (): Plugin =>
  definePlugin({
    name: '@tensekit/semantics-finite',
    semantics: [
      withOpenEnd({
        id: 'finite',
        title: 'Finite tracks that extend to a fair path, and words that end',
        logics: ['ltl', 'ctl', 'ctl-star'],
        ...semanticsOver(tracks),
      }),
    ],
  });
