// Refines a graph by guessing `after` at each point of a path.
//
// A guess must fit the next one: the set at a point follows from the colour and the set of the next. That alone
// would let a path promise for ever that a run will accept. So, as in Miyano and Hayashi, "Alternating finite
// automata on omega-words", a path also carries the promised runs that are still open, takes up the present promises
// when none is left, and is fair only if that happens infinitely often. A finite path ends with the empty set.
import { liveDfaStates, reverseOf, type Dfa } from '@tensekit/automata';
import type { Run } from '@tensekit/kernel';
import { grown } from '@tensekit/models';
import type { Arena } from './arena';
import type { Reader } from './board';
import { Pairs } from './pairs';
import { EMPTY, Table, type StateSets } from './sets';
import { gather, type Tagging } from './stage';

/** Lists of sets. Entry `k` is the set `sets[k]`; the list goes on with the entry `next[k] - 1`, if that is one. */
interface Guesses {
  readonly sets: Int32Array;
  readonly next: Int32Array;
  /** Numbers each pair of a state and the set that its predecessor must have guessed. */
  readonly lists: Pairs;
  /** By that number, one more than the first entry of the sets that the state may then guess. */
  readonly heads: Int32Array;
  /** For the initial states, which may guess any of their sets. */
  readonly atStart: ReadonlyMap<number, readonly number[]>;
}

/** The sets that can be true of each state: those of the finite futures, found backwards from the empty one. */
function possibleGuesses(arena: Arena, colours: Int32Array, step: Table): Guesses {
  const { run } = arena;
  const { graph, ends } = arena.stage;
  const { size, offsets, targets: sources } = reverseOf(graph, run);
  const [found, lists] = [new Pairs(size, run, 4 * size), new Pairs(size, run, 4 * size)];
  let [next, heads]: Int32Array[] = [new Int32Array(4 * size), new Int32Array(4 * size)];
  for (let state = 0; state < size; state++) if (!ends || ends[state]) found.add(state, EMPTY);
  for (let entry = 0; entry < found.count; entry++) {
    const state = found.states[entry];
    run.tick(1 + ((offsets[state + 1] - offsets[state]) >> 3));
    run.countStates(found.count);
    const earlier = step.get(found.tags[entry], colours[state]);
    const list = lists.add(state, earlier);
    if (entry === next.length) [next, heads] = [grown(next, 0, run), grown(heads, 0, run)];
    next[entry] = heads[list];
    heads[list] = entry + 1;
    if (next[entry]) continue;
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) found.add(sources[edge], earlier);
  }
  return { sets: found.tags, next, lists, heads, atStart: setsOfStates(found, graph.initial, size) };
}

function setsOfStates({ count, states, tags }: Pairs, wanted: Int32Array, size: number): Map<number, number[]> {
  const sets = new Map([...wanted].map((state): [number, number[]] => [state, []]));
  const isWanted = new Uint8Array(size);
  for (const state of wanted) isWanted[state] = 1;
  for (let entry = 0; entry < count; entry++) if (isWanted[states[entry]]) sets.get(states[entry])?.push(tags[entry]);
  return sets;
}

/** For each automaton state, 1 if a run from it can put off accepting for ever without losing the chance. */
export function canStall(dfa: Dfa, run: Run): Uint8Array {
  const { size, letters, next, accepting } = dfa;
  const stalls = liveDfaStates(dfa).map((live, state) => live & ~accepting[state]);
  for (let changed = true; changed;) {
    changed = false;
    run.tick(next.length);
    for (let state = size - 1; state >= 0; state--) {
      if (!stalls[state] || next.subarray(state * letters, (state + 1) * letters).some((target) => stalls[target]))
        continue;
      stalls[state] = 0;
      changed = true;
    }
  }
  return stalls;
}

const AT_START = -1;

/** A tag stands for a guess and the promised runs that are still open. */
class Guessing implements Tagging {
  readonly start = AT_START;
  readonly guessOf: number[] = [];
  readonly justice = [(tag: number): boolean => this.openOf[tag] === EMPTY];
  private readonly openOf: number[] = [];
  private readonly tagOf = new Table((open, guess) => {
    this.openOf.push(open);
    return this.guessOf.push(guess) - 1;
  });
  private readonly stillOpen: Table;

  constructor(
    private readonly guesses: Guesses,
    private readonly colours: Int32Array,
    advance: (runs: number, colour: number) => number,
  ) {
    this.stillOpen = new Table((tag, colour) =>
      advance(this.openOf[tag] === EMPTY ? this.guessOf[tag] : this.openOf[tag], colour),
    );
  }

  send(tag: number): number {
    return tag;
  }

  receive(tag: number, state: number, tags: number[]): number {
    const { sets, next, lists, heads, atStart } = this.guesses;
    let count = 0;
    if (tag === AT_START) {
      for (const guess of atStart.get(state) ?? []) tags[count++] = this.tagOf.get(EMPTY, guess);
      return count;
    }
    const list = lists.find(state, this.guessOf[tag]);
    if (list < 0) return 0;
    const open = this.stillOpen.get(tag, this.colours[state]);
    for (let entry = heads[list]; entry; entry = next[entry - 1]) tags[count++] = this.tagOf.get(open, sets[entry - 1]);
    return count;
  }

  mayEnd(tag: number): boolean {
    return this.guessOf[tag] === EMPTY;
  }
}

/** Refines the arena, and gives each new state's set. `step` leads from a point's set and colour to the set before. */
export function guessFuture(arena: Arena, { dfa, colouring }: Reader, sets: StateSets, step: Table): Int32Array {
  const colours = arena.coloursOf(colouring);
  const stalls = arena.stage.ends ? new Uint8Array(dfa.size) : canStall(dfa, arena.run);
  const advance = (runs: number, colour: number): number =>
    sets.numberOf(
      sets.members[runs].map((state) => dfa.next[state * dfa.letters + colour]).filter((state) => stalls[state]),
    );
  const guessing = new Guessing(possibleGuesses(arena, colours, step), colours, advance);
  return gather(guessing.guessOf, arena.refine(guessing), arena.run);
}
