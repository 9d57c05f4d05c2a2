import {
  compareRationals,
  parseRational,
  relationHolds,
  type Formula,
  type Relation,
  type Term,
} from '@tensekit/syntax';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const FRACTION = /^[+-]?\d+\/0*[1-9]\d*$/;
const PADDED = /^0\d+$/;

export const isNumber = (text: string): boolean => DECIMAL.test(text) || FRACTION.test(text);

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
 * Compares two values that are present. Equality is that of their text. Order is exact and numeric for two numbers,
 * and that of the text for two others; a number and another text are in no order.
 */
export function compareValues(a: string, relation: Relation, b: string): boolean {
  if (isEquality(relation)) return (a === b) === (relation === '=');
  const numeric = isNumber(a);
  if (numeric !== isNumber(b)) return false;
  return holdsOf(relation, numeric ? compareNumbers(a, b) : Number(a > b) - Number(a < b));
}

/** Whether a constant equals every spelling of its number. Quotes or a leading zero make it text. */
export const isNumeral = ({ kind, text }: Term): boolean => kind === 'number' && !PADDED.test(text);

/** Compares a value that is present with a formula's constant. */
export function compareWithConstant(value: string, relation: Relation, constant: Term): boolean {
  if (isNumeral(constant) && isNumber(value)) return holdsOf(relation, compareNumbers(value, constant.text));
  return compareValues(value, relation, constant.text);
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
