// Bounded model checking: Biere, Cimatti, Clarke and Zhu, "Symbolic Model Checking without BDDs". One solver holds ever
// more copies of the step, and is asked after each whether the last state can be bad. The cost is exponential in the
// number of steps at worst.
import { definePlugin, type Plugin, type Work } from '@tensekit/kernel';
import { clausesOf, proceduresOf, type Context, type Finding, type Machine } from '@tensekit/safety';
import { FALSE_BIT } from '@tensekit/symbolic';
import { BOUND_FLAG, BoundedSearch } from './base';

export { BOUND_FLAG, BoundedSearch };

function* search(machine: Machine, context: Context): Work<Finding> {
  if (machine.bad === FALSE_BIT) return { kind: 'safe', induction: { invariant: [], depth: 1 } };
  const paths = new BoundedSearch(machine, yield* clausesOf(machine, context.run), context);
  for (;;) {
    const finding = yield* paths.deepen();
    if (finding) return finding;
  }
}

export const bmc = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-bmc',
    procedures: proceduresOf({
      id: 'bmc',
      means: 'bounded model checking',
      cost: 700,
      shares: { circuit: 6, other: 0.15 },
      search,
    }),
    flags: [BOUND_FLAG],
  });
