import { FALSE, TRUE, ZERO, and, fold, isConnective, make, not, or, rebuild, type Formula } from '@tensekit/syntax';
import { admitsZero, clockFormula, constraintOf, searchOf, type Constraint } from '@tensekit/timed';
import { chanceOfTest } from '@tensekit/windows';
import { rebuildCore } from './core';

/** A truth value that may be unknown: `must` implies `may`. */
interface Chance {
  readonly may: Formula;
  readonly must: Formula;
}

const UNKNOWN: Chance = { may: TRUE, must: FALSE };

function combine(node: Formula, operands: readonly Chance[]): Chance {
  const [a, b] = operands;
  const may = operands.map((operand) => operand.may);
  const must = operands.map((operand) => operand.must);
  if (node.test) return chanceOfTest(node, must, may);
  if (node.op === 'not') return { may: not(a.must), must: not(a.may) };
  if (node.op !== 'iff') return { may: rebuildCore(node, may), must: rebuildCore(node, must) };
  if (a.may === a.must && b.may === b.must) return { may: rebuild(node, may), must: rebuild(node, may) };
  return {
    may: or(and(a.may, b.may), and(not(a.must), not(b.must))),
    must: or(and(a.must, b.must), and(not(a.may), not(b.may))),
  };
}

/** A further event may share the time of the last one, but a further instant comes after the last. */
function constraintBeyond({ clock, relation, duration }: Constraint, dense: boolean): Chance {
  const inTime = clockFormula(clock, dense || relation === '<' || relation === '>=' ? '<' : '<=', duration);
  return relation[0] === '>' ? { may: TRUE, must: not(inTime) } : { may: inTime, must: FALSE };
}

/** What is known, at the end of the log, of the node's truth at some place that is yet to come. */
function chanceBeyond(node: Formula, operands: readonly Chance[], dense: boolean): Chance {
  const constraint = constraintOf(node);
  if (constraint) return constraintBeyond(constraint, dense);
  if (isConnective(node)) return combine(node, operands);
  const last = operands[operands.length - 1];
  if (searchOf(node)?.direction === 1) {
    return { may: last.may, must: node.op === 'U' && !node.strict && admitsZero(node.bound) ? last.must : FALSE };
  }
  if (node.binds === undefined) return UNKNOWN;
  const known = (formula: Formula, otherwise: Formula): Formula =>
    formula.free.includes(node.binds ?? '') ? otherwise : formula;
  return { may: known(last.may, TRUE), must: known(last.must, FALSE) };
}

/** Where a future operator is still waiting, in time, when the log ends. */
function stillWaiting(node: Formula, keep: Formula, goalBeyond: Formula, dense: boolean): Formula {
  const { bound, strict } = node;
  const atEnd = and(not(dense ? make('U', [TRUE, TRUE], { strict: true }) : make('X', [TRUE])), goalBeyond);
  if (node.op === 'X') return atEnd;
  const inTime = bound?.upper && {
    lower: { value: ZERO },
    lowerOpen: false,
    upper: bound.upper,
    upperOpen: dense || bound.upperOpen,
  };
  const args = [keep, and(atEnd, keep)];
  const waiting = rebuildCore(make('U', args, { strict, bound: inTime }), args);
  return strict && admitsZero(inTime) ? or(atEnd, waiting) : waiting;
}

/**
 * A formula that holds on a finite log wherever three-valued evaluation does not make the given one false: the log's
 * continuation is unknown, but time does not run backwards. Both are in core form.
 */
export function stillPossible(core: Formula, dense: boolean): Formula {
  return fold<{ within: Chance; beyond: Chance }>(core, (node, operands) => {
    const inner = operands.map(({ within }) => within);
    const later = operands.map(({ beyond }) => beyond);
    const { may, must } = node.args.length ? combine(node, inner) : { may: node, must: node };
    const ahead = searchOf(node)?.direction === 1;
    const waiting = ahead ? stillWaiting(node, inner[0].may, later[later.length - 1].may, dense) : FALSE;
    return { within: { may: ahead ? or(may, waiting) : may, must }, beyond: chanceBeyond(node, later, dense) };
  }).within.may;
}
