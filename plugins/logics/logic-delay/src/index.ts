import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { ctlOperators } from '@tensekit/logic-ctl';
import { isKripke } from '@tensekit/models';
import type { Operator } from '@tensekit/syntax';

const BOUNDS = ['MIN', 'MAX'];

/** They are printed but not read, as formulas may use both words as names. */
const bounds = BOUNDS.map((op): Operator => ({
  form: 'custom',
  op,
  spellings: [op],
  print: ({ args }, writer) => `${op} [${args.map((arg) => writer.tight(arg)).join(', ')}]`,
}));

const logic: Logic = {
  id: 'delay',
  title: "The steps between two CTL conditions, for SMV's COMPUTE",
  rank: 1000,
  onRequest: true,
  operators: [...bounds, ...ctlOperators],
  validate: (about) =>
    BOUNDS.includes(about.op)
      ? undefined
      : {
          code: 'ill-formed',
          message: 'a delay is written in an SMV file, as COMPUTE MIN [a, b] or MAX [a, b]',
          about,
        },
  semantics: (model) => (isKripke(model) ? ['infinite'] : { reason: 'it needs a Kripke structure' }),
};

export const delay = (): Plugin => definePlugin({ name: '@tensekit/logic-delay', logics: [logic] });
