import { structureOf, type Track } from '@tensekit/hs-tracks';
import { createRun, finishSync, type Model, type Run } from '@tensekit/kernel';
import { isKripke } from '@tensekit/models';
import { InputError } from '@tensekit/syntax';
import { statesOf, Unravelling, type Direction } from './unravelling';

/**
 * Every track that starts (`forward`) or ends (`backward`) at a state and has no two k-indistinguishable
 * occurrences, shortest first. Each B_k-descriptor of such tracks belongs to at least one. States are numbers.
 */
export function* unravel(
  model: Model,
  state: number,
  k: number,
  direction: Direction = 'forward',
  run: Run = createRun(),
): Generator<Track> {
  if (!isKripke(model))
    throw new InputError({
      code: 'not-kripke',
      message: `only a Kripke structure can be unravelled, not a ${model.kind}`,
    });
  if (!Number.isInteger(k) || k < 0)
    throw new InputError({ code: 'bad-depth', message: `k is a whole number from 0, not ${k}` });
  const structure = finishSync(structureOf(model, run));
  if (!Number.isInteger(state) || state < 0 || state >= structure.size) {
    throw new InputError({ code: 'unknown-state', message: `the model has no state number ${state}` });
  }
  for (const track of new Unravelling(structure, k, false, run).from([state], direction)) yield statesOf(track);
}
