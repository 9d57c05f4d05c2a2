import type { Options, Run } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import type { Bound, Formula, Rational } from '@tensekit/syntax';
import type { Core } from './core';
import type { Shape } from './rows/shape';
import type { Tick, Timing } from './timing';

/** The next rows of a stream. */
export interface Batch {
  readonly word: Word;
  readonly length: number;
  /** How many rows came before. */
  readonly base: number;
  /** Each row's case; zeros if the stream has none. */
  readonly cases: Int32Array;
  readonly ticks: ArrayLike<Tick>;
}

/** Hears that the demand fails at the row with this index in the stream; in dense time, also when. */
export type OnFailure = (index: number, caseNumber: number, instant?: Rational) => void;

/** The rows of each case at which a property makes its demand. */
export interface Reach {
  /** The property is `G φ`. Any other is judged at the first row alone. */
  readonly always: boolean;
  readonly strict?: boolean;
  /** In the input's unit. */
  readonly bound?: Bound;
}

/** What an engine is built from. */
export interface Setting {
  /** The demand as it was written, and in the operators of the core. */
  readonly stated: Formula;
  readonly demand: Formula;
  readonly reach: Reach;
  readonly core: Core;
  readonly shape: Shape;
  readonly options: Options;
  readonly timing: Timing;
  readonly run: Run;
  readonly onFailure: OnFailure;
}

/** Judges one closed formula, the demand, at some rows of a stream. */
export interface Engine {
  /** The demand is made where `wanted` is 1. */
  push(batch: Batch, wanted: Uint8Array): void;
  /** Settles what follows if no row to come, of any case, is earlier than this. */
  advance(now: Tick): void;
  /** Settles what follows if no row to come has the time of an earlier one. */
  seal?(): void;
  end(): void;
  /** The indexes of the rows that are not settled yet. */
  open(): Iterable<number>;
  save(): unknown;
  /** Called before the first batch. */
  restore(saved: unknown): void;
  /** The index of the row that is being read. */
  readonly position: number;
}
