import { constant, FALSE, isConstant, node, TRUE, truth, type Term } from './term';
import { BOOLEAN, codeOf, commonType, type Type } from './types';

/** A nested term of the same operator is merged only if it is small, or a chain would cost quadratic time. */
export const MERGE_LIMIT = 32;

export function not(term: Term): Term {
  if (isConstant(term)) return truth(term === FALSE);
  return term.op === 'not' ? term.args[0] : node('not', BOOLEAN, [term]);
}

function junction(op: 'and' | 'or', unit: Term, operands: readonly Term[]): Term {
  const parts = new Set<Term>();
  for (const operand of operands) {
    if (operand === unit) continue;
    if (isConstant(operand)) return operand;
    if (operand.op === op && operand.args.length <= MERGE_LIMIT) for (const arg of operand.args) parts.add(arg);
    else parts.add(operand);
  }
  const kept = [...parts];
  if (kept.some((part) => part.op === 'not' && parts.has(part.args[0]))) return not(unit);
  return kept.length > 1 ? node(op, BOOLEAN, kept) : (kept[0] ?? unit);
}

export const and = (operands: readonly Term[]): Term => junction('and', TRUE, operands);
export const or = (operands: readonly Term[]): Term => junction('or', FALSE, operands);

/** A constant operand comes second. */
export function equal(a: Term, b: Term): Term {
  if (a === b) return TRUE;
  if (isConstant(a)) return isConstant(b) ? truth(a.value === b.value) : equal(b, a);
  if (a.high < b.low || b.high < a.low) return FALSE;
  if (b === TRUE || b === FALSE) return b === TRUE ? a : not(a);
  return node('equal', BOOLEAN, [a, b]);
}

export function atMost(a: Term, b: Term): Term {
  if (isConstant(a) && isConstant(b)) return truth(a.value <= b.value);
  if (a === b || a.high <= b.low) return TRUE;
  return a.low > b.high ? FALSE : node('atMost', BOOLEAN, [a, b]);
}

export const between = (term: Term, low: Term, high: Term): Term => and([atMost(low, term), atMost(term, high)]);

export function isInteger(term: Term): Term {
  if (isConstant(term)) return truth(Number.isInteger(Number(term.value)));
  return term.type.kind === 'mixed' ? node('isInteger', BOOLEAN, [term]) : truth(term.type.kind !== 'symbol');
}

/** The condition, marked as the cause of the run-time error with this number. */
export function fault(number: number, condition: Term): Term {
  return condition === FALSE ? FALSE : node('fault', BOOLEAN, [condition], 0, 1, number);
}

/** A term that gathers the values of others: its type and its bounds cover theirs. */
export function gathering(op: 'case' | 'union', args: readonly Term[], values: readonly Term[]): Term {
  let { type, low, high }: { type: Type; low: number; high: number } = values[0];
  for (const value of values) {
    type = commonType(type, value.type) ?? type;
    low = Math.min(low, value.low);
    high = Math.max(high, value.high);
  }
  return low === high && !values.some((value) => value.isSet) ? constant(type, low) : node(op, type, args, low, high);
}

const isSame = (a: Term, b: Term): boolean => a === b || (isConstant(a) && isConstant(b) && a.value === b.value);

/** Whether the operand at this place of a `case` is a value, and not a condition. */
const isValueAt = (args: readonly Term[], i: number): boolean => i % 2 === 1 || i === args.length - 1;

const valuesOfCase = (args: readonly Term[]): Term[] => args.filter((_, i) => isValueAt(args, i));

/** The `case` with the same conditions, and other values. */
export function mapCase({ args }: Term, change: (value: Term) => Term): Term {
  return caseOf(args.map((arg, i) => (isValueAt(args, i) ? change(arg) : arg)));
}

/** Takes conditions and values in turn, then the value for all other cases. */
export function caseOf(args: readonly Term[]): Term {
  const kept: Term[] = [];
  let at = 0;
  for (; at + 1 < args.length && args[at] !== TRUE; at += 2) if (args[at] !== FALSE) kept.push(args[at], args[at + 1]);
  const otherwise = args[Math.min(at + 1, args.length - 1)];
  while (kept.length && isSame(kept[kept.length - 1], otherwise)) kept.length -= 2;
  if (!kept.length) return otherwise;
  if (kept.length === 2 && !kept[1].isSet && !otherwise.isSet) {
    const [condition, value] = kept;
    if (otherwise === FALSE) return and([condition, value]);
    if (otherwise === TRUE) return or([not(condition), value]);
    if (value === TRUE) return or([condition, otherwise]);
    if (value === FALSE) return and([not(condition), otherwise]);
  }
  kept.push(...(otherwise.op === 'case' && otherwise.args.length <= MERGE_LIMIT ? otherwise.args : [otherwise]));
  return gathering('case', kept, valuesOfCase(kept));
}

export const conditionsOfCase = (args: readonly Term[]): Term[] => args.filter((_, i) => !isValueAt(args, i));

/** The term that each condition compares with a constant of its own, if they are such a table. */
export function subjectOfTable(conditions: readonly Term[]): Term | undefined {
  const [subject] = conditions[0].args;
  const isTable = conditions.every(({ op, args }) => op === 'equal' && args[0] === subject && isConstant(args[1]));
  return isTable && new Set(conditions.map(({ args }) => args[1].value)).size === conditions.length
    ? subject
    : undefined;
}

/** That none of the conditions holds. It is FALSE outright for a table of all the values of a variable. */
export function noneOf(conditions: readonly Term[]): Term {
  const domain = subjectOfTable(conditions)?.variable?.domain;
  const isComplete =
    domain?.size === conditions.length && conditions.every(({ args }) => codeOf(domain, args[1].value) >= 0);
  return isComplete ? FALSE : not(or(conditions));
}

/** The branches of a `case`, each with the exact condition under which it is taken. */
export function branchesOf({ args }: Term): { readonly taken: Term; readonly value: Term }[] {
  const conditions = conditionsOfCase(args);
  if (subjectOfTable(conditions)) {
    return [...conditions, noneOf(conditions)].map((taken, i) => ({
      taken,
      value: args[Math.min(2 * i + 1, args.length - 1)],
    }));
  }
  const branches = [];
  let noneYet = TRUE;
  for (let at = 0; at + 1 < args.length; at += 2) {
    branches.push({ taken: and([args[at], noneYet]), value: args[at + 1] });
    noneYet = and([noneYet, not(args[at])]);
  }
  return [...branches, { taken: noneYet, value: args[args.length - 1] }];
}
