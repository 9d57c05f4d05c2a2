import { LtlAutomaton, type Move, type NormalForm } from '@tensekit/automata';
import type { Run } from '@tensekit/kernel';
import { grown, stateSpaceOf, type Kripke, type Predicate, type StateSpace } from '@tensekit/models';
import type { Formula } from '@tensekit/syntax';

/** A model as a search sees it. */
export interface Arena {
  readonly model: Kripke;
  /** The model's, unless the logic ignores it. */
  readonly compassion: Kripke['compassion'];
  /** Compiles a state formula. */
  predicate(formula: Formula): Predicate;
}

export interface MarkedMove extends Move {
  /** A bit for each of the first acceptance sets that the move is in. */
  readonly marks: number;
}

/** How many fairness and acceptance sets fit the bits of a small integer. */
export const MAX_MARKS = 30;

/** Numbers the combinations of values that some predicates take, by a binary trie. */
class Alphabet {
  readonly letters: Uint8Array[] = [];
  /** Two children for each inner node; a leaf holds its letter's number plus 1 in the first. */
  private trie: Int32Array = new Int32Array(64);
  private used = 2;
  private readonly values: Uint8Array;

  constructor(
    private readonly predicates: readonly Predicate[],
    private readonly run: Run,
  ) {
    this.values = new Uint8Array(predicates.length);
  }

  letterOf(state: number, action?: number, target?: number): number {
    const { predicates, values } = this;
    let node = 0;
    for (let i = 0; i < predicates.length; i++) {
      values[i] = predicates[i].test(state, action, target) ? 1 : 0;
      node = this.trie[node + values[i]] || this.branch(node + values[i]);
    }
    return (this.trie[node] ||= this.letters.push(values.slice())) - 1;
  }

  private branch(slot: number): number {
    if (this.used + 2 > this.trie.length) this.trie = grown(this.trie, this.used + 2, this.run);
    this.trie[slot] = this.used;
    this.used += 2;
    return this.trie[slot];
  }
}

/**
 * The product of a model and the automaton of a formula, made as it is asked for. Its nodes are pairs of a state and
 * a location of the automaton. An edge is a step of the state together with a move on the letter of that step.
 */
export class Product {
  readonly automaton: LtlAutomaton;
  readonly space: StateSpace;
  /** Whether the letter depends on the step, and not on the state alone. */
  readonly readsSteps: boolean;
  private readonly alphabet: Alphabet;
  /** Each state's letter plus 1, once known. */
  private letters: Int32Array = new Int32Array(256);
  private readonly table: (readonly MarkedMove[] | undefined)[][] = [];

  constructor(
    readonly arena: Arena,
    form: NormalForm,
    private readonly run: Run,
  ) {
    this.automaton = new LtlAutomaton(form, run);
    const predicates = this.automaton.leaves.map((leaf) => arena.predicate(leaf));
    this.readsSteps = predicates.some(({ onStep }) => onStep);
    this.space = stateSpaceOf(arena.model, this.readsSteps);
    this.alphabet = new Alphabet(predicates, run);
  }

  /** The moves at a node. `edge`, an index in the state space, matters only if the product reads steps. */
  moves(state: number, location: number, edge: number): readonly MarkedMove[] {
    const { space } = this;
    const letter = this.readsSteps
      ? this.alphabet.letterOf(state, space.actions[edge], space.targets[edge])
      : this.letterOf(state);
    return this.table[location]?.[letter] ?? this.learn(location, letter);
  }

  /** Whether a node has no edge for want of a move, so that its state need not be expanded. */
  isBlocked(state: number, location: number): boolean {
    return !this.readsSteps && this.moves(state, location, 0).length === 0;
  }

  /** Calls `visit` with each edge of a node, always in the same order. `edge` is an index in the state space. */
  forEachEdge(state: number, location: number, visit: (edge: number, move: Move) => void): void {
    if (this.isBlocked(state, location)) return;
    const first = this.space.expand(state, this.run);
    const end = this.space.end(state);
    this.run.tick(1 + end - first);
    for (let edge = first; edge < end; edge++) for (const move of this.moves(state, location, edge)) visit(edge, move);
  }

  private letterOf(state: number): number {
    if (state >= this.letters.length) this.letters = grown(this.letters, state + 1, this.run);
    return (this.letters[state] ||= this.alphabet.letterOf(state) + 1) - 1;
  }

  private learn(location: number, letter: number): readonly MarkedMove[] {
    const all = 2 ** Math.min(this.automaton.acceptanceSets, MAX_MARKS) - 1;
    const moves = this.automaton.moves(location, this.alphabet.letters[letter]).map(({ target, postponed, final }) => {
      const marks = postponed.reduce((bits, set) => (set < MAX_MARKS ? bits & ~(1 << set) : bits), all);
      return { target, postponed, final, marks };
    });
    while (this.table.length <= location) this.table.push([]);
    return (this.table[location][letter] = moves);
  }
}
