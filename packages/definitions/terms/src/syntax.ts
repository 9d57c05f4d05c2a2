import type { Model, Refusal } from '@tensekit/kernel';
import { aggregatesOf, subformulas, type Formula, type Operator } from '@tensekit/syntax';

/** A logic lists this to allow aggregates over the recent rows, as in `count[0,1m](φ)`. */
export const windowOperator: Operator = {
  form: 'custom',
  op: 'window',
  spellings: ['a window such as count[0,1m](…)'],
  ranges: [{ spelling: '', bounded: true }],
};

/** The first test in a formula that has an aggregate. */
export const findAggregate = (formula: Formula): Formula | undefined =>
  subformulas(formula).find(({ test }) => aggregatesOf(test).length > 0);

/** Why a formula's terms have no meaning on a Kripke structure, or without an input. */
export function termRefusal(model: Model | undefined, formula: Formula): Refusal | undefined {
  const about = !model || model.kind === 'kripke' ? subformulas(formula).find(({ test }) => test) : undefined;
  const instead = model ? '; in a model, write a label, or an expression of its own language in braces' : '';
  return (
    about && { reason: `arithmetic, text tests and aggregates can only be checked on logs and spans${instead}`, about }
  );
}
