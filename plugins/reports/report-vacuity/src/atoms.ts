import type { Model } from '@tensekit/kernel';
import { isKripke } from '@tensekit/models';
import { atomsOf, fold, propositionOf, rebuild, withArgs, type Formula } from '@tensekit/syntax';

export const substituted = (formula: Formula, atom: Formula, value: Formula): Formula =>
  fold<Formula>(formula, (node, args) => (node === atom ? value : rebuild(node, args)));

function opened(atom: Formula, model: Model): Formula {
  if (isKripke(model) && model.splitAtom) return model.splitAtom(atom);
  return atom.op === 'native' ? propositionOf(atom, { terms: !isKripke(model) }) : atom;
}

const OPENABLE = new Set(['native', 'compare']);

/** The formula with the Boolean structure inside its braces laid open, so that each part can be varied alone. */
export const withoutBraces = (formula: Formula, model: Model): Formula =>
  fold<Formula>(formula, (node, args) =>
    OPENABLE.has(node.op) && !node.free.length ? opened(node, model) : withArgs(node, args),
  );

/** The atoms that also occur, in any spelling, inside another atom of the formula. */
export function atomsInBraces(formula: Formula, model: Model): Formula[] {
  const atoms = atomsOf(formula);
  const parts = atoms.map((atom) => atomsOf(withoutBraces(atom, model)));
  const isInside = (own: number, other: number): boolean =>
    own !== other && parts[own].every((part) => parts[other].includes(part));
  return atoms.filter((_, own) => atoms.some((_other, other) => isInside(own, other)));
}
