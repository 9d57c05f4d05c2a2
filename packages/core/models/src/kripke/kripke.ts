import type { Evidence, Model, Run, StateView } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';
import type { Support } from './support';

/** The steps out of one state. The model owns the arrays, and overwrites them at the next call of `successors`. */
export interface Steps {
  readonly count: number;
  /** Two steps may share a target if their actions differ. */
  readonly targets: Int32Array;
  /** A number for what was chosen on each step: input values, a process, a named action. 0 if nothing is. */
  readonly actions: Int32Array;
}

/** An atom or a fairness condition, compiled for one model. */
export interface Predicate {
  /** Whether it reads the step that leaves the state. If not, `test` needs the state alone. */
  readonly onStep: boolean;
  test(state: number, action?: number, target?: number): boolean;
}

/**
 * A state graph that is discovered as it is asked for. States are numbered from 0 in the order of discovery.
 * A state may be a dead end; only infinite fair paths, and tracks that extend to one, count.
 */
export interface Kripke extends Model {
  readonly kind: 'kripke';
  /** How many states have a number so far. A model that lists its states has them all, reachable or not. */
  readonly discovered: number;
  initial(run: Run): Int32Array;
  /** The same steps in the same order at every call. It ticks the run and counts new states against its budget. */
  successors(state: number, run: Run): Steps;
  /** For replaying a path where there are too many initial states, or steps, to list. */
  isInitial?(state: number): boolean;
  hasStep?(state: number, action: number, target: number): boolean;
  /** Takes an atom or any propositional formula. */
  predicate(formula: Formula): Predicate;
  /** For a model with an expression language: an atom as a Boolean formula of atoms that cannot be split further. */
  splitAtom?(atom: Formula): Formula;
  /** A fair path meets each of these infinitely often. */
  readonly justice: readonly Predicate[];
  /** A fair path that meets `request` infinitely often meets `response` infinitely often. */
  readonly compassion: readonly { readonly request: Predicate; readonly response: Predicate }[];
  describeState(state: number): StateView;
  describeAction?(action: number): StateView;
  /**
   * The variables behind an atom at this state, by their names in `describeState` and `describeAction`; `next(x)` for
   * a value after the step. Without an answer, explanations go by the names in the atom.
   */
  variablesRead?(atom: Formula, state: number): readonly string[] | undefined;
  /** What gives an atom its truth at this state, in words, where the values of variables do not say it. */
  describeAtom?(atom: Formula, state: number): string | undefined;
  /** The state that a user means by this name, as in `--track`. */
  stateNamed?(name: string): number | undefined;
  /**
   * A smaller model on which a formula of this logic has the same verdict, if there is one. `lift` turns a path
   * of it into a path of this model.
   */
  slice?(formula: Formula, logic: string): { readonly model: Kripke; lift(path: Path, run: Run): Path } | undefined;
}

/** A finite track or a lasso that shows a failure. */
export interface Path extends Evidence {
  readonly kind: 'path';
  readonly states: readonly number[];
  /** The action of the step out of each state, where known; the last state of a finite track may have none. */
  readonly actions?: readonly number[];
  /** For an infinite path, the index that follows the last. */
  readonly loop?: number;
  /** The last index of the failing interval, counted along the unrolled path. */
  readonly end?: number;
  /** For a finite track: a fair lasso from its last state, which shows at little cost that the track counts. */
  readonly onward?: Path;
  /** What the path alone does not show. */
  readonly support?: Support<Path>;
}

export const isKripke = (model: Model | undefined): model is Kripke => model?.kind === 'kripke';
export const isPath = (evidence: Evidence | undefined): evidence is Path => evidence?.kind === 'path';
