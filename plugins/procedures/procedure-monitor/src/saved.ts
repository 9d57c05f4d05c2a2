/**
 * A monitor's state in version 1 of the checkpoint, which docs/running/checkpoints.md describes. Rows are numbered by
 * `index`, from 0 in the order in which they were judged, and cases by their place in `cases`. Times are exact numbers
 * in the input's unit.
 */
import type { Violation } from '@tensekit/kernel';
import type { Quantity } from '@tensekit/models';
import { InputError } from '@tensekit/syntax';

export type Time = string;

export interface SavedTiming {
  /** All times are whole multiples of `1 / resolution` from the origin. */
  readonly origin: Time;
  readonly resolution: string;
  /** The most such steps to any time so far; null if a double cannot count them. */
  readonly extent: number | null;
}

/** What kind of rows the stream has. */
export interface SavedShape {
  readonly time?: { readonly unitSeconds: string; readonly calendar: boolean };
  /** For each name in the formula that is a column: how the input spells it, and its type if it is the time. */
  readonly columns: readonly { readonly name: string; readonly column: string; readonly type?: Quantity['type'] }[];
  readonly data?: string;
  /** The seconds since 1970 of the formula's date-times. */
  readonly instants: readonly (readonly [text: string, seconds: string])[];
}

/** A row in full, as far as the formula can tell. */
export interface RowRecord {
  readonly place: Violation;
  /** The atoms that hold there. */
  readonly holds: readonly string[];
  readonly values: readonly (readonly [name: string, value: string])[];
}

export type SavedHeld = readonly (RowRecord & { readonly case: number; readonly time: Time })[];

export interface SavedCases {
  /** Absent if the stream has no cases. All rows are then of the case 0. */
  readonly ids?: readonly string[];
  /** For each case, the time of the last row that was judged. */
  readonly latest: readonly (Time | null)[];
}

export interface SavedRobustness {
  /** The least margin so far: a number, `Infinity` or `-Infinity`. */
  readonly least: string;
  /** The rows whose margin is still to be taken, which `asks` marks, and those that they look at. */
  readonly cases: readonly {
    readonly case: number;
    readonly rows: readonly (RowRecord & { readonly time: Time; readonly asks: boolean })[];
  }[];
}

export interface SavedTally {
  readonly count: number;
  readonly earliest: readonly Violation[];
  readonly failing: readonly number[];
}

/** The state of one operator, which `formula` names. */
export interface SavedOperator<State = unknown> {
  readonly formula: string;
  readonly state: State;
}

/** A row that waits for its answer. `key` has the values that the answer must repeat. */
export interface Waiting {
  readonly index: number;
  readonly case: number;
  readonly time: Time;
  readonly key?: readonly string[];
}

export interface SavedWaiting {
  readonly past: readonly SavedOperator[];
  readonly waiting: readonly Waiting[];
}

export interface SavedMonitor {
  readonly shape: SavedShape;
  readonly timing?: SavedTiming;
  /** How many rows have been judged. */
  readonly rows: number;
  readonly cases: SavedCases;
  /** The time of each case's first row, where the property needs it. */
  readonly starts: readonly (Time | null)[];
  /** The bare names that have been compared as text, to some effect. */
  readonly asText: readonly string[];
  readonly violations: SavedTally;
  /** How to report each row that is open, should it fail. */
  readonly open: readonly (readonly [index: number, place: Violation])[];
  /** The rows that wait for stragglers. */
  readonly held?: SavedHeld;
  /** The latest time of a row, and when that was read, in milliseconds since 1970. */
  readonly clock?: { readonly time: Time; readonly read: number };
  readonly robustness?: SavedRobustness;
  readonly engine: unknown;
  /** The same for the search for the property's trigger, until that has occurred. */
  readonly trigger?: unknown;
}

/** The states for these operators, in order. They must be the very operators that were saved. */
export function statesFor(keepers: readonly { readonly name: string }[], saved: readonly SavedOperator[]): unknown[] {
  if (keepers.length === saved.length && keepers.every(({ name }, place) => name === saved[place].formula))
    return saved.map(({ state }) => state);
  throw new InputError({
    code: 'bad-checkpoint',
    message: 'the checkpoint does not fit the operators of the property',
  });
}

/** The items of a sparse list by case, each with its case. */
export function byCase<T, S extends object>(
  items: readonly (T | undefined)[],
  save: (item: T) => S,
): (S & { case: number })[] {
  return items.flatMap((item, caseNumber) => (item === undefined ? [] : { case: caseNumber, ...save(item) }));
}
