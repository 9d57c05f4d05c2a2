import type { InputSummary, Run, Violation, Witness } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';
import type { Bits, Measure, Spellings, ValueScale, Word } from './word';

/** The distinct values of a table, numbered densely. The key 0 stands for an empty or missing value. */
export interface Lexicon {
  readonly size: number;
  text(key: number): string;
  keyOf(text: string): number | undefined;
  spellings?(): Spellings;
}

/** A column as the key of each event's value. */
export interface CodedColumn {
  readonly name: string;
  readonly codes: Uint8Array | Int32Array;
  /** Of a column of times or durations. Comparisons then leave `codes` unread. */
  readonly measure?: Measure;
}

/** What a reader supplies; `wordOfTable` makes a word of it. */
export interface EventTable
  extends Pick<Word, 'length' | 'loop' | 'times' | 'cases' | 'rowCases'>, Pick<ValueScale, 'instantOf'> {
  readonly lexicon: Lexicon;
  readonly data?: CodedColumn;
  /** A batch of a stream: an atom or a value that it lacks may still come. */
  readonly partial?: boolean;
  /** For each event, 1 if it has this label; nothing if the input knows no such label. */
  label(name: string): Uint8Array | undefined;
  /** The same as bits, for a table that keeps its labels so. */
  packedLabel?(name: string): Bits | undefined;
  labelNames(): Iterable<string>;
  column(name: string): CodedColumn | undefined;
  columnNames(): readonly string[];
  row(event: number): number;
  /** What the input itself says of an event. */
  quote(event: number): Pick<Violation, 'line' | 'time' | 'case' | 'text'>;
  /** What to do if a formula needs what the input lacks. */
  readonly hints?: { readonly times?: string; readonly data?: string; readonly labels?: string };
  /** Checks of a formula that only the reader can make. */
  inspect?(formula: Formula, run: Run): void;
  /** Joins `events` and `cases` in the summary. */
  readonly summary?: InputSummary;
  toJSON?(): Witness;
}
