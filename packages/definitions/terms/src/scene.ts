import type { Quantity, ValueScale } from '@tensekit/models';
import type { Aggregate, Formula } from '@tensekit/syntax';

/** What a column holds: text or, in a column of times or durations, the quantity itself with its text if it has one. */
export type Cell = string | (Quantity & { readonly text?: string });

/** Where a term is judged: a row, a span, or anything else that has columns. */
export interface Scene {
  readonly scale: ValueScale;
  /** Of a row of a log: its number, by which an explanation lists the rows of a window. */
  row?(): number;
  /** The column that a name stands for, as the input spells it. */
  columnNamed(name: string): string | undefined;
  /** The value here or, given a variable, at the place that it names. Nothing where it is missing. */
  cell(column: string, variable?: string): Cell | undefined;
  /** The scenes that an aggregate ranges over from here, and at which the filter holds. */
  over(aggregate: Aggregate, filter: Formula): Iterable<Scene>;
}
