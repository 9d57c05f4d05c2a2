import { minimiseDfa, reletterDfa, type Dfa } from '@tensekit/automata';
import type { Colours, Painter, Reader } from './board';

/** The automaton for another colouring, whose colour `c` it reads as `readAs[c]`. */
export function adapt<C extends Colours>(
  arena: Painter<C>,
  { dfa, colouring }: Reader<C>,
  readAs: ArrayLike<number>,
): Dfa {
  const width = dfa.letters / colouring.count;
  const letters = new Int32Array(readAs.length * width);
  for (let k = 0; k < letters.length; k++) letters[k] = readAs[Math.floor(k / width)] * width + (k % width);
  return reletterDfa(dfa, letters, arena.run);
}

/** Minimises the automaton, and merges the colours that it does not tell apart. */
export function simplify<C extends Colours>(arena: Painter<C>, { dfa: given, colouring }: Reader<C>): Reader<C> {
  const dfa = minimiseDfa(given, arena.run);
  const width = dfa.letters / colouring.count;
  const byColumn = new Map<string, number>();
  const representatives: number[] = [];
  const merged = Array.from({ length: colouring.count }, (_, colour) => {
    const column: number[] = [];
    for (let at = colour * width; at < dfa.next.length; at += dfa.letters) {
      for (let k = 0; k < width; k++) column.push(dfa.next[at + k]);
    }
    const key = column.join();
    if (!byColumn.has(key)) byColumn.set(key, representatives.push(colour) - 1);
    return byColumn.get(key) ?? 0;
  });
  if (representatives.length === colouring.count) return { dfa, colouring };
  return {
    dfa: adapt(arena, { dfa, colouring }, representatives),
    colouring: arena.recolour(colouring, representatives.length, merged),
  };
}
