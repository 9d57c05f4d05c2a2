import type { Run } from '@tensekit/kernel';
import type { Kripke, Path } from '@tensekit/models';

/** The path through these states. `steps` says which of a state's steps it takes; by default the first that fits. */
export function pathAlong(
  model: Kripke,
  states: readonly number[],
  steps: readonly (number | undefined)[],
  run: Run,
  loop?: number,
): Path {
  const actions = (loop === undefined ? states.slice(0, -1) : states).map((state, i) => {
    const { targets, actions } = model.successors(state, run);
    return actions[steps[i] ?? targets.indexOf(states[i + 1])];
  });
  return { kind: 'path', states, actions, ...(loop !== undefined && { loop }) };
}

/** The same infinite path, written with its shortest loop and its shortest stem. */
export function tightened({ states, actions = [], loop = 0 }: Path): Path {
  const same = (i: number, j: number): boolean => states[i] === states[j] && actions[i] === actions[j];
  const length = states.length - loop;
  const repeatsAfter = (period: number): boolean => {
    for (let i = loop + period; i < states.length; i++) if (!same(i, i - period)) return false;
    return true;
  };
  let period = 1;
  while (length % period !== 0 || !repeatsAfter(period)) period++;
  let start = loop;
  while (start > 0 && same(start - 1, start - 1 + period)) start--;
  return {
    kind: 'path',
    states: states.slice(0, start + period),
    actions: actions.slice(0, start + period),
    loop: start,
  };
}

/** A finite track, followed by a lasso from its last state. */
export function extended(track: Path, lasso: Path): Path {
  return tightened({
    kind: 'path',
    states: track.states.slice(0, -1).concat(lasso.states),
    actions: (track.actions ?? []).concat(lasso.actions ?? []),
    loop: track.states.length - 1 + (lasso.loop ?? 0),
  });
}
