import type { Evidence, Witness } from '@tensekit/kernel';
import { isPath, type Kripke } from './kripke';

/** A path in the terms that users know: what a Kripke structure's `present` returns. */
export function presentPath(model: Kripke, evidence: Evidence): Witness | undefined {
  if (!isPath(evidence)) return undefined;
  const { states, actions, loop, end } = evidence;
  const describeAction = model.describeAction?.bind(model);
  return {
    path: states.map((state) => model.describeState(state)),
    ...(loop !== undefined && { loop }),
    ...(end !== undefined && { end }),
    ...(actions && describeAction && { inputs: actions.map((action) => describeAction(action)) }),
  };
}
