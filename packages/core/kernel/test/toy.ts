// A whole small logic, to show that the kernel needs none of the built-in ones: a model is a list of names.
import { atomsOf, evaluateConnective, InputError, isConnective, make } from '@tensekit/syntax';
import { definePlugin, readText } from '../src';

export const bag = (names) => ({
  kind: 'bag',
  names,
  inspect(formula, run) {
    for (const about of atomsOf(formula)) {
      if (about.name === 'illegal') throw new InputError({ code: 'illegal', message: 'not this one', about });
      if (!names.includes(about.name)) run.warn({ code: 'absent', message: `no ${about.name}`, about });
    }
  },
  summarise: () => ({ names: names.length }),
  present: () => ({ names }),
  toJSON: () => ({ names }),
});

export const holds = (formula, names) =>
  isConnective(formula)
    ? evaluateConnective(formula, (operand) => holds(operand, names))
    : names.includes(formula.name);

const scope = { logics: ['toy'], semantics: ['plain'] };

export const checkProcedure = (id, more = {}) => ({
  ...scope,
  id,
  title: id,
  task: 'check',
  models: ['bag'],
  decide: ({ formula, model }) =>
    holds(formula, model.names) ? { verdict: 'holds' } : { verdict: 'fails', evidence: { kind: 'bag' } },
  ...more,
});

const tryAll = {
  ...scope,
  id: 'try-all',
  title: 'tries every bag',
  task: 'sat',
  models: [],
  decide({ formula }) {
    const bags = atomsOf(formula).reduce((some, { name }) => some.flatMap((names) => [names, [...names, name]]), [[]]);
    const names = bags.find((candidate) => holds(formula, candidate));
    return names ? { verdict: 'sat', evidence: { kind: 'example', model: bag(names) } } : { verdict: 'unsat' };
  },
};

export const toy = (procedures = [checkProcedure('look')]) =>
  definePlugin({
    name: 'toy',
    logics: [{ id: 'toy', title: 'Boolean', rank: 10, operators: [], semantics: () => ['plain'] }],
    semantics: [
      {
        id: 'plain',
        title: 'by the list',
        logics: ['toy'],
        evaluate: ({ formula, model }) => holds(formula, model.names),
        confirm: ({ formula, model }) => !holds(formula, model.names),
        explain: ({ model }) => ({
          start: 0,
          columns: [0],
          judge: {
            holds: (formula) => holds(formula, model.names),
            reasons: () => ({ claims: [] }),
            place: () => ({ label: 'here' }),
          },
        }),
      },
    ],
    procedures: [...procedures, tryAll],
    formats: [
      {
        id: 'bag',
        title: 'names between spaces',
        extensions: ['.bag'],
        recognises: (text) => (text.startsWith('bag ') ? 1 : 0),
        read: async (source) => bag((await readText(source)).trim().split(' ')),
        fromValue: (value) => (Array.isArray(value) ? bag(value) : undefined),
      },
    ],
  });

const expand = (formula) =>
  formula.op === 'xor'
    ? make('not', [make('iff', formula.args.map(expand))])
    : make(formula.op, formula.args.map(expand), formula);

/** A logic with one more operator, and nothing but a translation. */
export const exclusive = () =>
  definePlugin({
    name: 'exclusive',
    logics: [
      {
        id: 'exclusive',
        title: 'with xor',
        rank: 20,
        operators: [{ form: 'infix', op: 'xor', spellings: ['xor'], precedence: 30, grouping: 'right' }],
        semantics: () => ['plain'],
      },
    ],
    translations: [
      {
        id: 'drop-xor',
        title: 'xor as a negated iff',
        hops: [{ from: { logic: 'exclusive', semantics: 'plain' }, to: { logic: 'toy', semantics: 'plain' } }],
        gaps: [{ from: { logic: 'toy' }, to: { logic: 'exclusive' }, reason: 'Nobody has written it.' }],
        translate: ({ formula }) => expand(formula),
      },
    ],
  });
