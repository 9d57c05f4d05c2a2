import type { Options, Run, Value } from '@tensekit/kernel';
import type { RowBlock } from './block';
import type { Columns, Role } from './columns';
import type { DateOrder } from './flags';
import type { Layout } from './plain/reader';
import type { DateParser } from './time/calendar';

export interface Journal {
  /** The column that has a role where no flag names one, or `none`. */
  readonly roles: Partial<Record<Role, string>>;
  /** Reads the format's own spellings of times. */
  readonly parseTime?: DateParser;
  readonly dateOrder?: DateOrder;
  /** Whether its rows are records of text, whose lines end only at a line feed. */
  readonly hasRecords?: boolean;
}

/** What a format's scanner may use. */
export interface ScanContext {
  readonly file: string;
  readonly options: Options;
  readonly run: Run;
  readonly columns: Columns;
  /** In bytes. The reader enforces it on what the scanner leaves unconsumed. */
  readonly maxRowLength: number;
  /** Joins the summary of the input. */
  readonly remarks: Record<string, Value>;
  /** Whether rows are awaited as they come, so that a scanner should not hold them back to see more. */
  readonly streaming: boolean;
  /** Whether a formula needs times. */
  readonly needsTimes: boolean;
  /** What `RowScanner.state` gave, where a stream is resumed. */
  readonly resumed?: unknown;
  /** Says, before the first row, that programs wrote the log as they ran. Its stragglers are then put in order. */
  describeJournal(journal: Journal): void;
  /** Says, before the first row, which column has a role unless a flag names another. */
  suggestRole(role: Role, column: string): void;
  /** Says, before the first row, that `30,5` is a number unless `--decimal` says otherwise. */
  expectDecimalCommas(): void;
  /** Reports text that was not UTF-8. */
  noteForeignText(text: string): void;
}

/** The part of a log format that finds rows and values in UTF-8. */
export interface RowScanner {
  /** The line at which the next call of `scan` starts, if each row can be quoted by its line. */
  line?: number;
  /** Lets the reader take plain rows by itself, which is faster. It then moves `line` past them. */
  layout?(): Layout | undefined;
  /**
   * Adds to the empty block the whole rows of its input from `from` on, until it is full, and returns where it
   * stopped. It is called until it adds no row. What it then leaves comes again with more after it, unless this is
   * the `last` input. If the writer has been `quiet` for a while, a row that more lines could join counts as whole.
   */
  scan(block: RowBlock, from: number, last: boolean, quiet?: boolean): number;
  /** Hears that what it has left is longer than a row may be. If it waits to see more rows, it must now do without. */
  hurry?(block: RowBlock, from: number): void;
  /** What it has learnt of the layout, as plain JSON, for `ScanContext.resumed`. */
  state?(): unknown;
  /** Whether it has consumed a part of a row that it has not given yet. */
  holdsRows?(): boolean;
  /** Hears that the log has been rotated, so that what it scans next is the start of a file. */
  restart?(): void;
}

export type CreateScanner = (context: ScanContext) => RowScanner;
