import type { Diagnostic } from '@tensekit/syntax';

const MODEL = Symbol.for('tensekit.model');
const ACTION = Symbol.for('tensekit.action');

/** A step with a name, which counterexamples show. */
export interface Action<S> {
  readonly [ACTION]: string;
  readonly state: S;
  /** Further names by which formulas and fairness know the step. */
  readonly aliases?: readonly string[];
}

/**
 * A state machine over plain values: numbers, strings, Booleans, `null`, arrays, objects, sets and maps. Two states
 * are the same if they are equal in depth, and behave alike. None of the functions may change a state or depend on
 * anything else.
 */
export interface ModelDefinition<S> {
  /** The initial states. A single one may stand alone, unless it is an array itself. */
  readonly initial: S | readonly S[];
  /** The states that may follow, each bare or wrapped in `action`. A generator reads well here. */
  next(state: S): Iterable<S | Action<S>>;
  /** The atoms. A state's fields are atoms too, and can be compared: `count <= 3`, `rm[0] = prepared`. */
  readonly labels?: Readonly<Record<string, (state: S) => boolean>>;
  /** Only paths count that meet each of these infinitely often: a test of states, or the name of an action. */
  readonly fairness?: readonly (((state: S) => boolean) | string)[];
  /** With `loop`, a state without a successor repeats for ever. By default it is an error. */
  readonly deadlock?: 'error' | 'loop';
  /** For states that are not plain: the plain value that stands for one in comparisons and counterexamples. */
  view?(state: S): unknown;
  /** The plain value that tells states apart, if that takes more than the view shows. */
  identity?(state: S): unknown;
  /**
   * Whether the order of a set's members, or of a map's or an object's keys, tells states apart. By default it does in
   * the fields where the model is seen to act on it.
   */
  readonly order?: 'kept' | 'ignored';
  /** What a model that is made from something else has to say of its gaps. It is asked after each verdict. */
  warnings?(): Iterable<Diagnostic & { readonly cause?: unknown }>;
}

export interface DefinedModel<S> extends ModelDefinition<S> {
  readonly [MODEL]: true;
}

/** Marks a definition as an input for a checker, and infers the type of its states. */
export function defineModel<S>(definition: ModelDefinition<S>): DefinedModel<S> {
  return { ...definition, [MODEL]: true };
}

/** Names the step to a state. `action = NAME` holds where the step out of the present state has that name. */
export function action<S>(name: string, state: S): Action<S> {
  return { [ACTION]: name, state };
}

/** A definition that was not passed through `defineModel` counts too, so that a model file need import nothing. */
export function isDefinedModel(value: unknown): value is ModelDefinition<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return MODEL in value || ('initial' in value && 'next' in value);
}

export function actionName(step: unknown): string | undefined {
  return typeof step === 'object' && step !== null ? (step as Partial<Action<unknown>>)[ACTION] : undefined;
}
