import { InputError, isInputError } from '@tensekit/syntax';
import { errorAt, type Span } from './syntax/tree';

export const MAX_FILE_BYTES = 16 * 2 ** 20;
/** Of expressions, counted through the definitions that they use, and of modules and types. */
export const MAX_NESTING = 1000;
/** Variables, array elements and module instances together. */
export const MAX_DECLARED = 50_000;
/** Operators and operands, with each module counted once for each of its instances. */
export const MAX_EXPRESSION_NODES = 2_000_000;
export const MAX_WORD_WIDTH = 4096;
export const MAX_RANGE_SIZE = 2 ** 32;
/** The largest bound of `EBF`, `G[l,u]` and their kin. */
export const MAX_STEP_BOUND = 1000;
/** The steps out of one state, and the values of one set. */
export const MAX_STEPS = 2 ** 24;

export function beyondLimit(span: Span, what: string, limit: number): InputError {
  return errorAt(span, 'too-large', `${what} is beyond the limit of ${limit.toLocaleString('en')}`);
}

/** Definitions and operators that are each within the limit on nesting may still, taken together, fill the stack. */
export function withinStack<T>(compute: () => T): T {
  try {
    return compute();
  } catch (error) {
    if (!/call stack|recursion/i.test((error as Partial<Error>).message ?? '') || isInputError(error)) throw error;
    throw new InputError({
      code: 'too-large',
      message: 'the expressions of this model, with their definitions expanded, are nested too deeply',
    });
  }
}
