import { isStop } from '@tensekit/kernel';
import { InputError, isInputError } from '@tensekit/syntax';
import type { Locate } from './locate';
import { UnfitValue } from './values';

/** The user's code gave two answers to one question, or may. */
export class Impurity extends Error {
  constructor(message: string, cause?: Error) {
    super(message, { cause });
  }
}

/** A function of the model, for messages. */
export interface Part {
  readonly name: string;
  readonly code: unknown;
}

/** What to throw when a part of the model has thrown. */
export function faultIn({ name, code }: Part, error: unknown, locate: Locate, details?: readonly string[]): unknown {
  if (isStop(error) || isInputError(error)) return error;
  const cause = (error as Error | undefined)?.message ?? String(error);
  const location = locate(error instanceof Impurity ? error.cause : error) ?? locate(code);
  if (error instanceof Impurity) {
    return new InputError({
      code: 'impure-model',
      message: `${name} is not pure: ${cause}`,
      hint: 'it may depend on the state alone: keep counters and time in the state, and make a step for each outcome',
      location,
      details,
    });
  }
  const message = error instanceof UnfitValue ? `a state from ${name} ${cause}` : `${name} failed: ${cause}`;
  return new InputError({ code: 'bad-model', message, location, details });
}

/** Whether a value is a promise. If so, its failure is silenced, as the fault to report is that it is one. */
export function dismissPromise(value: unknown): boolean {
  if (typeof (value as Partial<Promise<unknown>> | undefined)?.then !== 'function') return false;
  (value as Promise<unknown>).then(undefined, () => undefined);
  return true;
}
