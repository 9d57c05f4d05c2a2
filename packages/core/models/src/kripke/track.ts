import { listOption, type Options, type Run } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import type { Kripke, Path } from './kripke';
import { isPathOf } from './paths';

const badTrack = (message: string): InputError => new InputError({ code: 'bad-track', message });

/** The finite track that the option `track` names, if it is given. It may start at any state. */
export function namedTrack(model: Kripke, options: Options, run: Run): Path | undefined {
  const names = listOption(options, 'track', ',');
  if (!names) return undefined;
  if (!names.length) throw badTrack('--track needs at least one state');
  if (!model.stateNamed) throw badTrack('--track needs a model whose states have names');
  const states = names.map((name) => {
    const state = model.stateNamed?.(name);
    if (state === undefined) throw badTrack(`--track names ${JSON.stringify(name)}, which is no state of the model`);
    return state;
  });
  for (let i = 1; i < states.length; i++) {
    if (isPathOf(model, { kind: 'path', states: states.slice(i - 1, i + 1) }, run)) continue;
    throw badTrack(`--track is no track of the model: no step leads from ${names[i - 1]} to ${names[i]}`);
  }
  return { kind: 'path', states };
}
