import { InputError } from '@tensekit/syntax';
import type { Input } from './jobs';
import { isSource } from './source';

const SEVERAL = Symbol.for('tensekit.several');

/** Inputs that are read one by one, and joined into one model by `Model.join`. */
export interface Several {
  readonly [SEVERAL]: readonly Input[];
}

/** Several inputs as one, as the `inputs` of a job are. */
export function severalInputs(inputs: readonly Input[]): Input {
  return Array.isArray(inputs) && inputs.length === 1 ? inputs[0] : { [SEVERAL]: inputs };
}

export const partsOf = (input: Input): readonly Input[] | undefined => (input as Partial<Several> | null)?.[SEVERAL];

/** What a job reads: its `input`, or its `inputs`. */
export function inputOf({ input, inputs }: { readonly input?: unknown; readonly inputs?: unknown }): Input {
  if (inputs === undefined || input !== undefined) return input as Input;
  if (Array.isArray(inputs) && inputs.length) return severalInputs(inputs);
  throw new InputError({ code: 'no-input', message: '"inputs" must be a list of at least one input' });
}

const NAMES_SHOWN = 3;

/** What a report calls an input. */
export function nameOf(input: Input): string {
  const parts = partsOf(input);
  if (!parts) return isSource(input) ? input.name : 'input';
  return parts.length <= NAMES_SHOWN
    ? parts.map(nameOf).join(', ')
    : `${nameOf(parts[0])} and ${parts.length - 1} more`;
}
