import { quantityOf, type Word } from '@tensekit/models';
import { converse, isTerm, make, not, ZERO, type Expression, type Formula, type Rational } from '@tensekit/syntax';

type Timed = Pick<Word, 'times' | 'column' | 'valueScale'>;

function isTime(word: Timed, expression: Expression, kind: 'name' | 'field'): boolean {
  return expression.kind === kind && !!word.times && word.column(expression.text)?.measure?.ticks === word.times.ticks;
}

/** For `time` and `x.time`: the variable, and whether they stand in that order. */
function clockOf(word: Timed, sides: readonly Expression[]): { variable: string; forward: boolean } | undefined {
  const forward = isTime(word, sides[0], 'name');
  const [here, there] = forward ? sides : sides.toReversed();
  const fits = isTime(word, here, 'name') && isTime(word, there, 'field');
  return fits && there.kind === 'field' ? { variable: there.variable, forward } : undefined;
}

function constantOf(word: Timed, expression: Expression): Rational | undefined {
  if (!isTerm(expression) || expression.kind === 'field' || word.column(expression.text)) return undefined;
  const quantity = quantityOf(expression.text, word.valueScale);
  return quantity?.type === 'instant' ? undefined : quantity?.amount;
}

/** `time = x.time` or `time - x.time <= 5s` as a clock, which bounds a search. Nothing for any other node. */
export function asClock({ test }: Formula, word: Timed): Formula | undefined {
  if (test?.kind !== 'compare') return undefined;
  const { left, right } = test;
  const isGap = left.kind === 'operation' && left.operator === '-';
  const clock = clockOf(word, isGap ? left.operands : [left, right]);
  const limit = isGap ? constantOf(word, right) : ZERO;
  if (!clock || !limit) return undefined;
  const relation = clock.forward ? test.relation : converse(test.relation);
  const duration = { value: clock.forward ? limit : { n: -limit.n, d: limit.d } };
  const node = make('clock', [], {
    variables: [clock.variable],
    relation: relation === '!=' ? '=' : relation,
    duration,
  });
  return relation === '!=' ? not(node) : node;
}
