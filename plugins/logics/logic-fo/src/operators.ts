import {
  converse,
  fieldOperator,
  make,
  not,
  type Formula,
  type Operator,
  type Reader,
  type Relation,
} from '@tensekit/syntax';

function order(x: string, relation: Relation, y: string): Formula {
  if (relation === '!=') return not(order(x, '=', y));
  return relation[0] === '>' ? order(y, converse(relation), x) : make('order', [], { variables: [x, y], relation });
}

function acceptPlusOne(reader: Reader): boolean {
  if (!reader.accept('+')) return false;
  reader.expect('1');
  return true;
}

function readOrder(reader: Reader): Formula | undefined {
  const x = reader.variable();
  const relation = x === undefined ? undefined : reader.relation();
  if (x === undefined || !relation || reader.duration()) return undefined;
  const y = reader.expectVariable();
  return reader.sees('+') ? undefined : order(x, relation, y);
}

function readSuccessor(reader: Reader): Formula | undefined {
  const left = reader.variable();
  if (left === undefined) return undefined;
  const leftIsEarlier = acceptPlusOne(reader);
  const right = reader.relation() === '=' ? reader.variable() : undefined;
  if (right === undefined || (!leftIsEarlier && !acceptPlusOne(reader))) return undefined;
  return make('successor', [], { variables: leftIsEarlier ? [left, right] : [right, left] });
}

function readSimilar(reader: Reader): Formula | undefined {
  const x = reader.variable();
  if (x === undefined || !(reader.accept('~') || reader.accept('∼'))) return undefined;
  return make('similar', [], { variables: [x, reader.expectVariable()] });
}

function readApplication(reader: Reader, operand: Formula): Formula | undefined {
  if (!reader.accept('(')) return undefined;
  const variable = reader.expectVariable();
  reader.expect(')');
  return make('apply', [operand], { variables: [variable] });
}

export const foOperators: readonly Operator[] = [
  { form: 'binder', op: 'exists', spellings: ['exists', '∃'], variable: 'binds' },
  { form: 'binder', op: 'forall', spellings: ['forall', '∀'], variable: 'binds' },
  {
    form: 'custom',
    op: 'apply',
    spellings: ['p(x)'],
    parseSuffix: readApplication,
    print: ({ args, variables }, writer) => `${writer.tight(args[0])}(${variables?.[0]})`,
  },
  {
    form: 'custom',
    op: 'order',
    spellings: ['x < y'],
    parse: readOrder,
    print: ({ variables = [], relation }) => variables.join(` ${relation} `),
  },
  {
    form: 'custom',
    op: 'successor',
    spellings: ['y = x + 1'],
    parse: readSuccessor,
    print: ({ variables = [] }) => `${variables[1]} = ${variables[0]} + 1`,
  },
  {
    form: 'custom',
    op: 'similar',
    spellings: ['x ~ y'],
    parse: readSimilar,
    print: ({ variables = [] }) => variables.join(' ~ '),
  },
  fieldOperator,
];
