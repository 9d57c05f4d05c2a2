import {
  and,
  anyOf,
  FALSE,
  isTerm,
  make,
  not,
  or,
  rightSidesOf,
  TRUE,
  withArgs,
  type Expression,
  type Formula,
} from '@tensekit/syntax';

/**
 * A test's truth on a log that may go on, given where each of its operands must hold and where it may. It is unknown
 * wherever one of its windows has a row at which the filter is unknown.
 */
export function chanceOfTest(
  node: Formula,
  must: readonly Formula[],
  may: readonly Formula[],
): { must: Formula; may: Formula } {
  function doubtIn(expression: Expression): Formula {
    if (isTerm(expression)) return FALSE;
    if (expression.kind === 'operation') return anyOf(expression.operands.map(doubtIn));
    const { filter, value, bound } = expression;
    const open = may[filter] === must[filter] ? FALSE : and(may[filter], not(must[filter]));
    const there = or(open, value ? and(must[filter], doubtIn(value)) : FALSE);
    const timed = bound && (bound.upper || bound.lowerOpen || bound.lower.value.n !== 0n);
    return there === FALSE ? FALSE : make('S', [TRUE, there], timed ? { bound } : undefined);
  }
  const doubt = node.test ? anyOf([node.test.left, ...rightSidesOf(node.test)].map(doubtIn)) : FALSE;
  const known = withArgs(node, must);
  return { must: and(known, not(doubt)), may: or(known, doubt) };
}
