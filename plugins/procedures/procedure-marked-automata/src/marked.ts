// Automata for formulas with free position variables.
//
// One reads a path from its start: at each point the colour of the state, and a mark for each variable that names
// the point. Only a variable's first mark counts. It comes to a verdict as soon as it can, and at the latest once it
// has seen every variable, because all that matters of the rest of the path is in the colours.
import { buildDfa, liveDfaStates, type Dfa } from '@tensekit/automata';
import { Stop } from '@tensekit/kernel';
import { simplify, type Arena, type Colouring, type Colours, type Painter, type Reader } from '@tensekit/refinement';

/** Verdicts, as states. The other states are numbers from 0. */
export const YES = -1;
export const NO = -2;

/** Each variable doubles the alphabet. */
const MAX_VARIABLES = 16;

export const verdict = (holds: boolean): number => (holds ? YES : NO);

/** The bit `k` of `marks` stands for the variable `k` of some list. */
export type Step = (state: number, colour: number, marks: number) => number;

export interface Marked<C extends Colours = Colouring> extends Reader<C> {
  /** Sorted. */
  readonly variables: readonly string[];
  /** For each state of `dfa`, its verdict if it has one, or else itself. */
  readonly meaning: Int32Array;
}

export const unionOf = (...lists: (readonly string[])[]): string[] => [...new Set(lists.flat())].sort();

export const bitOf = (variables: readonly string[], variable: string): number =>
  variables.includes(variable) ? 1 << variables.indexOf(variable) : 0;

/** The automaton's steps, on marks for another list of variables in which its own go by the names `rename` gives. */
export function stepOf(
  { dfa, meaning, variables: own }: Marked<Colours>,
  variables: readonly string[],
  rename: (name: string) => string = String,
): Step {
  if (variables.length > MAX_VARIABLES) throw new Stop(`more than ${MAX_VARIABLES} variables are free at once`);
  const bits = own.map((name) => bitOf(variables, rename(name)));
  const ownMarks = new Int32Array(1 << variables.length).map((_, marks) =>
    bits.reduce((sum, bit, k) => (marks & bit ? sum | (1 << k) : sum), 0),
  );
  return (state, colour, marks) =>
    state < 0 ? state : meaning[dfa.next[state * dfa.letters + (colour << own.length) + ownMarks[marks]]];
}

/** Lets a state accept if it can no longer come to `NO`. Minimising then leaves one state for each verdict. */
function decideEarly(dfa: Dfa): Dfa {
  return { ...dfa, accepting: liveDfaStates(dfa).map((canFail) => 1 - canFail) };
}

/** The minimal automaton with these steps from the state `start`. */
export function makeMarked<C extends Colours>(
  arena: Painter<C>,
  colouring: C,
  variables: readonly string[],
  start: number,
  step: Step,
): Marked<C> {
  const width = variables.length;
  const rules = {
    letters: colouring.count << width,
    start,
    key: Number,
    step: (state: number, letter: number) =>
      state < 0 ? state : step(state, letter >> width, letter & ((1 << width) - 1)),
    accepts: (state: number) => state === NO,
  };
  const reader = simplify(arena, { dfa: decideEarly(buildDfa(rules, arena.run, arena.limit)), colouring });
  const canHold = liveDfaStates(reader.dfa);
  const meaning = Int32Array.from(reader.dfa.accepting, (holds, state) => (holds ? YES : canHold[state] ? state : NO));
  return { ...reader, variables, meaning };
}

export function negated<C extends Colours>(operand: Marked<C>): Marked<C> {
  const { dfa, meaning } = operand;
  const accepting = Uint8Array.from(meaning, (state) => Number(state === NO));
  return {
    ...operand,
    dfa: { ...dfa, accepting },
    meaning: meaning.map((state) => (state < 0 ? verdict(state === NO) : state)),
  };
}

/** For each present state, whether a path that starts there satisfies the formula, with every variable at 0. */
export function truthAtStart(arena: Arena, marked: Marked): (state: number) => boolean {
  const step = stepOf(marked, [''], () => '');
  const colours = arena.coloursOf(marked.colouring);
  return (state) => step(marked.meaning[0], colours[state], 1) === YES;
}
