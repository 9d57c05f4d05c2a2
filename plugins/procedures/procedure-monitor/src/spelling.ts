import { fold, formatBound, formatDuration, testOf, type Expression, type Formula, type Test } from '@tensekit/syntax';

const MAX_OPERAND = 120;

function spellExpression(expression: Expression, filters: readonly string[]): string {
  const inner = (part: Expression): string => spellExpression(part, filters);
  if (expression.kind === 'operation') return `${expression.operator}(${expression.operands.map(inner).join(', ')})`;
  if (expression.kind === 'field') return `${expression.variable}.${expression.text}`;
  if (expression.kind !== 'aggregate')
    return expression.kind === 'text' ? JSON.stringify(expression.text) : expression.text;
  const { fn, bound, value, filter } = expression;
  return `${fn}${bound ? formatBound(bound) : ''}(${value ? `${inner(value)} where ` : ''}${filters[filter]})`;
}

function spellTest(test: Test, filters: readonly string[]): string {
  const side = (part: Expression): string => spellExpression(part, filters);
  if (test.kind === 'matches') return `${side(test.left)} ${test.negated ? '!~' : '=~'} /${test.pattern}/${test.flags}`;
  if (test.kind === 'in') return `${side(test.left)} in {${test.members.map(side).join(', ')}}`;
  return `${side(test.left)} ${test.kind === 'compare' ? test.relation : test.kind} ${side(test.right)}`;
}

/** A subformula's name in a checkpoint, such as `U[0,5](true, and(reply, id = x.id))`. It must never change. */
export function spell(formula: Formula): string {
  return fold<string>(formula, (node, spelt) => {
    const { op, strict, bound, name, binds, variables = [], relation, duration } = node;
    const operands = spelt.map((text) => (text.length > MAX_OPERAND ? `${text.slice(0, MAX_OPERAND)}…` : text));
    const test = testOf(node);
    if (test) return spellTest(test, operands);
    if (op === 'atom') return JSON.stringify(name).replace(/^"(\w+)"$/, '$1');
    const parts = [binds, ...variables, name, relation, duration && formatDuration(duration), ...operands].filter(
      Boolean,
    );
    return `${op}${strict ? '+' : ''}${bound ? formatBound(bound) : ''}${parts.length ? `(${parts.join(', ')})` : ''}`;
  });
}
