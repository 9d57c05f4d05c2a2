/** The meaning of terms and tests, clause by clause, in exact fractions. */
import type { Run } from '@tensekit/kernel';
import {
  areComparable,
  columnMeant,
  compareValues,
  compareWithConstant,
  formatQuantity,
  quantityOf,
  type Quantity,
} from '@tensekit/models';
import { compilePattern, type Pattern } from '@tensekit/patterns';
import {
  add,
  compareRationals,
  divide,
  formatRational,
  isDigitWord,
  isTerm,
  multiply,
  rational,
  relationHolds,
  subtract,
  testOf,
  ZERO,
  type Aggregate,
  type Expression,
  type Formula,
  type Operation,
  type Rational,
  type Relation,
  type Term,
  type Test,
} from '@tensekit/syntax';
import type { Cell, Scene } from './scene';

type Type = Quantity['type'];

/** Of two types, a sum or a product has the later in this list. */
const STRENGTH: readonly Type[] = ['number', 'duration', 'time', 'instant'];

const stronger = (a: Type, b: Type): Type => (STRENGTH.indexOf(a) > STRENGTH.indexOf(b) ? a : b);
const isPoint = (type: Type): boolean => type === 'time' || type === 'instant';
const whole = (count: number): Quantity => ({ type: 'number', amount: rational(count) });
const negated = ({ type, amount }: Quantity): Quantity => ({ type, amount: subtract(ZERO, amount) });
const plus = (a: Quantity, b: Quantity): Quantity => ({
  type: stronger(a.type, b.type),
  amount: add(a.amount, b.amount),
});
const lesser = (a: Quantity, b: Quantity): Quantity => (compareRationals(b.amount, a.amount) < 0 ? b : a);
const greater = (a: Quantity, b: Quantity): Quantity => (compareRationals(b.amount, a.amount) > 0 ? b : a);

function apply(operator: Operation['operator'], operands: readonly Quantity[]): Quantity | undefined {
  const [a, b] = operands;
  switch (operator) {
    case '+':
      return plus(a, b);
    case '-':
      return { ...plus(a, negated(b)), ...(isPoint(a.type) && isPoint(b.type) && { type: 'duration' }) };
    case '*':
      return { type: stronger(a.type, b.type), amount: multiply(a.amount, b.amount) };
    case '/':
      if (b.amount.n === 0n) return undefined;
      return { type: b.type === 'number' ? a.type : 'number', amount: divide(a.amount, b.amount) };
    case 'negate':
      return negated(a);
    case 'abs':
      return greater(a, negated(a));
    default:
      return operands.reduce(operator === 'min' ? lesser : greater);
  }
}

/** Exact fractions make one value here cost as much as many steps of a sweep. */
const TICKS_PER_VALUE = 12;

const patterns = new WeakMap<Test, Pattern>();

/** One comparison or text test, in one scene. */
export class Meaning {
  readonly test: Test;

  constructor(
    readonly node: Formula,
    readonly scene: Scene,
    private readonly run?: Run,
  ) {
    this.test = testOf(node) as Test;
  }

  holds(): boolean {
    const { test } = this;
    if (test.kind === 'compare') return this.compares(test.left, test.relation, test.right);
    if (test.kind === 'in') return test.members.some((member) => this.compares(test.left, '=', member));
    const text = this.textOf(this.cellOf(test.left));
    if (text === undefined) return false;
    if (test.kind === 'contains') {
      const part = this.textOf(this.cellOf(test.right));
      return part !== undefined && text.includes(part);
    }
    const pattern = patterns.get(test) ?? compilePattern(test.pattern, test.flags);
    patterns.set(test, pattern);
    return pattern.test(text, this.run) !== test.negated;
  }

