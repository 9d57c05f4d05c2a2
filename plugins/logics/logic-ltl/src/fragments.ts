// The classes are syntactic: a formula outside one may still be equal to a formula inside it.
import type { Fragment } from '@tensekit/kernel';
import { fold, isAtom, isConnective, isPropositional, subformulas, type Formula } from '@tensekit/syntax';
import { pastOperators } from './operators';

/** What a formula uses once its negations are pushed inwards. */
const NEXT = 1;
const EVENTUALLY = 2;
const ALWAYS = 4;
const USES = new Map(
  Object.entries({ X: NEXT, WX: NEXT, F: EVENTUALLY, U: EVENTUALLY, G: ALWAYS, R: ALWAYS, W: ALWAYS }),
);

const negated = (uses: number): number =>
  (uses & NEXT) | (uses & ALWAYS ? EVENTUALLY : 0) | (uses & EVENTUALLY ? ALWAYS : 0);

function usesOf(formula: Formula): number {
  return fold<number>(formula, ({ op }, operands) => {
    const all = operands.reduce((union, uses) => union | uses, USES.get(op) ?? 0);
    if (op === 'implies') return negated(operands[0]) | operands[1];
    return op === 'not' ? negated(all) : op === 'iff' ? all | negated(all) : all;
  });
}

/** Whether it is `G φ` with no temporal operator in `φ`. */
export const isInvariant = ({ op, strict, args }: Formula): boolean =>
  op === 'G' && !strict && isPropositional(args[0]);

export function ltlFragments(formula: Formula): Fragment[] {
  const nodes = subformulas(formula);
  if (nodes.every((node) => isAtom(node) || isConnective(node)))
    return [{ name: 'propositional', complexity: 'linear' }];
  if (isInvariant(formula)) return [{ name: 'invariant', complexity: 'linear in the model' }];
  const hasPast = nodes.some((node) => pastOperators.some(({ op }) => op === node.op));
  const uses = usesOf(formula);
  return [
    { name: hasPast ? 'LTL with past' : 'future LTL', complexity: 'PSPACE-complete, linear in the model' },
    ...(uses & EVENTUALLY ? [] : [{ name: 'safety' }]),
    ...(uses & ALWAYS ? [] : [{ name: 'co-safety' }]),
  ];
}
