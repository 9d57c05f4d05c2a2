import type { Eventually, Model, Run } from '@tensekit/kernel';
import { isKripke, type Kripke, type Path } from '@tensekit/models';
import type { Formula } from '@tensekit/syntax';
import type { Literal } from './aig';
import type { Trace, TransitionSystem } from './system';

/** What a formula without temporal operators means in a system. */
export interface Observation {
  readonly literal: Literal;
  /** Whether it reads the step that leaves the state, and so may depend on inputs. */
  readonly onStep: boolean;
  /** Where evaluating it is an error, as `Errors.step` is. */
  readonly error?: Literal;
}

/** A Kripke structure as bits, and the way back. The states of the system that can be reached are exactly its own. */
export interface SymbolicView {
  readonly system: TransitionSystem;
  /** It may add gates to the graph, but no variables. Throws an `InputError` for an atom that the model lacks. */
  observe(atom: Formula, run: Run): Observation;
  /** The same path in the model's own states and actions. It checks nothing: the semantics replays the path. */
  pathOf(trace: Trace, run: Run): Path;
  /**
   * Throws the `InputError` for an error that was reached. For an initial error the trace has one state and no
   * inputs. For another it has as many inputs as states, and the last of each meet the condition, which is the
   * system's or that of one of `atoms`.
   */
  raise?(trace: Trace, atoms: readonly Formula[], run: Run): never;
}

export interface SymbolicKripke extends Kripke {
  /** Whether it is hardware, whose states are seldom few enough to list, and which suits the SAT engines. */
  readonly isCircuit?: boolean;
  /** The binary logarithm of the number of valuations of its state, reachable or not. */
  readonly bits?: number;
  /** The same view at every call. Throws a `Stop` if the model is too large to encode. */
  symbolic(run: Run): Eventually<SymbolicView>;
}

export const isSymbolic = (model: Model | undefined): model is SymbolicKripke =>
  isKripke(model) && typeof (model as Partial<SymbolicKripke>).symbolic === 'function';
