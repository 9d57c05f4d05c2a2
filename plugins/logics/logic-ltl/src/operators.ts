import { make, type Operator } from '@tensekit/syntax';

const binary = { form: 'infix', precedence: 50, grouping: 'right' } as const;

export const futureOperators: readonly Operator[] = [
  { form: 'prefix', op: 'X', spellings: ['X', '○', '◯'], joins: true },
  { form: 'prefix', op: 'WX', spellings: ['WX'] },
  { form: 'prefix', op: 'F', spellings: ['F', '◇', '◊'], joins: true, strict: true },
  { form: 'prefix', op: 'G', spellings: ['G', '□'], joins: true, strict: true },
  { ...binary, op: 'U', spellings: ['U'], strict: true },
  { ...binary, op: 'R', spellings: ['R'] },
  { ...binary, op: 'W', spellings: ['W'] },
];

export const pastOperators: readonly Operator[] = [
  { form: 'prefix', op: 'Y', spellings: ['Y'] },
  { form: 'prefix', op: 'Z', spellings: ['Z'] },
  { form: 'prefix', op: 'O', spellings: ['O'], strict: true },
  { form: 'prefix', op: 'H', spellings: ['H'], strict: true },
  { ...binary, op: 'S', spellings: ['S'], strict: true },
  { ...binary, op: 'T', spellings: ['T'] },
];

export const ltlOperators: readonly Operator[] = [...futureOperators, ...pastOperators];

export { letOperator } from '@tensekit/syntax';

/** A variable as an atom: now is the position that it names. */
export const hereOperator: Operator = {
  form: 'custom',
  op: 'here',
  spellings: ['a variable as an atom'],
  parse(reader) {
    const variable = reader.variable();
    const standsAlone = variable !== undefined && !['.', '~', '∼', '+'].some(reader.sees) && !reader.relation();
    return standsAlone ? make('here', [], { variables: [variable] }) : undefined;
  },
  print: ({ variables }) => `${variables?.[0]}`,
};
