/** Turns terms and tests into closures. `C` is whatever tells them where they are: a row's number, or more. */
import type { Run } from '@tensekit/kernel';
import { compilePattern } from '@tensekit/patterns';
import {
  isDigitWord,
  isTerm,
  relationHolds,
  testOf,
  type Aggregate,
  type Expression,
  type Formula,
  type Operation,
  type Relation,
  type Term,
  type Test,
} from '@tensekit/syntax';
import { approximately, areComparable, isNumber } from '../quantities';
import { columnMeant, compareValues, compareWithConstant, isEquality, isNumeral } from '../values';
import type { ValueScale } from '../word';
import { Amount } from './amount';
import { readAmount } from './readers';

/** Where compiled terms get their values. A column is read here or, given a variable, at the place that it names. */
export interface TermSource<C> {
  readonly scale: ValueScale;
  readonly run?: Run;
  /** The column that a name stands for, as the input spells it. */
  columnNamed(name: string): string | undefined;
  text(column: string, variable?: string): (at: C) => string | undefined;
  /** The values of a column that has a `measure`; nothing for another. */
  measured?(column: string, variable?: string): ((at: C) => Amount) | undefined;
  /** A faster way to the values of an ordinary column than parsing its text. */
  amount?(column: string, variable?: string): ((at: C) => Amount) | undefined;
  aggregate?(aggregate: Aggregate): (at: C) => Amount;
}

/** One side of a test. */
interface Side<C> {
  readonly amount: (at: C) => Amount;
  /** Absent for a computed value or a measure, which are equal to any spelling of theirs. */
  readonly text?: (at: C) => string | undefined;
  readonly constant?: Term;
}

const variableOf = (term: Term): string | undefined => (term.kind === 'field' ? term.variable : undefined);

function constantSide<C>(constant: Term, { scale }: TermSource<C>): Side<C> {
  const value = readAmount(constant.text, scale, new Amount());
  return { constant, amount: () => value, text: () => constant.text };
}

function columnSide<C>(term: Term, source: TermSource<C>): Side<C> {
  const measured = source.measured?.(term.text, variableOf(term));
  if (measured) return { amount: measured };
  const text = source.text(term.text, variableOf(term));
  const out = new Amount();
  let amount: Side<C>['amount'] | undefined;
  const parsing = (at: C): Amount => readAmount(text(at), source.scale, out);
  return { text, amount: (at) => (amount ??= source.amount?.(term.text, variableOf(term)) ?? parsing)(at) };
}

function sideOf<C>(expression: Expression, source: TermSource<C>): Side<C> {
  if (!isTerm(expression)) return { amount: compileExpression(expression, source) };
  const isColumn =
    expression.kind === 'field' ||
    (expression.kind === 'name' && (!isDigitWord(expression) || source.columnNamed(expression.text) !== undefined));
  return isColumn ? columnSide(expression, source) : constantSide(expression, source);
}

/** A term on the right of a column, where a bare name may be text. */
function rightSideOf<C>(left: Expression, right: Term, source: TermSource<C>): Side<C> {
  const isColumn = right.kind === 'field' || columnMeant(left, right, (name) => source.columnNamed(name));
  return isColumn ? columnSide(right, source) : constantSide(right, source);
}

function extreme<C>(operands: readonly ((at: C) => Amount)[], sign: number): (at: C) => Amount {
  const out = new Amount();
  return (at) => {
    let best = operands[0](at);
    for (let i = 1; i < operands.length && best.type; i++) {
      const next = operands[i](at);
      if (!next.type || sign * next.compare(best) > 0) best = next;
    }
    return out.copy(best);
  };
}

function compileOperation<C>({ operator, operands }: Operation, source: TermSource<C>): (at: C) => Amount {
  const compiled = operands.map((operand) => compileExpression(operand, source));
  const [a, b] = compiled;
  const out = new Amount();
  switch (operator) {
    case '+':
      return (at) => out.sum(a(at), b(at));
    case '-':
      return (at) => out.difference(a(at), b(at));
    case '*':
      return (at) => out.product(a(at), b(at));
    case '/':
      return (at) => out.quotient(a(at), b(at));
    case 'negate':
      return (at) => out.negation(a(at));
    case 'abs':
      return (at) => (out.copy(a(at)).sign() < 0 ? out.negation(out) : out);
    default:
      return extreme(compiled, operator === 'max' ? 1 : -1);
  }
}

/** The value of an expression. What it returns is overwritten by the next call. */
export function compileExpression<C>(expression: Expression, source: TermSource<C>): (at: C) => Amount {
  if (isTerm(expression)) return sideOf(expression, source).amount;
  if (expression.kind === 'operation') return compileOperation(expression, source);
  if (!source.aggregate) throw new TypeError(`${expression.fn} has no meaning on a single row`);
  return source.aggregate(expression);
}

