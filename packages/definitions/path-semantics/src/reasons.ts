import type { Claim } from '@tensekit/kernel';
import { FALSE, isAtom, TRUE, type Formula } from '@tensekit/syntax';
import { searchOf } from './operators';
import type { Trail } from './trail';

export interface Reasons<Point> {
  readonly claims: readonly Claim<Point>[];
  readonly note?: string;
}

const COLUMNS_EACH_SIDE = 12;

function claimsAt(point: number | undefined, ...formulas: Formula[]): Claim<number>[] {
  if (point === undefined) return [];
  return formulas.filter((formula) => formula !== TRUE && formula !== FALSE).map((formula) => ({ formula, point }));
}

/** Why a search that met nothing has its value: the operand that matters, where the search began and ended. */
function exhausted(
  trail: Trail,
  formula: Formula,
  first: number | undefined,
  last: number | undefined,
): Reasons<number> {
  const { keep, goal, weak, past } = searchOf(formula);
  if (first === undefined)
    return { claims: [], note: past ? 'nothing comes before the start' : 'nothing comes after the end' };
  const operand = weak ? keep : goal;
  const subject = formula.args.length === 1 ? 'its operand' : `its ${formula.op === 'W' ? 'left' : 'right'} side`;
  const extent = past ? 'back to the start' : trail.loops ? 'from there on, loop included' : 'up to the end';
  const claims = [
    ...claimsAt(first, operand),
    ...(last === first || (trail.loops && !past) ? [] : claimsAt(last, operand)),
  ];
  return { claims, note: `${subject} ${weak ? 'always' : 'never'} holds ${extent}` };
}

/** The claims that give an atom or a temporal operator its value at a position of a trail. */
export function reasonsAlong(trail: Trail, formula: Formula, position: number): Reasons<number> {
  if (isAtom(formula)) return { claims: [] };
  const { keep, goal, past, strict } = searchOf(formula);
  const first = strict ? trail.neighbour(position, past) : position;
  const { met, last } = trail.ending(formula, position);
  if (met === 'nothing') return exhausted(trail, formula, first, last);
  const isRelease = formula.op === 'R' || formula.op === 'T';
  const atEnd = met === 'goal' ? claimsAt(last, goal) : claimsAt(last, keep, isRelease ? FALSE : goal);
  if (last === first || formula.args.length === 1) return { claims: atEnd };
  if (met === 'goal') {
    return {
      claims: [...claimsAt(first, keep), ...atEnd],
      note: `its ${isRelease ? 'right' : 'left'} side holds all the way there`,
    };
  }
  return { claims: atEnd, note: `its ${isRelease ? 'left' : 'right'} side fails all the way there` };
}

/** The positions around `focus`, below `size`, that a timeline shows. */
export function columnsAround(focus: number, size: number): number[] {
  const from = Math.max(0, Math.min(focus - COLUMNS_EACH_SIDE, size - 2 * COLUMNS_EACH_SIDE));
  return Array.from({ length: Math.min(size - from, 2 * COLUMNS_EACH_SIDE) }, (_, offset) => from + offset);
}

/** Where a formula's value at the start is settled, for a timeline to centre on. */
export function focusOf(trail: Trail, formula: Formula): number {
  const inner = formula.op === 'A' ? formula.args[0] : formula;
  const { met, last = 0 } = inner.op === 'G' ? trail.ending(inner, 0) : { met: 'nothing', last: 0 };
  return met === 'nothing' ? 0 : last;
}
