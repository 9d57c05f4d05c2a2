import { Stop, type Run } from '@tensekit/kernel';
import { MAX_NESTING, subformulas, type Formula } from '@tensekit/syntax';

const count = (value: number): string => value.toLocaleString('en');

/** The formula itself, unless it is too large or too deep to be printed and read again: then it throws a `Stop`. */
export function withinBudget(formula: Formula, run: Run): Formula {
  run.tick(8);
  const limit = run.limits.formulaSize;
  if (formula.size > limit) {
    throw new Stop(
      `the translation reached ${count(formula.size)} nodes, more than ${count(limit)}; --max-formula-size raises the limit`,
    );
  }
  if (formula.depth > MAX_NESTING) {
    throw new Stop(
      `the translation reached ${count(formula.size)} nodes, and nests deeper than the limit of ${MAX_NESTING}`,
    );
  }
  return formula;
}

/** Names for variables that would capture none of the formula's atoms, columns or variables. */
export function freshVariables(formula: Formula, wanted: number): string[] {
  const taken = new Set(
    subformulas(formula).flatMap((node) => [node.name, node.binds, node.left?.text, node.right?.text]),
  );
  const names: string[] = [];
  for (let i = 0; names.length < wanted; i++) {
    const name = 'xyz'[i % 3] + (i < 3 ? '' : Math.floor(i / 3));
    if (!taken.has(name)) names.push(name);
  }
  return names;
}