  /** The distance by which a comparison holds or fails. An equality of texts has one only between plain numbers. */
  margin(): Rational | undefined {
    const { test } = this;
    if (test.kind !== 'compare') return undefined;
    const { relation, right } = test;
    const cells = [this.cellOf(test.left), this.cellOf(right)];
    const [a, b] = cells.map((cell) => this.quantityOf(cell));
    if (!a || !b || !areComparable(a.type, b.type)) return undefined;
    const gap = plus(a, negated(b));
    if (relation !== '=' && relation !== '!=') return (relation[0] === '>' ? gap : negated(gap)).amount;
    const isId = isTerm(right) && !this.isColumn(right) && (right.kind !== 'number' || /^0\d+$/.test(right.text));
    if (cells.every((cell) => typeof cell === 'string') && (isId || gap.type !== 'number')) return undefined;
    return (relation === '=' ? lesser : greater)(gap, negated(gap)).amount;
  }

  /** Whether a term of this test reads a column, and is no constant. */
  isColumn(term: Term): boolean {
    const { test, scene } = this;
    if (term.kind !== 'name') return term.kind === 'field';
    const standsAlone = test.kind !== 'compare' || !this.node.test;
    if (!standsAlone || (test.kind === 'in' && !test.members.includes(term)))
      return !isDigitWord(term) || scene.columnNamed(term.text) !== undefined;
    return term === test.left || columnMeant(test.left, term, (name) => scene.columnNamed(name));
  }

  cellOf(expression: Expression, scene: Scene = this.scene): Cell | undefined {
    this.run?.tick(TICKS_PER_VALUE);
    if (expression.kind === 'aggregate') return this.aggregated(expression, scene);
    if (expression.kind === 'operation') {
      const operands = expression.operands.map((operand) => this.quantityOf(this.cellOf(operand, scene)));
      return operands.every((operand) => operand !== undefined) ? apply(expression.operator, operands) : undefined;
    }
    if (!this.isColumn(expression)) return expression.text;
    return scene.cell(expression.text, expression.kind === 'field' ? expression.variable : undefined);
  }

  quantityOf(cell: Cell | undefined): Quantity | undefined {
    return typeof cell === 'string'
      ? quantityOf(cell, this.scene.scale)
      : cell && { type: cell.type, amount: cell.amount };
  }

  private textOf(cell: Cell | undefined): string | undefined {
    return typeof cell === 'object' ? (cell.text ?? formatQuantity(cell, this.scene.scale)) : cell;
  }

  private compares(left: Expression, relation: Relation, right: Expression): boolean {
    const { scale } = this.scene;
    const [a, b] = [this.cellOf(left), this.cellOf(right)];
    if (a === undefined || b === undefined) return false;
    if (typeof a === 'string' && typeof b === 'string') {
      const isConstant = isTerm(right) && !this.isColumn(right);
      return isConstant ? compareWithConstant(a, relation, right, scale) : compareValues(a, relation, b, scale);
    }
    const [x, y] = [this.quantityOf(a), this.quantityOf(b)];
    if (!x || !y || !areComparable(x.type, y.type)) return relation === '!=';
    return relationHolds(relation, compareRationals(x.amount, y.amount));
  }

  private aggregated(aggregate: Aggregate, from: Scene): Quantity | undefined {
    const { fn, value, filter } = aggregate;
    const different = new Set<string>();
    let count = 0;
    let total: Quantity | undefined;
    for (const scene of from.over(aggregate, this.node.args[filter])) {
      const cell = value ? this.cellOf(value, scene) : whole(1);
      if (fn === 'distinct' && cell !== undefined)
        different.add(typeof cell === 'string' ? cell : formatRational(cell.amount));
      const next = fn === 'distinct' ? undefined : this.quantityOf(cell);
      if (!next) continue;
      count++;
      total = total ? (fn === 'min' ? lesser : fn === 'max' ? greater : plus)(total, next) : next;
    }
    if (fn === 'distinct') return whole(different.size);
    if (fn === 'avg') return total && apply('/', [total, whole(count)]);
    return total ?? (fn === 'min' || fn === 'max' ? undefined : whole(0));
  }
}

/** The truth of a comparison, plain or not, or of a text test. */
export const holdsIn = (node: Formula, scene: Scene, run?: Run): boolean => new Meaning(node, scene, run).holds();
