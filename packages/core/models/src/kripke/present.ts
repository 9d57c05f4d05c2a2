import type { Evidence, Witness } from '@tensekit/kernel';
import { isPath, type Kripke } from './kripke';

/** A path in the terms that users know: what a Kripke structure's `present` returns. */
export function presentPath(model: Kripke, evidence: Evidence): Witness | undefined {
  if (!isPath(evidence)) return undefined;
  const { states, actions, loop, end, onward } = evidence;
  const support = evidence.support ?? (states.length === 1 ? onward?.support : undefined);
  const branches = support?.branches
    .filter(({ to }) => to < states.length)
    .map(({ from, to, path }) => ({ at: [from, to] as const, ...presentPath(model, path) }));
  const describeAction = model.describeAction?.bind(model);
  return {
    path: states.map((state) => model.describeState(state)),
    ...(loop !== undefined && { loop }),
    ...(end !== undefined && { end }),
    ...(actions && describeAction && { inputs: actions.map((action) => describeAction(action)) }),
    ...(branches?.length && { branches }),
  };
}
