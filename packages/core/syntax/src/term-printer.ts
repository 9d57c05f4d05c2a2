import { formatBound } from './duration';
import { isTerm, type Aggregate, type Expression, type Term, type Test } from './term-tree';

/** How the leaves of an expression are written. */
export interface TermStyle {
  term(term: Term): string;
  /** The text of an aggregate's formula. */
  filter(index: number): string;
}

const LEVELS = new Map(Object.entries({ '+': 1, '-': 1, '*': 2, '/': 2, negate: 3 }));
const TIGHT = 4;

const levelOf = (expression: Expression): number =>
  (expression.kind === 'operation' && LEVELS.get(expression.operator)) || TIGHT;

function printAggregate({ fn, range, bound, value, filter }: Aggregate, style: TermStyle): string {
  const condition = style.filter(filter);
  const inside = value
    ? printExpression(value, style) + (condition === 'true' ? '' : ` where ${condition}`)
    : condition;
  return `${fn}${range}${bound ? formatBound(bound) : ''}(${inside})`;
}

export function printExpression(expression: Expression, style: TermStyle): string {
  if (isTerm(expression)) return style.term(expression);
  if (expression.kind === 'aggregate') return printAggregate(expression, style);
  const { operator, operands } = expression;
  const level = levelOf(expression);
  const texts = operands.map((operand) => printExpression(operand, style));
  if (level === TIGHT) return `${operator}(${texts.join(', ')})`;
  // `-3` would be read back as one number.
  if (operator === 'negate')
    return levelOf(operands[0]) < TIGHT || /^[-.\d]/.test(texts[0]) ? `-(${texts[0]})` : `-${texts[0]}`;
  return texts.map((text, i) => (levelOf(operands[i]) < level + i ? `(${text})` : text)).join(` ${operator} `);
}

export function printTest(test: Test, style: TermStyle): string {
  const left = printExpression(test.left, style);
  switch (test.kind) {
    case 'compare':
      return `${left} ${test.relation} ${printExpression(test.right, style)}`;
    case 'matches':
      return `${left} ${test.negated ? '!~' : '=~'} /${test.pattern}/${test.flags}`;
    case 'contains':
      return `${left} contains ${style.term(test.right)}`;
    case 'in':
      return `${left} in {${test.members.map((member) => style.term(member)).join(', ')}}`;
  }
}
