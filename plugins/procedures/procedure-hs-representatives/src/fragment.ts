import { modalityOf, type Side } from '@tensekit/hs-tracks';
import type { Refusal } from '@tensekit/kernel';
import { subformulas, type Formula } from '@tensekit/syntax';

const needs = (node: Formula, side: Side): boolean =>
  node.count !== 0 && modalityOf(node)?.chains.some((chain) => chain.includes(side)) === true;

/** The side that the formula looks at. `length(n)` can be measured from either. */
export const sideOf = (formula: Formula): Side => (subformulas(formula).some((node) => needs(node, 'E')) ? 'E' : 'B');

/** The operator by which the formula looks at both prefixes and suffixes, if it does. */
export function outsideFragment(formula: Formula): Refusal | undefined {
  const nodes = subformulas(formula);
  const rule = 'it takes formulas without E, or without B';
  const both = nodes.find((node) => needs(node, 'B') && needs(node, 'E'));
  if (both) return { reason: `${both.op} needs both B and E; ${rule}`, about: both };
  const [prefixes, suffixes] = [nodes.find((node) => needs(node, 'B')), nodes.find((node) => needs(node, 'E'))];
  return (
    prefixes && suffixes && { reason: `${suffixes.op} needs E, and ${prefixes.op} needs B; ${rule}`, about: suffixes }
  );
}
