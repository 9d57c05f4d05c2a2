import { propositionOf, subformulas, type Formula } from '@tensekit/syntax';

/** The names that some formulas use. */
export interface Needs {
  /** Each may be an event or a column of booleans. */
  readonly atoms: ReadonlySet<string>;
  /** Each must be a column. */
  readonly columns: ReadonlySet<string>;
  /** The bare names on the right of comparisons: columns if there are such, and else text. */
  readonly others: ReadonlySet<string>;
}

/** The subformulas, and those inside braces. */
export function partsOf(formula: Formula): Formula[] {
  return subformulas(formula).flatMap((node) => (node.op === 'native' ? subformulas(propositionOf(node)) : node));
}

export function needsOf(formulas: readonly Formula[]): Needs {
  const [atoms, columns, others] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const { op, name, left, right } of formulas.flatMap(partsOf)) {
    if (name !== undefined) (op === 'atom' ? atoms : columns).add(name);
    if (left) columns.add(left.text);
    if (right?.kind === 'field') columns.add(right.text);
    if (right?.kind === 'name') others.add(right.text);
  }
  return { atoms, columns, others };
}