/** What tells the values of an expression apart, as `distinct` does: a column's text, or else the exact value. */
export function compileIdentity<C>(expression: Expression, source: TermSource<C>): (at: C) => string | undefined {
  const { text, amount } = sideOf(expression, source);
  return (
    text ??
    ((at): string | undefined => {
      const value = amount(at).quantity()?.amount;
      return value && `${value.n}/${value.d}`;
    })
  );
}

const isPresent = <C>({ text }: Side<C>, value: Amount, at: C): boolean =>
  value.type !== undefined || text?.(at) !== undefined;

function compileComparison<C>(
  left: Side<C>,
  relation: Relation,
  right: Side<C>,
  scale: ValueScale,
): (at: C) => boolean {
  const [leftText, rightText] = [left.text, right.text];
  const byText = (at: C): boolean => {
    const [a, b] = [leftText?.(at), rightText?.(at)];
    if (a === undefined || b === undefined) return false;
    return right.constant
      ? compareWithConstant(a, relation, right.constant, scale)
      : compareValues(a, relation, b, scale);
  };
  const spelled = leftText && rightText;
  if (spelled && isEquality(relation)) return byText;
  const [below, same, above] = [-1, 0, 1].map((sign) => relationHolds(relation, sign));
  return (at) => {
    const a = left.amount(at);
    const b = right.amount(at);
    if (a.type && b.type && areComparable(a.type, b.type)) {
      const order = a.compare(b);
      return order < 0 ? below : order > 0 ? above : same;
    }
    return spelled ? byText(at) : relation === '!=' && isPresent(left, a, at) && isPresent(right, b, at);
  };
}

function compileMembership<C>({ left, members }: Test & { kind: 'in' }, source: TermSource<C>): (at: C) => boolean {
  const subject = sideOf(left, source);
  const { text } = subject;
  const sides = members.map((member) => rightSideOf(left, member, source));
  const texts = new Set(text && sides.map(({ constant }) => constant?.text));
  const equalities = (wanted: (side: Side<C>) => boolean): ((at: C) => boolean)[] =>
    sides.filter(wanted).map((side) => compileComparison(subject, '=', side, source.scale));
  const numerals = equalities(({ constant }) => !!text && !!constant && isNumeral(constant));
  const others = equalities(({ constant }) => !text || !constant);
  return (at) => {
    const value = text?.(at);
    if (value !== undefined && (texts.has(value) || (isNumber(value) && numerals.some((equals) => equals(at)))))
      return true;
    return others.some((equals) => equals(at));
  };
}

function compileContainment<C>(
  { left, right }: Test & { kind: 'contains' },
  source: TermSource<C>,
): (at: C) => boolean {
  const whole = source.text(left.text, variableOf(left));
  const part = rightSideOf(left, right, source).text ?? source.text(right.text, variableOf(right));
  return (at) => {
    const wanted = part(at);
    return wanted !== undefined && whole(at)?.includes(wanted) === true;
  };
}

/** The truth of a comparison, plain or not, or of a text test. */
export function compileTest<C>(node: Formula, source: TermSource<C>): (at: C) => boolean {
  const test = testOf(node) as Test;
  if (test.kind === 'in') return compileMembership(test, source);
  if (test.kind === 'contains') return compileContainment(test, source);
  if (test.kind === 'compare') {
    const [left, right] = compileSides(test, source);
    return compileComparison(left, test.relation, right, source.scale);
  }
  const pattern = compilePattern(test.pattern, test.flags);
  const read = source.text(test.left.text, variableOf(test.left));
  return (at) => {
    const text = read(at);
    return text !== undefined && pattern.test(text, source.run) !== test.negated;
  };
}

function compileSides<C>({ left, right }: Test & { kind: 'compare' }, source: TermSource<C>): [Side<C>, Side<C>] {
  if (!isTerm(left) || !isTerm(right)) return [sideOf(left, source), sideOf(right, source)];
  return [columnSide(left, source), rightSideOf(left, right, source)];
}

/**
 * By how much a test holds or fails: the distance between the sides of a comparison, and else an infinity. An equality
 * of ordinary columns has a distance only between plain numbers, as other values may be ids.
 */
export function compileMargin<C>(node: Formula, source: TermSource<C>): (at: C) => number {
  const test = testOf(node) as Test;
  const holds = compileTest(node, source);
  const extreme = (at: C): number => (holds(at) ? Infinity : -Infinity);
  if (test.kind !== 'compare') return extreme;
  const { relation } = test;
  const [left, right] = compileSides(test, source);
  const textual = left.text && right.text && isEquality(relation);
  if (textual && right.constant && !isNumeral(right.constant)) return extreme;
  const gap = new Amount();
  return (at) => {
    const a = left.amount(at);
    const b = right.amount(at);
    if (!a.type || !b.type || !areComparable(a.type, b.type)) return extreme(at);
    if (textual && (a.type !== 'number' || b.type !== 'number')) return extreme(at);
    const { n, d, big } = gap.difference(a, b);
    const distance = big ? approximately(big) : n / d;
    if (isEquality(relation)) return relation === '=' ? -Math.abs(distance) : Math.abs(distance);
    return relation[0] === '>' ? distance : -distance;
  };
}
