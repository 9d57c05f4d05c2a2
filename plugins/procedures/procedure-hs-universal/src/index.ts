import { strictProcedure } from '@tensekit/hs-tracks';
import { definePlugin, type Plugin } from '@tensekit/kernel';
import { provideCounterexample } from './counterexample';
import { outsideFragment } from './fragment';

export const hsUniversal = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-hs-universal',
    procedures: [
      strictProcedure({
        id: 'hs-universal',
        title: 'Strict HS with & and [A] [Ai] [B] [E], by a search for a counterexample',
        refuses: ({ formula, options }) =>
          (options.track ?? undefined) === undefined
            ? outsideFragment(formula)
            : { reason: 'it searches for a failing track, so it cannot judge the one that --track gives' },
        refute: provideCounterexample,
      }),
    ],
  });
