import type { Place } from '@tensekit/kernel';
import type { TimeScale } from '@tensekit/models';
import { add, multiply, rational, type Formula, type Rational } from '@tensekit/syntax';
import type { Scene } from '@tensekit/terms';
import type { Direction } from './operators';

/** Where a formula is judged: an event, or an instant. */
export interface Moment {
  readonly time: Rational;
  /** Under the pointwise semantics, the event's index, counted on through the rounds of a loop. */
  readonly event?: number;
}

export interface Point {
  readonly moment: Moment;
  /** The time at which each clock was bound. */
  readonly clocks: ReadonlyMap<string, Rational>;
}

/** A stop on the way from a point. */
export interface Stage extends Moment {
  /** Whether it stands for a whole open interval, so that other instants like it come before it. */
  readonly stretch?: boolean;
}

/** An input as one semantics sees it. */
export interface Flow {
  readonly scale: TimeScale;
  readonly start: Moment;
  /** After `start`, the input repeats every `period`. */
  readonly loop?: { readonly start: Rational; readonly period: Rational };
  atom(atom: Formula, moment: Moment): boolean;
  /** The row that terms read at a moment. `holds` judges the filters of its windows. */
  sceneAt?(moment: Moment, holds: (filter: Formula, moment: Moment) => boolean): Scene | undefined;
  /**
   * The moments beyond the point, nearest first: enough of them that the operands of `operator` take no value in
   * between that is not seen, and that none of the `limits` is passed unnoticed.
   */
  onward(point: Point, direction: Direction, operator: Formula, limits: readonly Rational[]): Iterable<Stage>;
  place(moment: Moment): Place;
}

/** The entries of a word or a signal, counted on through the rounds of its loop. */
export interface Entries {
  /** Infinite if there is a loop. */
  readonly count: number;
  /** The index of the entry as it was written. */
  written(index: number): number;
  timeOf(index: number): Rational;
}

export function entriesOf(
  length: number,
  loop: { readonly start: number; readonly period: Rational } | undefined,
  timeOf: (written: number) => Rational,
): Entries {
  if (!loop) return { count: length, written: (index) => index, timeOf };
  const size = length - loop.start;
  const roundOf = (index: number): number => Math.max(0, Math.floor((index - loop.start) / size));
  const written = (index: number): number => index - roundOf(index) * size;
  return {
    count: Infinity,
    written,
    timeOf: (index) => add(timeOf(written(index)), multiply(rational(roundOf(index)), loop.period)),
  };
}
