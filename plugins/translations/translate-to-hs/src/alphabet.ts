import { and, anyOf, FALSE, TRUE, type Formula } from '@tensekit/syntax';
import { smallest } from './modalities';
import type { Letters } from './views';

/** A letter is a vector: the truth of each atom, or the state to which a block takes each state. */
export type Letter = readonly number[];

export interface Alphabet {
  readonly letters: readonly Letter[];
  /** A formula for: the letter has one of these values at this coordinate. */
  test(coordinate: number, values: readonly number[]): Formula;
  /** The letters that pass a Boolean combination of tests. */
  passing(tests: Formula): Letters;
}

export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The coordinate that leaves the fewest pairs of a wanted and an unwanted letter together. */
function bestCoordinate(letters: readonly Letter[], wanted: ReadonlySet<Letter>): number {
  const confusion = letters[0].map((_, coordinate) =>
    [...groupBy(letters, (letter) => letter[coordinate]).values()].reduce((pairs, group) => {
      const inside = group.filter((letter) => wanted.has(letter)).length;
      return pairs + inside * (group.length - inside);
    }, 0),
  );
  return confusion.indexOf(Math.min(...confusion));
}

/** A decision tree of tests that tells the wanted letters from the others. */
function decide(alphabet: Alphabet, letters: readonly Letter[], wanted: ReadonlySet<Letter>): Formula {
  const inside = letters.filter((letter) => wanted.has(letter)).length;
  if (inside === 0 || inside === letters.length) return inside ? TRUE : FALSE;
  const coordinate = bestCoordinate(letters, wanted);
  const groups = [...groupBy(letters, (letter) => letter[coordinate])];
  const branches = groupBy(groups, ([, group]) => decide(alphabet, group, wanted));
  const certain = branches.get(TRUE) ?? [];
  return anyOf(
    [...branches].map(([rest, own]) => {
      if (rest === FALSE) return FALSE;
      const values = (rest === TRUE ? own : [...own, ...certain]).map(([value]) => value);
      return and(values.length === groups.length ? TRUE : alphabet.test(coordinate, values), rest);
    }),
  );
}

/** The letters with these indices, as a set that can be tested for. */
export function lettersAt(alphabet: Alphabet, indices: readonly number[]): Letters {
  const { letters } = alphabet;
  const wanted = new Set(indices.map((index) => letters[index]));
  const others = new Set(letters.filter((letter) => !wanted.has(letter)));
  const [inside, outside] = [wanted, others].map((set) => alphabet.passing(decide(alphabet, letters, set)));
  return { all: smallest(inside.all, outside.none), none: smallest(inside.none, outside.all) };
}
