import type { Structure } from '@tensekit/hs-tracks';
import { fold, make, type Formula } from '@tensekit/syntax';

const MIRRORED = new Map([
  ['<A>', '<Ai>'],
  ['<Ai>', '<A>'],
  ['<E>', '<B>'],
  ['<Bi>', '<Ei>'],
  ['<Ei>', '<Bi>'],
]);

/** For a basic formula without B: the one without E that holds on the reverses of the same tracks. */
export const mirrorFormula = (formula: Formula): Formula =>
  fold<Formula>(formula, (node, operands) => make(MIRRORED.get(node.op) ?? node.op, operands, node));

export const mirrorStructure = (structure: Structure): Structure => ({
  ...structure,
  successors: structure.predecessors,
  predecessors: structure.successors,
});
