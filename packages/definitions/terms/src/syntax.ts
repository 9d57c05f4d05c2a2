import type { Model, Refusal } from '@tensekit/kernel';
import { isWord } from '@tensekit/models';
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

/** Why a formula's aggregates have no meaning on a word. */
export function windowRefusal(model: Model | undefined, formula: Formula): Refusal | undefined {
  if (!isWord(model)) return undefined;
  const foreign = subformulas(formula).find(({ test }) =>
    aggregatesOf(test).some(({ op }) => op !== windowOperator.op),
  );
  if (foreign)
    return { reason: 'on a log, an aggregate ranges over a time bound, as in count[0,1m](…)', about: foreign };
  const about = model.loop && findAggregate(formula);
  return about && { reason: 'windows can only be checked on a word that ends', about };
}
