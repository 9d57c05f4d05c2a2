/** Once a scan has passed every constant that a clock is compared with, the clock no longer matters. */
import {
  FALSE,
  TRUE,
  and,
  anyOf,
  allOf,
  compareRationals,
  memoise,
  not,
  or,
  relationHolds,
  type Duration,
  type Formula,
} from '@tensekit/syntax';
import { clockFormula, constraintOf, searchOf, type Direction } from '@tensekit/timed';
import { rebuildCore } from './core';

interface Expiry {
  /** Holds from some place on, in the scan's direction. */
  readonly expired: Formula;
  /** Equal to the scanning formula wherever `expired` holds. */
  readonly residue: Formula;
}

/** A constraint under an operator of the other direction is left alone, as that may look at the clock's own time. */
function expiryOf(scan: Formula, clock: string, direction: Direction): Expiry[] {
  let furthest: Duration | undefined;
  const settle = memoise((node: Formula): Formula => {
    if (!node.free.includes(clock) || searchOf(node)?.direction === -direction) return node;
    const constraint = constraintOf(node);
    if (!constraint) return rebuildCore(node, node.args.map(settle));
    const { relation, duration } = constraint;
    if (!furthest || compareRationals(duration.value, furthest.value) === direction) furthest = duration;
    return relationHolds(relation, direction) ? TRUE : FALSE;
  });
  const residue = settle(scan);
  return furthest ? [{ expired: clockFormula(clock, direction > 0 ? '>' : '<', furthest), residue }] : [];
}

/** Operands for a strict `U` or `S` that leave its truth as it is, but end its scan as soon as a clock expires. */
export function cutAtExpiry(scan: Formula, direction: Direction): { readonly keep: Formula; readonly goal: Formula } {
  const [keep, goal] = scan.args;
  const expiries = scan.free.flatMap((clock) => expiryOf(scan, clock, direction));
  return {
    keep: and(allOf(expiries.map(({ expired, residue }) => or(not(expired), residue))), keep),
    goal: or(goal, anyOf(expiries.map(({ expired, residue }) => and(expired, residue, keep)))),
  };
}
