import type { Evidence } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';
import { isBreach } from './word';

/** What a formula demands together, from left to right and through nested conjunctions. */
export function conjunctsOf(formula: Formula): Formula[] {
  const seen = new Set<Formula>();
  for (const pending = [formula]; pending.length;) {
    const node = pending.pop() as Formula;
    if (node.op === 'and' && !seen.has(node)) for (const arg of [...node.args].reverse()) pending.push(arg);
    seen.add(node);
  }
  return [...seen].filter(({ op }) => op !== 'and');
}

/** The part of a formula that a breach refutes: the conjunct that it names, if that is one, or else all of it. */
export function breachedPart(formula: Formula, evidence: Evidence): Formula {
  const conjunct = isBreach(evidence) ? evidence.conjunct : undefined;
  return conjunct && conjunctsOf(formula).includes(conjunct) ? conjunct : formula;
}
