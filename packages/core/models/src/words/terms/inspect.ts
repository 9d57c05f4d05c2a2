/** What is wrong or suspect about the types in a test. */
import type { Run } from '@tensekit/kernel';
import { compilePattern } from '@tensekit/patterns';
import {
  aggregatesOf,
  didYouMean,
  InputError,
  isDigitWord,
  isInputError,
  isTerm,
  partsOfExpression,
  testOf,
  type Expression,
  type Formula,
  type Term,
  type Test,
} from '@tensekit/syntax';
import { distinctValues, scaleOf } from '../distinct';
import type { CodedColumn, EventTable } from '../event-table';
import { areComparable, quantityOf } from '../quantities';
import { columnMeant, isEquality, isNumeral } from '../values';
import type { Quantity } from '../word';

/** Of a sum or a comparison: a constant in it that has a unit, and a column in it that has numbers without one. */
interface Units {
  readonly timed?: boolean;
  readonly constant?: string;
  readonly plain?: CodedColumn;
}

const NOUNS = { number: 'a number', duration: 'a duration', instant: 'a date-time', time: 'a time' };

const quoted = (text: string): string => JSON.stringify(text);

class TypeInspector {
  constructor(
    private readonly table: EventTable,
    private readonly about: Formula,
    private readonly run: Run,
  ) {}

  inspect(test: Test): void {
    if (test.kind === 'matches') return this.inspectPattern(test);
    if (test.kind === 'contains') return;
    const { left } = test;
    const column = isTerm(left) ? this.columnOf(left) : undefined;
    for (const right of test.kind === 'in' ? test.members : [test.right]) {
      const equality = test.kind === 'in' || isEquality(test.relation);
      if (column && isTerm(right)) this.inspectPlain(left as Term, column, right, equality);
      else this.inspectArithmetic([left, right]);
    }
    for (const { fn, value } of aggregatesOf(test))
      if (fn === 'distinct' && value && !isTerm(value)) this.inspectArithmetic([value]);
  }

  private inspectPattern({ pattern, flags }: Test & { kind: 'matches' }): void {
    try {
      compilePattern(pattern, flags);
    } catch (error) {
      throw isInputError(error) ? new InputError({ ...error.diagnostics[0], about: this.about }) : error;
    }
  }

  private columnOf({ kind, text }: Term): CodedColumn | undefined {
    return kind === 'name' || kind === 'field' ? this.table.column(text) : undefined;
  }

  private typeOf(text: string): Quantity['type'] | undefined {
    return quantityOf(text, scaleOf(this.table))?.type;
  }

  private warn(code: string, message: string, hint?: string): void {
    this.run.warn({ code, message, hint, about: this.about });
  }

  private inspectPlain(left: Term, column: CodedColumn, right: Term, equality: boolean): void {
    const { table } = this;
    const isColumn = right.kind === 'field' || columnMeant(left, right, (name) => table.column(name)?.name);
    const other = isColumn ? this.columnOf(right) : undefined;
    if (other && right.kind === 'name' && this.holds(column, right.text)) {
      this.warn(
        'column-or-value',
        `${quoted(right.text)} is read as a column, but it is also a value of ${quoted(column.name)}`,
        `write ${quoted(right.text)} in double quotes if you mean the value`,
      );
    }
    if (equality && !column.measure && !other?.measure)
      return other ? undefined : this.inspectValue(left, column, right);
    const type = other ? (other.measure?.type ?? this.firstType(other)) : this.typeOf(right.text);
    if (!other && type === 'duration') this.requireSameUnits([this.unitsOf(left), this.unitsOf(right)]);
    if (type) this.expect(column, type);
    if (other && (column.measure || type)) this.expect(other, column.measure?.type ?? type ?? 'time');
    if (!other && !type) this.inspectText(column, right, equality);
  }

  private holds(column: CodedColumn, text: string): boolean {
    const key = column.measure ? undefined : this.table.lexicon.keyOf(text);
    return Boolean(key && column.codes.includes(key));
  }

  private inspectValue(left: Term, column: CodedColumn, { kind, text }: Term): void {
    if (left.kind !== 'name' || this.table.partial || kind === 'number' || this.holds(column, text)) return;
    const hint =
      didYouMean(text, distinctValues(this.table, column)) ??
      (this.typeOf(text) && '= compares the text of an ordinary column; <= and >= compare what it stands for');
    this.warn('unknown-value', `the column ${quoted(column.name)} never holds ${quoted(text)}`, hint);
  }

