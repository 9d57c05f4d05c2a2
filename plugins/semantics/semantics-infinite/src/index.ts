import { definePlugin, type Plugin } from '@tensekit/kernel';
import { fairLassoFrom, fairNodes, semanticsOver, type Horizon } from '@tensekit/path-semantics';

/** A path counts if it is infinite and fair. CTL leaves compassion out of fairness, as NuSMV does. */
const fairPaths: Horizon = {
  endless: true,
  fairness: ({ justice, compassion }, { logic }) => ({ justice, compassion: logic === 'ctl' ? [] : compassion }),
  viable: fairNodes,
  pathFrom: fairLassoFrom,
};

export const infinite = (): Plugin =>
  definePlugin({
    name: '@tensekit/semantics-infinite',
    semantics: [
      {
        id: 'infinite',
        title: 'Infinite fair paths, and words that loop',
        logics: ['ltl', 'ctl', 'ctl-star'],
        ...semanticsOver(fairPaths),
      },
    ],
  });
