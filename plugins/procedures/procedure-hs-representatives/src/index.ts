import { strictProcedure } from '@tensekit/hs-tracks';
import { definePlugin, type Plugin } from '@tensekit/kernel';
import { refuteByRepresentatives } from './check';
import { outsideFragment } from './fragment';

export { scan, tau, type ScanState } from './scan';
export { clustersOf, descriptorSequence, indistinguishable, type Cluster, type DescriptorSequence } from './sequences';
export { unravel } from './unravel';

export const hsRepresentatives = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-hs-representatives',
    procedures: [
      strictProcedure({
        id: 'hs-representatives',
        title: 'Strict HS without E, or without B, on a few states, by track representatives',
        refuses: ({ formula }) => outsideFragment(formula),
        refute: refuteByRepresentatives,
      }),
    ],
  });
