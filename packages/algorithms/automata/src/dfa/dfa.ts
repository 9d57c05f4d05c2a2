import { Stop, type Run } from '@tensekit/kernel';

/** A complete deterministic automaton over the letters 0 to `letters - 1`. It starts in state 0. */
export interface Dfa {
  readonly letters: number;
  readonly size: number;
  /** The state after `state` on `letter` is `next[state * letters + letter]`. */
  readonly next: Int32Array;
  /** 1 for an accepting state, 0 otherwise. */
  readonly accepting: Uint8Array;
}

/** An automaton whose states are any values. Those with the same key are one state. */
export interface DfaRules<State> {
  readonly letters: number;
  readonly start: State;
  key(state: State): string | number;
  step(state: State, letter: number): State;
  accepts(state: State): boolean;
}

const MAX_TRANSITIONS = 2 ** 25;

/** Numbers the reachable states, breadth first. Throws a `Stop` if there are more than `limit`. */
export function buildDfa<State>(rules: DfaRules<State>, run: Run, limit: number = run.limits.states): Dfa {
  const { letters, start } = rules;
  const most = Math.min(limit, Math.floor(MAX_TRANSITIONS / Math.max(letters, 4)));
  const states = [start];
  const numbers = new Map([[rules.key(start), 0]]);
  const next: number[] = [];
  for (const state of states) {
    run.tick(letters);
    for (let letter = 0; letter < letters; letter++) {
      const target = rules.step(state, letter);
      const key = rules.key(target);
      let number = numbers.get(key);
      if (number === undefined) numbers.set(key, (number = states.push(target) - 1));
      next.push(number);
    }
    if (states.length > most) throw new Stop(`an automaton needs more than ${most.toLocaleString('en')} states`);
  }
  const accepting = Uint8Array.from(states, (state) => (rules.accepts(state) ? 1 : 0));
  return { letters, size: states.length, next: Int32Array.from(next), accepting };
}

/** Accepts the other words, the empty one included. */
export function complementDfa(dfa: Dfa): Dfa {
  return { ...dfa, accepting: dfa.accepting.map((flag) => 1 - flag) };
}

/** Runs two automata over the same letters side by side. The result is not minimised. */
export function productDfa(
  [left, right]: readonly [Dfa, Dfa],
  accepts: (left: boolean, right: boolean) => boolean,
  run: Run,
  limit?: number,
): Dfa {
  const { letters } = left;
  const first = (pair: number): number => Math.floor(pair / right.size);
  const second = (pair: number): number => pair % right.size;
  const rules: DfaRules<number> = {
    letters,
    start: 0,
    key: (pair) => pair,
    step: (pair, letter) =>
      left.next[first(pair) * letters + letter] * right.size + right.next[second(pair) * letters + letter],
    accepts: (pair) => accepts(left.accepting[first(pair)] === 1, right.accepting[second(pair)] === 1),
  };
  return buildDfa(rules, run, limit);
}

/** The automaton that reads the letter `k` as this one reads `readAs[k]`. */
export function reletterDfa(dfa: Dfa, readAs: ArrayLike<number>, run: Run): Dfa {
  const letters = readAs.length;
  if (dfa.size * letters > MAX_TRANSITIONS) {
    throw new Stop(`an automaton needs more than ${MAX_TRANSITIONS.toLocaleString('en')} transitions`);
  }
  run.tick(dfa.size * letters);
  const next = new Int32Array(dfa.size * letters);
  for (let state = 0; state < dfa.size; state++) {
    for (let k = 0; k < letters; k++) next[state * letters + k] = dfa.next[state * dfa.letters + readAs[k]];
  }
  return { ...dfa, letters, next };
}

export function dfaAccepts({ letters, next, accepting }: Dfa, word: Iterable<number>): boolean {
  let state = 0;
  for (const letter of word) state = next[state * letters + letter];
  return accepting[state] === 1;
}

/** The transitions into `state`, as indices of `next`, are `moves[offsets[state]]` up to `moves[offsets[state + 1]]`. */
export function incomingMoves({ size, next }: Dfa): { offsets: Int32Array; moves: Int32Array } {
  const offsets = new Int32Array(size + 1);
  for (const target of next) offsets[target + 1]++;
  for (let state = 0; state < size; state++) offsets[state + 1] += offsets[state];
  const free = offsets.slice();
  const moves = new Int32Array(next.length);
  for (let move = 0; move < next.length; move++) moves[free[next[move]]++] = move;
  return { offsets, moves };
}

/** For each state, 1 if some word, perhaps the empty one, leads from it to an accepting state. */
export function liveDfaStates(dfa: Dfa): Uint8Array {
  const { offsets, moves } = incomingMoves(dfa);
  const live = dfa.accepting.slice();
  const queue = [...live.keys()].filter((state) => live[state]);
  for (const state of queue) {
    for (let i = offsets[state]; i < offsets[state + 1]; i++) {
      const source = Math.floor(moves[i] / dfa.letters);
      if (!live[source]) queue.push(source);
      live[source] = 1;
    }
  }
  return live;
}