  /** A constant that is mere text, against values that are more. */
  private inspectText(column: CodedColumn, right: Term, equality: boolean): void {
    const type = column.measure?.type ?? this.firstType(column);
    if (!type || isNumeral(right)) return;
    const outcome = equality ? 'they are never equal' : 'the comparison is false there';
    const message = `the column ${quoted(column.name)} holds ${NOUNS[type]}, and ${quoted(right.text)} is none; ${outcome}`;
    this.warn('other-type', message);
  }

  private firstType(column: CodedColumn): Quantity['type'] | undefined {
    const key = column.codes.find(Boolean);
    return key ? this.typeOf(this.table.lexicon.text(key)) : undefined;
  }

  /** Warns of the first value that cannot be compared with one of this type. */
  private expect(column: CodedColumn, wanted: Quantity['type']): void {
    const fits = (type: Quantity['type'] | undefined): boolean => type !== undefined && areComparable(type, wanted);
    const noun = wanted === 'time' ? 'a number, a duration or a date-time' : NOUNS[wanted];
    const warn = (value: string): void =>
      this.warn(
        wanted === 'number' || wanted === 'time' ? 'not-a-number' : 'other-type',
        `the column ${quoted(column.name)} holds ${value}, which is not ${noun}; the comparison is false there`,
      );
    if (column.measure) return fits(column.measure.type) ? undefined : warn(NOUNS[column.measure.type]);
    for (const text of distinctValues(this.table, column)) if (!fits(this.typeOf(text))) return warn(quoted(text));
  }

  private inspectArithmetic(sides: readonly Expression[]): void {
    const counted = sides
      .flatMap(partsOfExpression)
      .flatMap((part) => (part.kind === 'aggregate' && part.fn === 'distinct' && part.value) || []);
    for (const part of sides.flatMap(partsOfExpression)) {
      if (!isTerm(part) || counted.includes(part)) continue;
      const column = this.columnOf(part);
      if (column) this.expect(column, 'time');
      else if (!this.typeOf(part.text)) {
        const message = `${quoted(part.text)} is no ${isDigitWord(part) ? 'column, ' : ''}number, duration or date-time`;
        const hint = /\d-/.test(part.text) ? 'put spaces around a minus' : undefined;
        throw new InputError({ code: 'not-a-number', message, hint, about: this.about });
      }
    }
    this.requireSameUnits(sides.map((side) => this.unitsOf(side)));
  }

  private unitsOf(expression: Expression): Units {
    if (expression.kind === 'aggregate')
      return expression.value && expression.fn !== 'distinct' ? this.unitsOf(expression.value) : {};
    if (expression.kind === 'operation') {
      const operands = expression.operands.map((operand) => this.unitsOf(operand));
      const [a, b] = operands;
      if (expression.operator === '/') return b.timed ? {} : a.timed ? a : { plain: a.plain };
      if (expression.operator === '*') return a.timed ? a : b.timed ? b : { plain: a.plain ?? b.plain };
      return this.requireSameUnits(operands);
    }
    const column = this.columnOf(expression);
    if (column) return column.measure ? { timed: true } : this.unitsOfColumn(column);
    return this.typeOf(expression.text) === 'duration' ? { timed: true, constant: expression.text } : {};
  }

  /** Zero needs no unit. */
  private unitsOfColumn(column: CodedColumn): Units {
    let [timed, plain] = [false, false];
    for (const text of distinctValues(this.table, column)) {
      const { type, amount } = quantityOf(text, scaleOf(this.table)) ?? {};
      if (type === 'number') plain ||= amount?.n !== 0n;
      else timed ||= type !== undefined;
    }
    return { timed, plain: plain ? column : undefined };
  }

  private requireSameUnits(parts: readonly Units[]): Units {
    const constant = parts.find((part) => part.constant)?.constant;
    const { plain, timed } = parts.find((part) => part.plain && !part.constant) ?? {};
    if (constant && plain) {
      const name = quoted(plain.name);
      if (timed)
        this.warn(
          'unit',
          `the column ${name} holds durations and plain numbers; the latter are taken in the input's unit of time`,
        );
      else {
        throw new InputError({
          code: 'unit',
          message: `${constant} has a unit, but the column ${name} holds plain numbers`,
          hint: `leave out the unit, or say what the column counts, as in ${plain.name} * 1ms`,
          about: this.about,
        });
      }
    }
    return { constant, plain, timed: parts.some((part) => part.timed) };
  }
}

/** The columns that the node reads must exist. */
export function inspectTypes(table: EventTable, node: Formula, run: Run): void {
  const test = testOf(node);
  if (test) new TypeInspector(table, node, run).inspect(test);
}
