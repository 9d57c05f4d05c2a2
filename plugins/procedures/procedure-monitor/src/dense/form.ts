import {
  and,
  FALSE,
  fold,
  isAtom,
  make,
  not,
  or,
  rebuild,
  TRUE,
  ZERO,
  type Bound,
  type Formula,
} from '@tensekit/syntax';
import type { Core } from '../core';

const PAST = 'OHST';

function search(
  op: string,
  keep: Formula,
  goal: Formula,
  strict: boolean | undefined,
  bound: Bound | undefined,
): Formula {
  if (goal === FALSE) return FALSE;
  const later = make(op, [keep, goal], { strict: true, bound });
  const admitsZero =
    !bound || (bound.lower.value.n === 0n && !bound.lowerOpen && !(bound.upperOpen && bound.upper?.value.n === 0n));
  return strict ? later : admitsZero ? or(goal, and(keep, later)) : and(keep, later);
}

/** A formula of MTL in few operators: atoms, `true`, `false`, `not`, `and`, `or`, and the strict `U` and `S`. */
export function denseForm(formula: Formula, core: Core): Formula {
  return fold<Formula>(formula, (node, args) => {
    const { op, strict } = node;
    const [a, b] = args;
    const bound = node.bound && core.plainBound(node.bound);
    const seek = (keep: Formula, goal: Formula, within = bound): Formula =>
      search(PAST.includes(op) ? 'S' : 'U', keep, goal, strict, within);
    if (isAtom(node) || !args.length) return node;
    if (op === 'not' || op === 'and' || op === 'or') return rebuild(node, args);
    if (op === 'implies') return or(not(a), b);
    if (op === 'iff') return or(and(a, b), and(not(a), not(b)));
    if (op === 'F' || op === 'O') return seek(TRUE, a);
    if (op === 'G' || op === 'H') return not(seek(TRUE, not(a)));
    if (op === 'U' || op === 'S') return seek(a, b);
    if (op === 'R' || op === 'T') return not(seek(not(a), not(b)));
    if (op === 'W')
      return or(seek(a, b), not(seek(TRUE, not(a), bound && { ...bound, lower: { value: ZERO }, lowerOpen: false })));
    throw new TypeError(`a monitor in dense time has no rule for ${op}`);
  });
}
