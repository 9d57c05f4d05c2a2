import type { Trace } from '@tensekit/symbolic';

const equal = (a: Uint8Array, b: Uint8Array): boolean => a.every((bit, i) => bit === b[i]);

/** The same infinite path, written with its shortest loop and its shortest stem. */
export function tightened({ states, inputs, loop = 0 }: Trace): Trace {
  const same = (i: number, k: number): boolean => equal(states[i], states[k]) && equal(inputs[i], inputs[k]);
  const repeatsAfter = (period: number): boolean =>
    (states.length - loop) % period === 0 && states.every((_, i) => i < loop + period || same(i, i - period));
  let [start, period] = [loop, 1];
  while (!repeatsAfter(period)) period++;
  while (start > 0 && same(start - 1, start - 1 + period)) start--;
  return { states: states.slice(0, start + period), inputs: inputs.slice(0, start + period), loop: start };
}

/** A finite track, followed by a lasso from its last state. */
export function continued(track: Trace, lasso: Trace): Trace {
  const steps = track.states.length - 1;
  return tightened({
    states: track.states.slice(0, steps).concat(lasso.states),
    inputs: track.inputs.slice(0, steps).concat(lasso.inputs),
    loop: steps + (lasso.loop ?? 0),
  });
}
