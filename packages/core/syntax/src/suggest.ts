import { distance } from 'fastest-levenshtein';

const sortedLetters = (name: string): string => [...name].sort().join('');

/** The candidate that `name` is most likely a misspelling of; undefined only if there is no candidate. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  const letters = sortedLetters(wanted);
  let best: string | undefined;
  let bestScore = Infinity;
  for (const candidate of candidates) {
    const folded = candidate.toLowerCase();
    // Swapped letters are one slip, though they count as two edits.
    const swapped = folded.length === wanted.length && sortedLetters(folded) === letters;
    const score = distance(wanted, folded) * (swapped ? 0.45 : 1);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** A hint for a diagnostic about an unknown name. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? undefined : `did you mean ${JSON.stringify(nearest)}?`;
}
