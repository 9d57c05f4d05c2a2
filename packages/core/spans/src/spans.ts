import type { Evidence, Model } from '@tensekit/kernel';
import type { Lexicon, TimeScale, Word } from '@tensekit/models';
import type { Rational } from '@tensekit/syntax';

/** Whole numbers. A typed array only while all are below 2^52 in size, so that sums and differences stay exact. */
export type Ticks = Float64Array | readonly bigint[];

/** Span `i` starts at `origin + start[i] / ticksPerUnit`, in the input's unit. No span ends before it starts. */
export interface SpanTimes extends TimeScale {
  readonly start: Ticks;
  readonly end: Ticks;
  readonly origin: Rational;
  readonly ticksPerUnit: bigint;
}

/** Traces are numbered as they first come in the input. */
export interface Traces {
  readonly count: number;
  /** The trace of each span. */
  readonly of: Int32Array;
  /** The spans of trace `k`, in the input's order, are `members[offsets[k]]` up to `members[offsets[k + 1]]`. */
  readonly members: Int32Array;
  readonly offsets: Int32Array;
  /** Empty for the trace of the spans that name none. */
  id(trace: number): string;
}

/** Spans as columns, numbered from 0 in the input's order. There is at least one. */
export interface SpanTable {
  readonly length: number;
  readonly times: SpanTimes;
  readonly traces: Traces;
  /** Each span's parent, which is in its trace, or -1. There is no cycle. */
  readonly parents: Int32Array;
  /** The texts of all columns. */
  readonly lexicon: Lexicon & { internText(text: string): number };
  /** The key of each span's value, or 0. The columns `start`, `end` and `duration` are in `times` instead. */
  column(name: string): Int32Array | undefined;
  /** All that the input has, even those that were not read. */
  columnNames(): readonly string[];
  /** One value of a column. For the ids it is far cheaper than `column`. */
  text(column: string, span: number): string | undefined;
  /** Where a span is written. `file` is given only if there are several. */
  place(span: number): { readonly file?: string; readonly line?: number };
}

/** The spans of any number of traces. */
export interface Spans extends Model, SpanTable {
  readonly kind: 'spans';
  /** Each span as an event, for its atoms and the typed values of its columns. */
  readonly rows: Word;
}

/** The evidence that a formula fails on spans. */
export interface SpanBreach extends Evidence {
  readonly kind: 'span-breach';
  /** The first span that fails. */
  readonly span: number;
  /** For the first few traces that fail: all their failing spans, and the spans to blame for the first of those. */
  readonly traces?: readonly {
    readonly failing: readonly number[];
    readonly blamed: readonly number[];
    readonly reason?: string;
  }[];
}

export const isSpans = (model: Model | undefined): model is Spans => model?.kind === 'spans';
export const isSpanBreach = (evidence: Evidence | undefined): evidence is SpanBreach =>
  evidence?.kind === 'span-breach';

export const TIME_COLUMNS: readonly string[] = ['start', 'end', 'duration'];

/** Every span has these. An attribute of such a name is reached as `attributes.NAME`. */
export const OWN_COLUMNS: readonly string[] = [
  'name',
  ...TIME_COLUMNS,
  'id',
  'parent',
  'trace',
  'service',
  'kind',
  'error',
];

/** The spans of one trace, in the input's order. */
export const membersOf = ({ members, offsets }: Traces, trace: number): Int32Array =>
  members.subarray(offsets[trace], offsets[trace + 1]);
