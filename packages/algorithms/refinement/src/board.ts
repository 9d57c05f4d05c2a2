// What the constructions for HS, first-order logic and hybrid CTL* ask of a model, whether it is listed or symbolic.
import type { Dfa } from '@tensekit/automata';
import type { Options, Run } from '@tensekit/kernel';
import type { Graph } from '@tensekit/models';
import type { Colouring } from './arena';

/** A number below `count` for each state. How it is kept is the board's own business. */
export interface Colours {
  readonly count: number;
}

/**
 * An automaton that reads the colours of states. It may have several letters for each colour: with `width` of them,
 * those of the colour `c` start at `c * width`.
 */
export interface Reader<C extends Colours = Colouring> {
  readonly dfa: Dfa;
  readonly colouring: C;
}

/** A set of automaton states for each state of the board: the colour `c` stands for `sets[c]`. */
export interface SetColouring<C extends Colours = Colouring> {
  readonly colouring: C;
  readonly sets: readonly (readonly number[])[];
}

export interface Painter<C extends Colours> {
  /** The most states that an automaton may have. */
  readonly limit: number;
  readonly options: Options;
  readonly run: Run;
  /** The colouring that tells no states apart. */
  plain(): C;
  /** The colouring that has `newColours[c]` for each colour `c`. */
  recolour(colouring: C, count: number, newColours: ArrayLike<number>): C;
  /** One colour for each pair of colours that some state has: `c` stands for `left[c]` and `right[c]`. */
  join(first: C, second: C): { readonly colouring: C; readonly left: Int32Array; readonly right: Int32Array };
}

/** A nondeterministic machine that reads the colours along a path, and hangs a tag below `size` on each point. */
export interface Machine {
  readonly size: number;
  /** The tags that a point of this colour may have after one with this tag. `size` stands before the first point. */
  after(tag: number, colour: number): readonly number[];
  /** An infinite path counts only if it has a tag of each of these sets infinitely often. */
  readonly justice: readonly Uint8Array[];
  /** The tags with which a finite path may stop. */
  readonly ends?: Uint8Array;
}

/** States that all lie on paths that count. */
export interface Board<C extends Colours> extends Painter<C> {
  /** Whether the paths that count are finite. */
  readonly isFinite: boolean;
  /** The automaton's states on the non-empty tracks that end just before a state. */
  anyPast(reader: Reader<C>): SetColouring<C>;
  /** Those from which some non-empty track that starts just after a state accepts. */
  anyFuture(reader: Reader<C>): SetColouring<C>;
  /** The same two, over the one path that a point lies on. They split the states; colourings carry over. */
  ownPast(reader: Reader<C>): SetColouring<C>;
  ownFuture(reader: Reader<C>): SetColouring<C>;
  /** The graph with a state for each colour, and an edge wherever the board has one between such colours. */
  graphOf(colouring: C): Graph;
  /** For each state, the tags that it has on some initial path that counts, of the board and of the machine alike. */
  viableTags(colouring: C, machine: Machine): SetColouring<C>;
}

/** Finds tracks on a board. A point `P` is a state, and may include the step that leaves it. */
export interface Tracer<C extends Colours, P> {
  colourAt(colouring: C, point: P): number;
  /**
   * A shortest track on which the machine can stop. It starts at `from`, or else wherever a past may start, and ends at
   * `to`, or else anywhere.
   */
  track(colouring: C, machine: Machine, ends: { readonly from?: P; readonly to?: P }): P[] | undefined;
}

/** The graph in which the state `s` has the successors `next[s]`. */
export function graphFrom(initial: Iterable<number>, next: readonly (readonly number[])[]): Graph {
  const offsets = new Int32Array(next.length + 1);
  next.forEach(({ length }, state) => (offsets[state + 1] = offsets[state] + length));
  return { size: next.length, initial: Int32Array.from(initial), offsets, targets: Int32Array.from(next.flat()) };
}
