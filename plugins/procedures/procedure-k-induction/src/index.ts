// k-induction: Sheeran, Singh and Stålmarck, "Checking Safety Properties Using Induction and a SAT-Solver". States are
// told to differ only once the solver has repeated one, as in Eén and Sörensson, "Temporal Induction by Incremental SAT
// Solving". It ends by the length of the longest path without a repeat, which may be exponential.
import { definePlugin, type Plugin, type Work } from '@tensekit/kernel';
import { BOUND_FLAG, BoundedSearch } from '@tensekit/procedure-bmc';
import { searchByIc3 } from '@tensekit/procedure-ic3';
import { advance, clausesOf, proceduresOf, type Context, type Finding, type Machine } from '@tensekit/safety';
import { negate } from '@tensekit/symbolic';
import { InductionStep } from './step';

const PAUSES_FOR_INVARIANT = 1000;

/** A proof that rests on different states does not carry over from the cone to the system, so IC3 supplies another. */
function* withOtherInduction(machine: Machine, context: Context): Work<Finding> {
  const finding = context.wantsInduction
    ? yield* advance(searchByIc3(machine, context), PAUSES_FOR_INVARIANT)
    : undefined;
  return finding ?? { kind: 'safe' };
}

function* search(machine: Machine, context: Context): Work<Finding> {
  const network = yield* clausesOf(machine, context.run);
  const base = new BoundedSearch(machine, network, context);
  const step = new InductionStep(machine, network, context.run);
  for (;;) {
    const finding = yield* base.deepen();
    if (finding) return finding.kind === 'safe' ? yield* withOtherInduction(machine, context) : finding;
    if (!(yield* step.holds(base.steps))) continue;
    if (step.needsDifferentStates) return yield* withOtherInduction(machine, context);
    return { kind: 'safe', induction: { invariant: [negate(machine.bad)], depth: base.steps } };
  }
}

export const kInduction = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-k-induction',
    procedures: proceduresOf({
      id: 'k-induction',
      means: 'k-induction',
      cost: 800,
      shares: { circuit: 2, other: 0.04 },
      search,
    }),
    flags: [BOUND_FLAG],
  });
