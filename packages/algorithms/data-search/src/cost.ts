import type { Question, Run } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { subformulas, type Formula } from '@tensekit/syntax';
import { isSearch } from './core';
import { Positions } from './positions';

/** About a second of work: ten thousand rows, each against all the others. */
const MANY_STEPS = 1e8;

/** The searches that run afresh for each event that a `let` visits. */
function repeatedSearches(core: Formula): Formula[] {
  const swept = new Set<Formula>();
  const rebound = new Set<Formula>();
  for (const node of subformulas(core).reverse()) {
    for (const arg of node.args) {
      if (isSearch(node) || swept.has(node)) swept.add(arg);
      if (arg.free.length && (rebound.has(node) || (node.op === 'let' && swept.has(node)))) rebound.add(arg);
    }
  }
  return [...rebound].filter(isSearch);
}

/** The pairs of events that such a search may compare. A time bound is measured from the middle of each case. */
function pairsCompared({ bound }: Formula, word: Word): number {
  const offsets = word.cases?.offsets ?? [0, word.length];
  const positions = new Positions(word);
  const [ahead, behind] = [positions.window(bound, 1).far, positions.window(bound, -1).far];
  let pairs = 0;
  for (let index = 1; index < offsets.length; index++) {
    positions.enter(offsets[index - 1], offsets[index]);
    const middle = (positions.first + positions.last) >>> 1;
    pairs += (offsets[index] - offsets[index - 1]) * (ahead(middle) - behind(middle) + 1);
  }
  return pairs;
}

/** Warns if the log is long, and one of the searches that `scans` picks is repeated from row to row. */
export function warnIfQuadratic(
  { model }: Question<Word>,
  core: Formula,
  run: Run,
  scans: (search: Formula) => boolean,
): void {
  if (model.length ** 2 < MANY_STEPS) return;
  const word = model.loop ? model.slice(0, model.length) : model;
  if (!repeatedSearches(core).some((search) => scans(search) && pairsCompared(search, word) >= MANY_STEPS)) return;
  run.warn({
    code: 'quadratic',
    message: `this check may take quadratic time or more: a search is repeated from each of ${model.length.toLocaleString('en')} rows, and no index narrows it`,
    hint: 'guard the search by an equality such as id = x.id, give it a short time bound, or split the log with --case',
  });
}
