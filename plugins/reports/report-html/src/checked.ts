import { variablesBehind, type Kripke } from '@tensekit/models';
import { atomsOf, type Formula } from '@tensekit/syntax';

const MAX_ATOMS = 40;

/** The variables that the formulas read in any of these states, in the order of their atoms. */
export function checkedVariables(model: Kripke, formulas: readonly Formula[], states: readonly number[]): string[] {
  const atoms = [...new Set(formulas.flatMap(atomsOf))].slice(0, MAX_ATOMS);
  return [...new Set(atoms.flatMap((atom) => states.flatMap((state) => variablesBehind(model, atom, state))))];
}
