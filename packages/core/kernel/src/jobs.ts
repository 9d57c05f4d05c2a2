import type { PropertyText } from '@tensekit/syntax';
import type { Bookmark, InputSummary, Model } from './interfaces';
import type { Options } from './options';
import type { Explanation, Result, Violation } from './results';
import type { Source } from './source';

/** A source of bytes, a model, or a value that a format knows, such as the JSON of a Kripke structure. */
export type Input = Source | Model | object;

/** A formula's text, or an entry of `readPropertyFile`. */
export type Property = string | PropertyText;

interface JobBase extends Options {
  /** Handed back in the result. */
  readonly id?: unknown;
}

export interface CheckJob extends JobBase {
  readonly input: Input;
  readonly formula: Property;
}

export interface CheckAllJob extends Options {
  readonly input: Input;
  /** Without it, the properties inside the model. With `semantics: 'all'`, each under every semantics that fits. */
  readonly properties?: readonly Property[];
}

/** A check of several inputs as one, such as the files of a rotated log. */
export interface CheckSeveralJob extends JobBase {
  readonly inputs: readonly Input[];
  readonly formula: Property;
}

export interface CheckAllSeveralJob extends Options {
  readonly inputs: readonly Input[];
  readonly properties?: readonly Property[];
}

export interface SatJob extends JobBase {
  readonly formula?: Property;
  /** Requirements that must hold together. If they cannot, the result names a `conflict`. */
  readonly formulas?: readonly Property[];
}

export interface EquivJob extends JobBase {
  readonly formulas: readonly Property[];
}

export interface TranslateJob extends JobBase {
  readonly formula: Property;
  readonly to: string;
  readonly toSemantics?: string;
  /** The ids of the translations to apply, in order, where the cheapest route is not the one wanted. */
  readonly via?: string | readonly string[];
  /** The id of a notation, such as `smv`. */
  readonly syntax?: string;
}

export type Job =
  | (CheckJob & { readonly task: 'check' })
  | (SatJob & { readonly task: 'sat' })
  | (EquivJob & { readonly task: 'equiv' })
  | (TranslateJob & { readonly task: 'translate' });

export interface MonitorJob extends Options {
  readonly properties: readonly Property[];
}

/** One property's part of a `MonitorState`. */
export interface WatcherState {
  readonly name: string;
  readonly formula: string;
  readonly logic: string;
  readonly semantics: string;
  readonly procedure: string;
  /** How many violations have been reported, and how many of them the semantics confirmed. */
  readonly reported: number;
  readonly replayed: number;
  readonly state: unknown;
}

/** All that monitors need to go on from a place in their stream, as plain JSON data. */
export interface MonitorState {
  readonly format: string;
  readonly bookmark: Bookmark;
  readonly input: InputSummary;
  readonly properties: readonly WatcherState[];
}

/** What steers a monitor that runs for long. */
export interface MonitorControl {
  /** Once it settles, the results so far are given. What is open stays open. */
  readonly stop?: PromiseLike<unknown>;
  /** The source must then start at its bookmark's offset. */
  readonly resume?: MonitorState;
  /**
   * Called between pieces of the stream and while it waits, when all violations so far have been emitted, and a last
   * time before any are settled by its end. `save` gives nothing once a property is no longer monitored.
   */
  onRest?(save: () => MonitorState | undefined, isLast: boolean): void;
}

/** Violations as they become certain, then one result for each property, and last what was read. */
export type MonitorEvent =
  | {
      readonly type: 'violation';
      readonly name: string;
      readonly violation: Violation;
      /** The same whenever this violation is reported again, as after a restart. */
      readonly id?: string;
      /** Whether the semantics confirmed it. False where that was beyond its reach. */
      readonly replayed?: boolean;
      readonly explanation?: Explanation;
    }
  | { readonly type: 'result'; readonly result: Result }
  | { readonly type: 'input'; readonly input: InputSummary };

/** Running monitors, for a caller that has the rows itself. */
export interface Watch {
  push(rows: Model): MonitorEvent[];
  end(): MonitorEvent[];
  /** Whether every property has its result, as after a timeout. */
  readonly finished: boolean;
}
