// The values of columns, for the compiled terms.
import { Amount, quantityOf, wordSource, type TermSource } from '@tensekit/models';
import { TIME_COLUMNS, type Spans } from '@tensekit/spans';
import { isTerm, type Expression, type Test } from '@tensekit/syntax';
import type { Layout } from './layout';
import type { Equality } from './simplify';

/** Where a variable keeps the span that it names. */
export interface Slot {
  span: number;
}

/** Numbers that are equal exactly if the two sides of an equality are; `NaN` for a missing value. */
export interface Keys {
  readonly here: (span: number) => number;
  readonly there: (span: number) => number;
}

export function keysOf({ column, field }: Equality, layout: Layout): Keys | undefined {
  const { model } = layout;
  const sortOf = (name: string): string =>
    name === 'duration' ? name : TIME_COLUMNS.includes(name) ? 'point' : 'text';
  if (sortOf(column) !== sortOf(field) || !model.rows.column(column)) return undefined;
  if (column === 'duration' && layout.start !== model.times.start) return undefined;
  const [here, there] = [column, field].map((name): Keys['here'] => {
    if (name === 'duration') return (span) => layout.end[span] - layout.start[span];
    const keys = name === 'start' || name === 'end' ? layout[name] : model.column(name);
    return TIME_COLUMNS.includes(name) ? (span): number => keys?.[span] ?? NaN : (span): number => keys?.[span] || NaN;
  });
  return { here, there };
}

/** By how many times a shift of all times shifts an expression's value; `NaN` where it is not so simple. */
function shiftOf(expression: Expression, spans: Spans): number {
  if (isTerm(expression)) {
    const { kind, text } = expression;
    if (kind !== 'field' && (kind !== 'name' || !spans.rows.column(text)))
      return quantityOf(text)?.type === 'instant' ? NaN : 0;
    return TIME_COLUMNS.includes(text) ? Number(text !== 'duration') : NaN;
  }
  const inner = expression.kind === 'operation' ? expression.operands : expression.value ? [expression.value] : [];
  const shifts = inner.map((operand) => shiftOf(operand, spans));
  const operator = expression.kind === 'operation' ? expression.operator : expression.fn;
  if (operator === '+' || operator === '-') return shifts[0] + (operator === '+' ? shifts[1] : -shifts[1]);
  const shift = operator === 'min' || operator === 'max' || operator === 'avg' ? shifts[0] : 0;
  return shifts.every((each) => each === shift) ? shift : NaN;
}

/**
 * Nanoseconds since 1970 do not fit a double. A comparison that is the same wherever time starts, as most are, can
 * count them from the input's origin instead.
 */
function relativeTimes({ times }: Spans, slotOf: (variable: string) => Slot): TermSource<number>['measured'] {
  const [start, end, ticksPerUnit] = [
    times.start as Float64Array,
    times.end as Float64Array,
    Number(times.ticksPerUnit),
  ];
  return (column, variable) => {
    if (!TIME_COLUMNS.includes(column)) return undefined;
    const [out, slot] = [new Amount(), variable === undefined ? undefined : slotOf(variable)];
    const [type, ticks] = [times.calendar ? ('instant' as const) : ('time' as const), column === 'start' ? start : end];
    if (column !== 'duration') return (span) => out.set(type, ticks[slot ? slot.span : span], ticksPerUnit);
    return (span) => out.set('duration', end[slot ? slot.span : span] - start[slot ? slot.span : span], ticksPerUnit);
  };
}

export function sourceFor(test: Test, { model, run }: Layout, slotOf: (variable: string) => Slot): TermSource<number> {
  const source = wordSource(model.rows, run, (variable) => {
    const slot = variable === undefined ? undefined : slotOf(variable);
    return slot && ((): number => slot.span);
  });
  const isRelative = test.kind === 'compare' && shiftOf(test.left, model) === shiftOf(test.right, model);
  return isRelative && 'subarray' in model.times.start ? { ...source, measured: relativeTimes(model, slotOf) } : source;
}
