import type { Fragment } from '@tensekit/kernel';
import { beyondExistential } from '@tensekit/logic-mtl';
import { fold, relationHolds, subformulas, type Formula } from '@tensekit/syntax';

/** Whether each operator is met by a true operand, as `F` is, or broken by a false one, as `G` is. */
const SEEKS = new Map(Object.entries({ F: true, U: true, G: false, R: false }));

/** The clocks whose passing keeps a formula from being true, and those that keep it from being false. */
type Deadlines = readonly [whenTrue: readonly string[], whenFalse: readonly string[]];

function deadlinesOf({ op, relation, free }: Formula, operands: readonly Deadlines[]): Deadlines {
  const any = (side: number): string[] =>
    free.filter((clock) => operands.some((clocks) => clocks[side].includes(clock)));
  const last = operands[operands.length - 1];
  if (op === 'clock') return relation && relationHolds(relation, 1) ? [[], free] : [free, []];
  if (op === 'not') return [any(1), any(0)];
  if (op === 'let') return [any(0), any(1)];
  if (op === 'implies') return [[], [...new Set([...operands[0][0], ...last[1]])]];
  if (op === 'and' || op === 'or') return op === 'and' ? [any(0), []] : [[], any(1)];
  const seeks = SEEKS.get(op);
  return [seeks === true ? last[0] : [], seeks === false ? last[1] : []];
}

/** Whether each future operator has a time bound, or a clock that ends its search. */
function hasBoundedFuture(formula: Formula): boolean {
  let bounded = true;
  fold<Deadlines>(formula, (node, operands) => {
    const deadlines = deadlinesOf(node, operands);
    const looksAhead = SEEKS.has(node.op) || node.op === 'W';
    if (looksAhead && !node.bound?.upper && !deadlines.flat().length) bounded = false;
    return deadlines;
  });
  return bounded;
}

export function tptlFragments(formula: Formula): Fragment[] {
  const oneClock = subformulas(formula).every(({ free, bound }) => free.length + (bound ? 1 : 0) <= 1);
  return [
    ...(beyondExistential(formula) ? [] : [{ name: 'TPTL_F', complexity: 'satisfiability is NP-complete' }]),
    ...(oneClock ? [{ name: 'one clock' }] : []),
    ...(hasBoundedFuture(formula) ? [{ name: 'bounded future' }] : []),
  ];
}
