// The model of all words over a formula's atoms, in which a path that satisfies the formula is an example of it.
import type { Walk } from '@tensekit/automata';
import type { Example, Options, Refusal, Run } from '@tensekit/kernel';
import { createWord, realiseAtoms, type Realisation } from '@tensekit/models';
import { atomsOf, type Formula } from '@tensekit/syntax';
import { Arena, type Colouring } from './arena';
import { foldLasso } from './models';
import { NO_FAIRNESS } from './stage';

/** Each state has an edge to each other, so k atoms cost 4^k edges. With more, a translation to LTL does better. */
const MAX_ATOMS = 8;

/** Why the model of all valuations would be too large for this formula, if it would. */
export function tooManyAtoms(formula: Formula): Refusal | undefined {
  const { length } = atomsOf(formula);
  return length > MAX_ATOMS
    ? { reason: `it takes at most ${MAX_ATOMS} atoms, and the formula has ${length}` }
    : undefined;
}

/** One state for each way in which an event can make a formula's atoms true and false. */
export class Valuations {
  readonly arena: Arena;
  private readonly atoms: Formula[];
  /** The bit `k` of `truths` is the truth of the atom `k`. */
  private readonly states: { readonly truths: number; readonly event: Realisation }[] = [];

  constructor(formula: Formula, finite: boolean, options: Options, run: Run) {
    this.atoms = atomsOf(formula);
    for (let truths = 0; truths < 2 ** this.atoms.length; truths++) {
      const event = realiseAtoms(new Map(this.atoms.map((atom, k) => [atom, ((truths >> k) & 1) === 1])), run);
      if (event) this.states.push({ truths, event });
    }
    const size = this.states.length;
    const graph = {
      size,
      initial: new Int32Array(size).map((_, state) => state),
      offsets: new Int32Array(size + 1).map((_, state) => state * size),
      targets: new Int32Array(size * size).map((_, edge) => edge % size),
    };
    const ends = finite ? new Uint8Array(size).fill(1) : undefined;
    this.arena = new Arena({ graph, fairness: NO_FAIRNESS, ends }, options, run);
  }

  colouringOf(atom: Formula): Colouring {
    const bit = this.atoms.indexOf(atom);
    return this.arena.rootColouring(Uint8Array.from(this.states, ({ truths }) => (truths >> bit) & 1));
  }

  /** The word that a walk in the arena spells. */
  example(walk: Pick<Walk, 'states' | 'loop'>): Example {
    const roots = walk.states.map((state) => this.arena.rootOf(state));
    const folded = walk.loop === undefined ? undefined : foldLasso(roots, walk.loop, 1);
    const events = roots.slice(0, folded?.length).map((root) => this.states[root].event);
    const atoms = [...new Set(this.states.flatMap(({ event }) => event.labels))].sort();
    return { kind: 'example', model: createWord({ events, atoms, loop: folded && { start: folded.loop } }) };
  }
}
