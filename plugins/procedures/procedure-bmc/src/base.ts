import { countOption, type Flag, type Work } from '@tensekit/kernel';
import { noneWithin, Unrolling, type Context, type Finding, type Machine } from '@tensekit/safety';
import type { Network } from '@tensekit/sat';

const DEFAULT_BOUND = 1000;
/** Without `--bound`, so that a search which cannot succeed leaves the memory to those beside it. */
const MAX_VARIABLES = 500_000;

export const BOUND_FLAG: Flag = {
  id: 'bound',
  title: `the most steps that bmc and k-induction take (${DEFAULT_BOUND})`,
  value: 'N',
  commands: ['check'],
};

/** Tries the paths from the initial states, one length after another. */
export class BoundedSearch {
  /** The length that is tried next. */
  steps = 0;
  private readonly unrolling: Unrolling;
  private readonly bound: number | undefined;

  constructor(
    private readonly machine: Machine,
    network: Network,
    private readonly context: Context,
  ) {
    this.unrolling = new Unrolling(machine, network, 'reset', context.run);
    this.bound = countOption(context.options, 'bound');
  }

  /** Gives nothing if no path of this length is bad, and longer ones are left to try. */
  *deepen(): Work<Finding | undefined> {
    const { unrolling, steps, bound } = this;
    const { solver } = unrolling;
    if (bound === undefined ? steps > DEFAULT_BOUND || solver.variables > MAX_VARIABLES : steps > bound)
      return { kind: 'unknown', message: `${noneWithin(steps - 1)}; --bound searches further` };
    if (yield* solver.solve([unrolling.at(steps, this.machine.bad)])) return unrolling.reached(steps);
    // With no assumption to blame, there is no path this long at all.
    if (!solver.core.length) return { kind: 'safe' };
    unrolling.pass(steps);
    this.context.cleared(this.steps++);
    yield;
    return undefined;
  }
}
