import { strictProcedure } from '@tensekit/hs-tracks';
import { definePlugin, type Plugin } from '@tensekit/kernel';
import { refuteByDescriptors } from './check';

export {
  descriptorsOf,
  type Atoms,
  type Descriptor,
  type Descriptors,
  type NamedTrack,
  type QuotientModel,
} from './descriptors';
export { descriptorToDot, descriptorToTree } from './print';
export type { DescriptorKind } from './shapes';

export const hsDescriptors = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-hs-descriptors',
    procedures: [
      strictProcedure({
        id: 'hs-descriptors',
        title: 'All of strict HS on a few states, by descriptors of tracks',
        refute: refuteByDescriptors,
      }),
    ],
  });
