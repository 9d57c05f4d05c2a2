import { hereOperator } from '@tensekit/logic-ltl';
import { tptlOperators } from '@tensekit/logic-tptl';
import { fieldOperator, make, type Operator } from '@tensekit/syntax';

const sameOperator: Operator = {
  form: 'custom',
  op: 'same',
  spellings: ['~x'],
  parse: (reader) =>
    reader.accept('~') || reader.accept('∼') ? make('same', [], { variables: [reader.expectVariable()] }) : undefined,
  print: ({ variables }) => `~${variables?.[0]}`,
};

const atOperator: Operator = { form: 'binder', op: 'at', spellings: ['@'], variable: 'reads' };

/** HTL without `@`, and without variables as atoms. */
export const freezeOperators: readonly Operator[] = [...tptlOperators, sameOperator, fieldOperator];

export const htlOperators: readonly Operator[] = [...freezeOperators, hereOperator, atOperator];
