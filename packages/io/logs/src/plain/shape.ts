import type { TimeSpelling } from '../time/fast';
import type { Template } from './template';

/** What is done with one column. One with nothing to do is only passed over. */
export interface ColumnShape {
  readonly time?: TimeSpelling;
  readonly isCase?: boolean;
  /** How its values are stored. */
  readonly form?: 'bits' | 'keys';
  /** A value that the general reader must see: any at all, or one that is no boolean. */
  readonly refuses?: 'values' | 'non-booleans';
}

export interface RowShape {
  readonly delimiter: number;
  /** If rows follow these, the column `k` is the slot `k + 1`. */
  readonly templates?: readonly Template[];
  /** Whether a row is whole only if the next line is such a row too. */
  readonly mayGoOn?: boolean;
  readonly columns: readonly ColumnShape[];
  /** Whether times must not go back. */
  readonly ordered: boolean;
  /** Code that has met only one type of array is faster, so each type gets its own. */
  readonly tickBytes?: number;
}

export const when = (condition: unknown, code: string): string => (condition ? code : '');
