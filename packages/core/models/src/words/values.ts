import {
  compareRationals,
  parseRational,
  relationHolds,
  type Expression,
  type Formula,
  type Relation,
  type Term,
} from '@tensekit/syntax';
import { areComparable, isNumber, quantityOf } from './quantities';
import type { ValueScale } from './word';

const PADDED = /^0\d+$/;

/** Rounding keeps order, so doubles that differ settle it; exact arithmetic settles the rest. */
function compareNumbers(a: string, b: string): number {
  const difference = Number(a) - Number(b);
  if (difference) return difference;
  if (a === b) return 0;
  const [left, right] = [parseRational(a), parseRational(b)];
  return left && right ? compareRationals(left, right) : NaN;
}

const holdsOf = (relation: Relation, sign: number): boolean =>
  Number.isNaN(sign) ? relation === '!=' : relationHolds(relation, sign);

export const isEquality = (relation: Relation): boolean => relation === '=' || relation === '!=';

/**
 * Compares two values that are present. Equality is that of their text. Order is exact for numbers, durations and
 * date-times, and that of the text for two others; values of unlike types are in no order.
 */
export function compareValues(a: string, relation: Relation, b: string, scale?: ValueScale): boolean {
  if (isEquality(relation)) return (a === b) === (relation === '=');
  if (isNumber(a) && isNumber(b)) return holdsOf(relation, compareNumbers(a, b));
  const [left, right] = [quantityOf(a, scale), quantityOf(b, scale)];
  if (left && right)
    return areComparable(left.type, right.type) && relationHolds(relation, compareRationals(left.amount, right.amount));
  return !left && !right && !isNumber(a) && !isNumber(b) && relationHolds(relation, Number(a > b) - Number(a < b));
}

/** Whether a constant equals every spelling of its number. Quotes or a leading zero make it text. */
export const isNumeral = ({ kind, text }: Term): boolean => kind === 'number' && !PADDED.test(text);

/** Compares a value that is present with a formula's constant. */
export function compareWithConstant(value: string, relation: Relation, constant: Term, scale?: ValueScale): boolean {
  if (isNumeral(constant) && isNumber(value)) return holdsOf(relation, compareNumbers(value, constant.text));
  return compareValues(value, relation, constant.text, scale);
}

/**
 * Whether a bare name on the right stands for a column. An input may match names in any letter case, but
 * `level = ERROR` must not mean a column `error`, so that is allowed only where the left side needs it too.
 */
export function columnMeant(left: Expression, right: Term, columnNamed: (name: string) => string | undefined): boolean {
  const found = right.kind === 'name' ? columnNamed(right.text) : undefined;
  return found !== undefined && (found === right.text || ('text' in left && columnNamed(left.text) !== left.text));
}

export interface Comparison {
  readonly left: Term;
  readonly relation: Relation;
  readonly right: Term;
}

/** The parts of a `compare` node. A constant is always on the right. */
export function comparisonOf({ left, relation, right }: Formula): Comparison {
  if (!left || !relation || !right) throw new TypeError('a comparison needs two sides and a relation');
  return { left, relation, right };
}
