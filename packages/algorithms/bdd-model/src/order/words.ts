// Words that are copied, compared or added need their bits interleaved, or their diagrams are exponential in the width.
// They are found in the gates: two words meet if, for many places, a gate joins what is known of both up to that place.
import { nodeOf, type Literal } from '@tensekit/symbolic';
import type { Units } from './units';

/** Narrower words cost little when apart, and many of them cost much when interleaved. */
const LEAST_WIDTH = 5;
const MOST_WORDS_IN_GATE = 24;

/** For each word that a node reads as data, the highest place that it reads. */
type Reach = ReadonlyMap<number, number>;

/** The sets of two or more units that should be interleaved. */
export function meetingWords({ system, all, gates, unitOf, placeOf, nextOf }: Units): number[][] {
  const { graph } = system;
  const widthOf = (unit: number): number => all[unit].bits.length;
  const words = all.flatMap((_, unit) => (widthOf(unit) >= LEAST_WIDTH ? unit : []));
  if (words.length < 2) return [];

  const reaches = new Array<Reach | undefined>(graph.size);
  unitOf.forEach((unit, node) => {
    if (unit >= 0 && widthOf(unit) >= LEAST_WIDTH) reaches[node] = new Map([[unit, placeOf[node]]]);
  });
  const reachOf = (literal: Literal): Reach | undefined => reaches[nodeOf(literal)];
  const places = new Map<number, Set<number>>();
  const join = (a: Reach, b: Reach): void =>
    a.forEach((place, word) =>
      b.forEach((otherPlace, other) => {
        if (word === other || Math.abs(place - otherPlace) > 1) return;
        const pair = Math.min(word, other) * all.length + Math.max(word, other);
        places.set(pair, (places.get(pair) ?? new Set<number>()).add(Math.min(place, otherPlace)));
      }),
    );
  for (const gate of gates) {
    const a = reachOf(graph.left(gate));
    const b = reachOf(graph.right(gate));
    if (!a || !b || a === b) {
      reaches[gate] = a ?? b;
      continue;
    }
    join(a, b);
    const both = new Map(a);
    b.forEach((place, word) => {
      const highest = Math.max(place, both.get(word) ?? 0);
      // What has read a word up to its top is a condition on it, and no longer one of its bits.
      if (highest === widthOf(word) - 1 && (both.get(word) ?? place) !== place) both.delete(word);
      else both.set(word, highest);
    });
    if (both.size > 0 && both.size <= MOST_WORDS_IN_GATE) reaches[gate] = both;
  }
  for (const [latch, next] of nextOf) {
    const [own, read] = [reaches[latch], reachOf(next)];
    if (own && read) join(own, read);
  }

  const setOf = new Map(words.map((word) => [word, [word]]));
  for (const [pair, { size }] of places) {
    const [a, b] = [Math.floor(pair / all.length), pair % all.length];
    const [first, second] = [setOf.get(a) as number[], setOf.get(b) as number[]];
    if (first === second || size < 0.6 * Math.min(widthOf(a), widthOf(b))) continue;
    for (const word of second) setOf.set(word, first);
    first.push(...second);
  }
  const isWorthIt = (set: readonly number[]): boolean =>
    set.length > 1 && set.length <= 2 ** (Math.max(...set.map(widthOf)) - 2);
  return [...new Set(setOf.values())].filter(isWorthIt).map((set) => set.sort((a, b) => a - b));
}
