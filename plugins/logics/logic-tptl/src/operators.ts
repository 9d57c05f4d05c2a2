import { letOperator } from '@tensekit/logic-ltl';
import { mtlOperators } from '@tensekit/logic-mtl';
import {
  converse,
  formatDuration,
  make,
  not,
  type Duration,
  type Formula,
  type Operator,
  type Reader,
  type Relation,
} from '@tensekit/syntax';

function clock(variable: string, relation: Relation, duration: Duration): Formula {
  if (relation === '!=') return not(clock(variable, '=', duration));
  return make('clock', [], { variables: [variable], relation, duration });
}

function readClock(reader: Reader): Formula | undefined {
  const variable = reader.variable();
  if (variable !== undefined) {
    const relation = reader.relation();
    const duration = relation && reader.duration();
    return duration && clock(variable, relation, duration);
  }
  const duration = reader.duration();
  const relation = duration && reader.relation();
  const second = relation && reader.variable();
  return second ? clock(second, converse(relation), duration) : undefined;
}

/** `x <= 5`: the time now minus the time at `x`. */
const clockOperator: Operator = {
  form: 'custom',
  op: 'clock',
  spellings: ['x <= c'],
  parse: readClock,
  print: ({ variables, relation, duration }) => `${variables?.[0]} ${relation} ${duration && formatDuration(duration)}`,
};

/** `x.(φ)`, a `let` that ends at its bracket. */
const resetOperator: Operator = {
  form: 'custom',
  op: 'let',
  spellings: ['x.(…)'],
  parse(reader) {
    const binds = reader.identifier();
    if (binds === undefined || !reader.accept('.') || !reader.accept('(')) return undefined;
    const body = reader.formula(binds);
    reader.expect(')');
    return make('let', [body], { binds });
  },
};

export const tptlOperators: readonly Operator[] = [...mtlOperators, letOperator, resetOperator, clockOperator];
