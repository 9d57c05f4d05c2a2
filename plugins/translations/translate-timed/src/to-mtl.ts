/**
 * Theorem 16 of Bouyer, Chevalier and Markey, "On the Expressiveness of TPTL and MTL": in dense time, TPTL with `F`
 * alone is no stronger than MTL. Each choice of disjuncts is a system of difference constraints, which is cut into
 * bounded parts and then into regions, and a region asks only that some labels hold in order. The result can be
 * exponentially larger. Each outermost binder is translated where it stands, so the rest may be any MTL.
 */
import type { Refusal, Run } from '@tensekit/kernel';
import { beyondExistential } from '@tensekit/logic-mtl';
import {
  SECONDS_PER_UNIT,
  compareRationals,
  divide,
  fold,
  multiply,
  not,
  rebuild,
  subformulas,
  type Duration,
  type Formula,
  type Rational,
  type TimeUnit,
} from '@tensekit/syntax';
import { existentialForms, Ruler, searchOf } from '@tensekit/timed';
import { solve } from './solve';
import { systemsOf } from './systems';
import { Writer } from './writer';

const isOutermostBinder = ({ op, free }: Formula): boolean => op === 'let' && !free.length;

/** The subformulas that read a clock of this binder, or of one inside it that reads such a clock. */
function clockedParts(binder: Formula): Formula[] {
  const parts = new Set(binder.args.filter(({ free }) => free.length));
  for (const part of parts) for (const operand of part.args) if (operand.free.length) parts.add(operand);
  return [...parts];
}

/** The binder in existential form and its negation, each with the first operator that is in the way. */
function readingsOf(binder: Formula): { readonly form: Formula; readonly obstacle?: Formula }[] {
  const isObstacle = (part: Formula): boolean => part.op === 'not' || (part.op !== 'F' && searchOf(part) !== undefined);
  return existentialForms(binder, (node) => node !== binder && !node.free.length).map((form) => {
    const part = clockedParts(form).find(isObstacle);
    return { form, obstacle: part?.op === 'not' ? part.args[0] : part };
  });
}

/** The units of the constants that go with the binder's clocks, the smallest first; undefined for a bare number. */
function unitsOf(binder: Formula): (TimeUnit | undefined)[] {
  const constants = clockedParts(binder).flatMap(({ bound, duration }) => [bound?.lower, bound?.upper, duration]);
  const units = new Set(constants.flatMap((constant) => (constant && constant.value.n !== 0n ? [constant.unit] : [])));
  return [...units].sort((a, b) => (a && b ? compareRationals(SECONDS_PER_UNIT[a], SECONDS_PER_UNIT[b]) : 0));
}

export function refusalOf(formula: Formula): Refusal | undefined {
  for (const binder of subformulas(formula).filter(isOutermostBinder)) {
    const [{ obstacle }, negated] = readingsOf(binder);
    if (obstacle && negated.obstacle) {
      const operator = obstacle.op === 'F' ? 'a negated F' : obstacle.op;
      return {
        reason: `between a binder and its clock it takes F alone, or G alone, and here is ${operator}`,
        about: obstacle,
      };
    }
    const units = unitsOf(binder);
    if (units.length > 1 && units.includes(undefined)) {
      return { reason: 'it cannot add bare numbers to constants with units; give each a unit', about: binder };
    }
  }
  return undefined;
}

function withoutClocks(binder: Formula, run: Run): Formula {
  const [plain, negated] = readingsOf(binder);
  const { form } = plain.obstacle ? negated : plain;
  const [unit] = unitsOf(binder);
  const measure = ({ value, unit: own }: Duration): Rational =>
    unit && own ? divide(multiply(value, SECONDS_PER_UNIT[own]), SECONDS_PER_UNIT[unit]) : value;
  const ruler = new Ruler(form, measure);
  const writer = new Writer(unit, ruler.ticksPerUnit, run);
  function* solutions(): Generator<Formula> {
    for (const system of systemsOf(form, ruler, run)) yield solve(system, writer);
  }
  const solved = writer.some(solutions());
  return plain.obstacle ? not(solved) : solved;
}

/** For a formula that `refusalOf` lets pass. One of TPTL_F gives one of MTL_F. */
export function toMtl(formula: Formula, run: Run): Formula {
  const source = beyondExistential(formula) ? formula : existentialForms(formula)[0];
  return fold<Formula>(source, (written, args) => {
    const node = written.op === 'F' && args[0].op === 'false' ? args[0] : rebuild(written, args);
    return isOutermostBinder(node) ? withoutClocks(node, run) : node;
  });
}
