import { memoise, relationHolds, type Formula } from '@tensekit/syntax';
import { constraintOf, searchOf, type Constraint, type Direction } from './operators';

/**
 * A function that gives the clock constraints past whose constant a formula can never again have the wanted value,
 * going in this direction. `F (b & x <= 5)` can no longer be true once `x` is past 5.
 */
export function deadlineFinder(direction: Direction): (formula: Formula, wanted: boolean) => readonly Constraint[] {
  function deadlines(node: Formula, wanted: boolean): Formula[] {
    const { op, args, relation } = node;
    if (!node.free.length) return [];
    if (op === 'clock') return relation && relationHolds(relation, direction) !== wanted ? [node] : [];
    if (op === 'not') return find(args[0], !wanted);
    if (op === (wanted ? 'and' : 'or')) return args.flatMap((arg) => find(arg, wanted));
    if (op === 'implies' && !wanted) return [...find(args[0], true), ...find(args[1], false)];
    if (op === 'let') return find(args[0], wanted).filter(({ free }) => free[0] !== node.binds);
    const search = searchOf(node);
    return search?.direction === direction && search.sought === wanted && op !== 'W' ? find(search.goal, wanted) : [];
  }
  const [whenFalse, whenTrue] = [false, true].map((wanted) => memoise((node) => [...new Set(deadlines(node, wanted))]));
  const find = (node: Formula, wanted: boolean): Formula[] => (wanted ? whenTrue : whenFalse)(node);
  return (formula, wanted) => find(formula, wanted).flatMap((node) => constraintOf(node) ?? []);
}
