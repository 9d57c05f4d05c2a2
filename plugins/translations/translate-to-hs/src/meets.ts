// Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic Model Checking", Theorem 12.
// A position is the last point of an interval, and `<A>` starts a new interval there. Linear, but for `W`.
import { and, implies, isConnective, isPropositional, memoise, or, rebuild, type Formula } from '@tensekit/syntax';
import { box, diamond, lengthIs, POINT, smallest } from './modalities';

/** One future operator, over operands that are read at an interval's last point. The result is read there too. */
export function stepAhead(op: string, [a, b]: readonly Formula[]): Formula {
  const release = (trigger: Formula, held: Formula): Formula => box('A', or(held, diamond('B', trigger)));
  const until = (): Formula => diamond('A', and(b, box('B', a)));
  switch (op) {
    case 'X':
      return diamond('A', and(lengthIs(2), a));
    case 'WX':
      return box('A', implies(lengthIs(2), a));
    case 'F':
      return diamond('A', a);
    case 'G':
      return box('A', a);
    case 'U':
      return until();
    case 'R':
      return release(a, b);
    default:
      return smallest(release(b, or(a, b)), or(box('A', a), until()));
  }
}

/** Whether a formula of atoms that holds on an interval holds at each of its points. */
export const isInherited: (formula: Formula) => boolean = (formula) =>
  formula.op === 'and' || formula.op === 'or' ? formula.args.every(isInherited) : formula.args.length === 0;

/** A formula about one point, read at an interval's last point. */
export const atLastPoint = (formula: Formula): Formula =>
  diamond('A', isInherited(formula) ? formula : and(POINT, formula));

/** The formula with `A` and `B` that all intervals `[0,i]` of a path satisfy if the path satisfies this future one. */
export function meetsFormula(formula: Formula): Formula {
  const atEnd: (node: Formula) => Formula = memoise((node) => {
    if (node.args.length === 0) return isConnective(node) ? node : atLastPoint(node);
    const operands = node.args.map(atEnd);
    if (!isConnective(node)) return stepAhead(node.op, operands);
    const spread = rebuild(node, operands);
    return node.size < spread.size - 3 && isPropositional(node) ? smallest(spread, atLastPoint(node)) : spread;
  });
  const atPoint: (node: Formula) => Formula = memoise((node) =>
    isConnective(node) ? rebuild(node, node.args.map(atPoint)) : node.args.length ? atEnd(node) : node,
  );
  // The intervals `[0,i]` end at every position, so `G` needs no modality.
  return formula.op === 'G' ? atEnd(formula.args[0]) : implies(POINT, atPoint(formula));
}
