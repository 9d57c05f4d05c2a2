import type { Run } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import type { Formula } from '@tensekit/syntax';
import type { Core } from './core';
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

/** Hears that the demand fails at the row with this index in the stream. */
export type OnFailure = (index: number, caseNumber: number) => void;

/** What an engine is built from. */
export interface Setting {
  readonly demand: Formula;
  readonly core: Core;
  readonly timing: Timing;
  readonly run: Run;
  readonly onFailure: OnFailure;
}

/** Judges one closed formula, the demand, at some rows of a stream. */
export interface Engine {
  /** The demand is made where `wanted` is 1. */
  push(batch: Batch, wanted: Uint8Array): void;
  end(): void;
  /** The indexes of the rows that are not settled yet. */
  open(): Iterable<number>;
  /** The index of the row that is being read. */
  readonly position: number;
}
