import type { Fragment } from '@tensekit/kernel';
import {
  compareRationals,
  fold,
  multiply,
  ONE,
  SECONDS_PER_UNIT,
  subformulas,
  type Bound,
  type Duration,
  type Formula,
  type Rational,
} from '@tensekit/syntax';

const PAST = new Set(['Y', 'Z', 'O', 'H', 'S', 'T']);
const UNTILS = new Set(['F', 'G', 'U', 'R', 'W']);
const MONOTONE = new Set(['and', 'or', 'let']);

/** The first operator in the way, if the formula is to be true, and if it is to be false. */
type Obstacles = readonly [whenTrue?: Formula, whenFalse?: Formula];

function obstaclesOf(node: Formula, operands: readonly Obstacles[]): Obstacles {
  const first = (side: number): Formula | undefined => operands.find((obstacles) => obstacles[side])?.[side];
  if (!operands.length) return [];
  if (MONOTONE.has(node.op)) return [first(0), first(1)];
  if (node.op === 'not') return [first(1), first(0)];
  if (node.op === 'implies') return [operands[0][1] ?? operands[1][0], operands[0][0] ?? operands[1][1]];
  if (node.op === 'iff') return [first(0) ?? first(1), first(0) ?? first(1)];
  return [node.op === 'F' ? first(0) : node, node.op === 'G' ? first(1) : node];
}

/**
 * What keeps the formula out of the existential fragment, which has no temporal operator but `F` once negations are
 * pushed down to the atoms and clocks. Undefined if it is inside.
 */
export const beyondExistential = (formula: Formula): Formula | undefined => fold(formula, obstaclesOf)[0];

const inSeconds = ({ value, unit }: Duration): Rational => multiply(value, unit ? SECONDS_PER_UNIT[unit] : ONE);

const isPunctual = ({ lower, upper }: Bound): boolean =>
  upper !== undefined && compareRationals(inSeconds(lower), inSeconds(upper)) === 0;

export function mtlFragments(formula: Formula): Fragment[] {
  const nodes = subformulas(formula);
  if (nodes.some(({ test, args }) => test && args.length)) return [{ name: 'MTL with windows' }];
  const fragments: Fragment[] = [];
  if (!nodes.some(({ bound }) => bound && isPunctual(bound))) {
    fragments.push({ name: nodes.some(({ op }) => PAST.has(op)) ? 'MITL+Past' : 'MITL' });
  }
  if (!beyondExistential(formula)) fragments.push({ name: 'MTL_F', complexity: 'satisfiability is NP-complete' });
  if (nodes.every(({ op, bound }) => !UNTILS.has(op) || bound?.upper)) fragments.push({ name: 'bounded future' });
  return fragments;
}
