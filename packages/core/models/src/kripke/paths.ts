import type { Run } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';
import type { Kripke, Path, Predicate } from './kripke';

function targetAt({ states, loop }: Path, index: number): number | undefined {
  return index + 1 < states.length ? states[index + 1] : loop === undefined ? undefined : states[loop];
}

function valuesAlong(path: Path, predicate: Predicate): Uint8Array {
  return Uint8Array.from(path.states, (state, i) =>
    predicate.test(state, path.actions?.[i], targetAt(path, i)) ? 1 : 0,
  );
}

/** For each index of the path, 1 if the propositional formula holds there. */
export function truthAlong(model: Kripke, path: Path, formula: Formula): Uint8Array {
  return valuesAlong(path, model.predicate(formula));
}

/** Whether the model has every step of the path, by the action given for it, the one that closes a loop included. */
export function isPathOf(model: Kripke, path: Path, run: Run): boolean {
  const { states, actions, loop } = path;
  if (!states.length || (loop !== undefined && !(loop in states))) return false;
  return states.every((state, i) => {
    const target = targetAt(path, i);
    if (target === undefined) return true;
    const action = actions?.[i];
    run.tick();
    if (action !== undefined && model.hasStep) return model.hasStep(state, action, target);
    const steps = model.successors(state, run);
    return steps.targets
      .subarray(0, steps.count)
      .some((next, k) => next === target && (action === undefined || steps.actions[k] === action));
  });
}

export function startsInitially(model: Kripke, { states }: Path, run: Run): boolean {
  return states.length > 0 && (model.isInitial?.(states[0]) ?? model.initial(run).includes(states[0]));
}

/** Whether the path has a loop that meets the model's fairness. Conditions on steps need the path's `actions`. */
export function hasFairLoop(model: Pick<Kripke, 'justice' | 'compassion'>, path: Path): boolean {
  const meets = (predicate: Predicate): boolean => valuesAlong(path, predicate).includes(1, path.loop);
  return (
    path.loop !== undefined &&
    model.justice.every(meets) &&
    model.compassion.every(({ request, response }) => !meets(request) || meets(response))
  );
}
