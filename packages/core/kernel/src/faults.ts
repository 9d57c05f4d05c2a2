import { InputError, isInputError, summarise, type Diagnostic } from '@tensekit/syntax';
import { causeOf } from './registry';
import type { Result } from './results';
import { isStop, Stop } from './run';
import { settle, type Eventually, type Work } from './work';

/** How the engine says that its stack, an array, a map or a string has hit a limit. */
const EXHAUSTION =
  /call stack|allocation failed|maximum size exceeded|invalid (typed )?(array|string)( buffer)? length|too much recursion|out of memory/i;

function classified(error: unknown, culprit: string): Stop | InputError {
  if (isStop(error) || isInputError(error)) return error;
  if (EXHAUSTION.test(causeOf(error)))
    return new Stop(`${culprit} ran into a limit of the JavaScript engine: ${causeOf(error)}`);
  const details = globalThis.process?.env?.TENSE_DEBUG ? (error as Error).stack?.split('\n').slice(1) : undefined;
  return new InputError({ code: 'plugin-fault', message: `${culprit} failed: ${causeOf(error)}`, details });
}

/** Calls a plugin. Whatever it throws comes out as a `Stop` or as an `InputError` that names it. */
export function* guarded<T>(entry: { readonly plugin: string }, call: () => Eventually<T>): Work<T> {
  try {
    return yield* settle(call());
  } catch (error) {
    throw classified(error, `the plugin ${entry.plugin}`);
  }
}

/** The result of a question that ended in this error. `place` gives each diagnostic its location. */
export function resultOfError(error: unknown, place: (diagnostic: Diagnostic) => Diagnostic): Result {
  const fault = classified(error, 'the checker');
  if (isStop(fault)) return { verdict: 'unknown', message: fault.message };
  const diagnostics = fault.diagnostics.map(place);
  return { verdict: 'error', message: diagnostics.map(summarise).join('\n'), diagnostics };
}
