import type { Evidence, Model, Run, Violation } from '@tensekit/kernel';
import type { Formula, Rational } from '@tensekit/syntax';

/** How an input's time is measured. A bare number in a formula counts the input's own unit. */
export interface TimeScale {
  /** The seconds in one of the input's units. */
  readonly unitSeconds: Rational;
  /** Whether times are seconds since 1970, to be shown as dates. */
  readonly calendar: boolean;
}

/** Exact times: event `i` is at `origin + ticks[i] / ticksPerUnit`, in the input's unit. They never decrease. */
export interface Times extends TimeScale {
  /** Whole numbers. A typed array only while all are below 2^52 in size, so that sums and differences stay exact. */
  readonly ticks: Int32Array | Float64Array | readonly bigint[];
  readonly ticksPerUnit: bigint;
  readonly origin: Rational;
}

/** What it takes to read values that are durations or date-times. */
export interface ValueScale extends Pick<TimeScale, 'unitSeconds'> {
  /** The seconds since 1970 of a date-time as the input spells them. ISO 8601 is read without it. */
  instantOf?(text: string): Rational | undefined;
}

/** A value that arithmetic can take. */
export interface Quantity {
  /** A `time` is a point on the input's own axis: it compares with numbers, durations and date-times alike. */
  readonly type: 'number' | 'duration' | 'instant' | 'time';
  /** In the input's unit of time, unless it is a number. An instant counts from 1970. */
  readonly amount: Rational;
}

/** The values of a column of times or durations: `origin + ticks[i] / ticksPerUnit`. None is missing. */
export interface Measure extends Pick<Times, 'ticks' | 'ticksPerUnit' | 'origin'> {
  readonly type: Quantity['type'];
}

/** The texts of all keys in UTF-8: that of the key `k` is from `offsets[k]` up to `offsets[k + 1]`. */
export interface Spellings {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
}

/** The truth of a formula at each event: event `i` is bit `i % 32` of word `i / 32`. Bits past the last event mean nothing. */
export type Bits = Int32Array;

/** The values of one field of the events. */
export interface Column {
  readonly name: string;
  /** A number for each event's value, 0 where it is empty or missing. In one word, and across its columns and its
   * cases, two values have the same key exactly if they are the same text. */
  keys(): Int32Array;
  /** Keys are dense: all of this word's are below this number. */
  readonly keyCount: number;
  /** Undefined where the value is empty or missing. */
  text(event: number): string | undefined;
  /** Where it is given, comparisons read this and not the text, for `=` and `!=` too. */
  readonly measure?: Measure;
  spellings?(): Spellings | undefined;
}

/** A finite or looping sequence of events, perhaps with times and data. It is never empty. */
export interface Word extends Model {
  readonly kind: 'word';
  /** The events as written, a loop counted once. */
  readonly length: number;
  /** The events from `start` on repeat for ever; if there are times, each round is `period` later. */
  readonly loop?: { readonly start: number; readonly period?: Rational };
  readonly times?: Times;
  readonly valueScale?: ValueScale;
  /** The column that `~` compares. */
  readonly data?: Column;
  /**
   * Present if the word is a log of several cases, each a word of its own; `slice` gives one. A case's events are
   * adjacent: from `offsets[k]` up to `offsets[k + 1]`. Times then rise only within a case.
   */
  readonly cases?: { readonly count: number; readonly offsets: Int32Array; id(index: number): string };
  /**
   * Replaces `cases` in a batch of a stream, whose rows stay in file order: each row's case. Cases are numbered from
   * 0 as they first come, and keep their numbers from batch to batch.
   */
  readonly rowCases?: { readonly numbers: Int32Array; id(number: number): string };
  /** For each event, 1 if the atom (see `isAtom`) holds there. Do not write to it. A run bounds its cost. */
  truth(atom: Formula, run?: Run): Uint8Array;
  /** The same as bits, if the word keeps it so. `packedTruthOf` serves in either case. */
  packedTruth?(atom: Formula): Bits | undefined;
  column(name: string): Column | undefined;
  /** The events from `start` up to `end`, as a finite word without cases. Cheap: it shares this word's arrays. */
  slice(start: number, end: number): Word;
  /** The event's data row in the input, from 1. Cheap, unlike `describe`. */
  row(event: number): number;
  /** Where the event stands in the input, and what it says. */
  describe(event: number): Violation;
}

/** A stretch of time throughout which the same atoms hold. */
export interface Segment {
  readonly from: Rational;
  readonly fromOpen: boolean;
  readonly to: Rational;
  readonly toOpen: boolean;
}

/** Labels over continuous time. Segments join without gap or overlap, and the first includes its start. */
export interface Signal extends Model {
  readonly kind: 'signal';
  readonly segments: readonly Segment[];
  /** The segments from `start` on repeat for ever, each round `period` later. */
  readonly loop?: { readonly start: number; readonly period: Rational };
  readonly scale: TimeScale;
  /** For each segment, 1 if the atom holds throughout it. */
  truth(atom: Formula, run?: Run): Uint8Array;
}

/** The evidence that a formula fails on a word or a signal. */
export interface Breach extends Evidence {
  readonly kind: 'breach';
  /** In a log with cases, the index of a case that fails. */
  readonly caseIndex?: number;
  /** For `G φ` on a word: an event, counted from its case's start, at which `φ` fails. */
  readonly event?: number;
  /** For a conjunction: a part `G φ` of it that fails. The case and the event are then those of this part. */
  readonly conjunct?: Formula;
}

export const isWord = (model: Model | undefined): model is Word => model?.kind === 'word';
export const isSignal = (model: Model | undefined): model is Signal => model?.kind === 'signal';
export const isBreach = (evidence: Evidence | undefined): evidence is Breach => evidence?.kind === 'breach';

/** The words that a log stands for: each of its cases, or else itself. */
export function* casesOf(word: Word): Generator<Word> {
  if (!word.cases) return yield word;
  const { count, offsets } = word.cases;
  for (let index = 0; index < count; index++) yield word.slice(offsets[index], offsets[index + 1]);
}

/** The case that a breach is about, or else the word itself. */
export function breachedWord(word: Word, { caseIndex }: Breach): Word {
  if (!word.cases || caseIndex === undefined) return word;
  return word.slice(word.cases.offsets[caseIndex], word.cases.offsets[caseIndex + 1]);
}

const MAX_EXPLAINED_WITHOUT_BREACH = 5000;

/** Without a breach to start from, an explanation must judge the whole word, so it is tried only on a short one. */
export const isExplainable = ({ length }: Pick<Word, 'length'>, breach: Breach | undefined): boolean =>
  breach !== undefined || length <= MAX_EXPLAINED_WITHOUT_BREACH;
