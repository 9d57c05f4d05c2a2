import type { Support } from '@tensekit/models';
import type { Aig, Literal } from './aig';

/** One bit of the state. */
export interface Latch {
  /** A variable of the graph. */
  readonly now: Literal;
  /**
   * Its value after a step, as a function of latches and inputs. Where the source has no such function, this is an
   * input of its own, and constraints on the steps say what it may be.
   */
  readonly next: Literal;
}

export interface Constraint {
  readonly literal: Literal;
  /**
   * Variables of which some values meet it, whatever the others are, so that it matters only where these do: latches
   * for an initial constraint, inputs for one on steps. No two constraints choose the same variable, and none
   * depends on itself through what others choose. The most significant bit comes last.
   */
  readonly chooses?: readonly Literal[];
}

/** Latches, or inputs, that together hold one value of the source. A hint for ordering and splitting. */
export interface BitVector {
  readonly name: string;
  /** The least significant comes first. */
  readonly bits: readonly Literal[];
  /** The constraints keep its code below this. */
  readonly size: number;
}

/** Conditions that must never be met. Each stands alone: the constraints of the system do not narrow it. */
export interface Errors {
  /** Over latches. It is an error if any valuation meets it. */
  readonly initial: Literal;
  /** Over latches and inputs. It is an error if a reachable state meets it, with any values of the inputs. */
  readonly step: Literal;
}

/** A state is a valuation of the latches, and a step one of the inputs that meets `steps`. A state may have none. */
export interface TransitionSystem {
  readonly graph: Aig;
  readonly latches: readonly Latch[];
  /** Variables of the graph. */
  readonly inputs: readonly Literal[];
  readonly vectors: readonly BitVector[];
  /** Over latches. */
  readonly initial: readonly Constraint[];
  /** Over latches and inputs. */
  readonly steps: readonly Constraint[];
  /** A fair path has infinitely many steps that meet each of these, which are over latches and inputs. */
  readonly justice: readonly Literal[];
  /** A fair path that meets `request` infinitely often meets `response` infinitely often. */
  readonly compassion: readonly { readonly request: Literal; readonly response: Literal }[];
  readonly errors: Errors;
  /** Whether every code of its vectors is a state, as in a model that lists states which no initial one reaches. */
  readonly isListed?: boolean;
}

/** A path of a system. Each array holds a 0 or 1 for each of its latches, or inputs, in their order. */
export interface Trace {
  readonly states: readonly Uint8Array[];
  /** Of the step out of each state: as many as `states` for a lasso, and one fewer for a finite track. */
  readonly inputs: readonly Uint8Array[];
  /** For an infinite path, the index that follows the last. */
  readonly loop?: number;
  /** The last index of the failing interval, counted along the unrolled path. */
  readonly end?: number;
  /** For a finite track: a fair lasso from its last state. */
  readonly onward?: Trace;
  readonly support?: Support<Trace>;
}

/** The value of each node of the graph in one state, under some inputs or else with all of them 0. */
export function valuesAt(system: TransitionSystem, state: Uint8Array, inputs?: Uint8Array): Uint8Array {
  const values = new Uint8Array(system.graph.size);
  system.latches.forEach(({ now }, i) => (values[now >> 1] = state[i]));
  if (inputs) system.inputs.forEach((input, i) => (values[input >> 1] = inputs[i]));
  system.graph.evaluate(values);
  return values;
}

/** A literal's 0 or 1, given the values of the nodes. */
export const bitOf = (values: Uint8Array, literal: Literal): number => values[literal >> 1] ^ (literal & 1);
