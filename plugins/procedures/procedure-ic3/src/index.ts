import { definePlugin, type Plugin } from '@tensekit/kernel';
import { proceduresOf } from '@tensekit/safety';
import { searchByIc3 } from './merging';

export { searchByIc3 };

export const ic3 = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-ic3',
    procedures: proceduresOf({
      id: 'ic3',
      means: 'IC3',
      cost: 600,
      shares: { circuit: 20, other: 0.25 },
      search: searchByIc3,
    }),
  });
