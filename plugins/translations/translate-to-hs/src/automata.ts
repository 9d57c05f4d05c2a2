import { buildDfa, minimiseDfa, type Dfa } from '@tensekit/automata';
import type { Run } from '@tensekit/kernel';
import { evaluateConnective, isConnective, type Formula } from '@tensekit/syntax';
import type { Letter } from './alphabet';

/** Wilke's induction is exponential in the states, so a larger automaton is of no use. */
const MOST_STATES = 5000;

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export const step = (dfa: Dfa, state: number, letter: number): number => dfa.next[state * dfa.letters + letter];

export const isSink = (dfa: Dfa, state: number): boolean =>
  range(dfa.letters).every((letter) => step(dfa, state, letter) === state);

/** The least automaton with the same non-empty words. */
export function leastDfa(dfa: Dfa, run: Run): Dfa {
  const least = minimiseDfa(dfa, run);
  if (least.next.includes(0)) return least;
  const accepting = least.accepting.map((flag, state) => (state ? flag : 1 - flag));
  const other = minimiseDfa({ ...least, accepting }, run);
  return other.size < least.size ? other : least;
}

/** The words over some of the letters that lead from `start` to a state that `accepts` takes. */
export function partOf(
  dfa: Dfa,
  letters: readonly number[],
  start: number,
  accepts: (state: number) => boolean,
  run: Run,
): Dfa {
  const rules = { letters: letters.length, start, key: Number, accepts };
  return buildDfa({ ...rules, step: (state, letter) => step(dfa, state, letters[letter]) }, run);
}

/** The least automaton that reads the same words backwards, unless it needs more than `most` states. */
export function reversal(dfa: Dfa, most: number, run: Run): Dfa | undefined {
  const start = dfa.accepting.join('');
  const met = new Set([start]);
  const before = (set: string, letter: number): string => {
    const sources = range(dfa.size)
      .map((state) => set[step(dfa, state, letter)])
      .join('');
    // One more than `most` may shrink to it once the empty word is left open.
    return met.size > most + 1 ? start : (met.add(sources), sources);
  };
  const rules = { letters: dfa.letters, start, key: String, step: before };
  const reversed = leastDfa(buildDfa({ ...rules, accepts: (set) => set[0] === '1' }, run), run);
  return met.size <= most + 1 && reversed.size <= most ? reversed : undefined;
}

/** A future operator's truth, from that of its operands, and from what `later` says of the next position. */
function unfold(
  node: Formula,
  now: (part: Formula) => boolean,
  later: (part: Formula) => boolean | undefined,
): boolean {
  const [a, b] = node.args;
  switch (node.op) {
    case 'X':
    case 'WX':
      return later(a) ?? node.op === 'WX';
    case 'F':
      return now(a) || (later(node) ?? false);
    case 'G':
      return now(a) && (later(node) ?? true);
    case 'R':
      return now(b) && (now(a) || (later(node) ?? true));
    default:
      return now(b) || (now(a) && (later(node) ?? node.op === 'W'));
  }
}

/**
 * The automaton that reads a finite word from its end, and knows the truth of each of `nodes`. These are the leaves
 * that the letters give, then the rest with operands first, and last the formula that it accepts.
 */
export function backwardDfa(nodes: readonly Formula[], letters: readonly Letter[], run: Run): Dfa {
  const indices = new Map(nodes.map((node, index) => [node, index]));
  const indexOf = (node: Formula): number => indices.get(node) as number;
  const remembered = nodes.filter((node) => !isConnective(node) && indexOf(node) >= letters[0].length);
  const kept = [nodes.length - 1, ...remembered.map((node) => indexOf(node.op.endsWith('X') ? node.args[0] : node))];
  const before = (state: readonly boolean[], letter: number): boolean[] => {
    const truth = letters[letter].map(Boolean);
    const now = (part: Formula): boolean => truth[indexOf(part)];
    for (const node of nodes.slice(truth.length)) {
      truth.push(
        isConnective(node) ? evaluateConnective(node, now) : unfold(node, now, (part) => state[indexOf(part)]),
      );
    }
    run.tick(nodes.length);
    return truth;
  };
  const key = (state: readonly boolean[]): string => kept.map((index) => state[index]).join();
  const rules = { letters: letters.length, start: [], key, step: before };
  return buildDfa<readonly boolean[]>({ ...rules, accepts: (state) => state.at(-1) === true }, run, MOST_STATES);
}
