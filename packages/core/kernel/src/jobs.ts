import type { PropertyText } from '@tensekit/syntax';
import type { InputSummary, Model } from './interfaces';
import type { Options } from './options';
import type { Result, Violation } from './results';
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

/** Violations as they become certain, then one result for each property, and last what was read. */
export type MonitorEvent =
  | { readonly type: 'violation'; readonly name: string; readonly violation: Violation }
  | { readonly type: 'result'; readonly result: Result }
  | { readonly type: 'input'; readonly input: InputSummary };

/** Running monitors, for a caller that has the rows itself. */
export interface Watch {
  push(rows: Model): MonitorEvent[];
  end(): MonitorEvent[];
  /** Whether every property has its result, as after a timeout. */
  readonly finished: boolean;
}
