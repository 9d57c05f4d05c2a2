import { beyondLimit, MAX_WORD_WIDTH } from '../limits';
import type { Span } from '../syntax/tree';
import { arithmetic } from '../terms/arithmetic';
import { atMost, between, caseOf, equal, not } from '../terms/logic';
import { subset } from '../terms/sets';
import { constant, integer, TRUE, type ArithmeticOp, type Term } from '../terms/term';
import {
  areCompatible,
  BOOLEAN,
  describeType,
  INTEGER,
  isOrdered,
  sameType,
  wordType,
  wordValue,
  type Type,
} from '../terms/types';
import { conversionHint, junctionOf, typeError, valueOf, type Faults, type Value } from './values';

/** Where an operator is applied. */
export interface Site {
  readonly span: Span;
  readonly faults: Faults;
}

const ARITHMETIC = new Map<string, ArithmeticOp>([
  ['+', 'add'],
  ['-', 'subtract'],
  ['*', 'multiply'],
  ['/', 'divide'],
  ['mod', 'remainder'],
  ['min', 'min'],
  ['max', 'max'],
]);

export const numberOf = (type: Type, value: bigint): Term =>
  constant(type, type.kind === 'word' ? wordValue(type, value) : Number(value));

export function checkedWordType(width: number, signed: boolean, span: Span): Type {
  if (width < 1) throw typeError(span, `a word has one bit or more, not ${width}`);
  if (width > MAX_WORD_WIDTH) throw beyondLimit(span, 'the width of this word', MAX_WORD_WIDTH);
  return wordType(width, signed);
}

export const convert = (term: Term, type: Type): Term =>
  sameType(term.type, type) ? term : arithmetic('convert', type, [term]);

export function bitsOf(word: Term, high: number, low: number): Term {
  return convert(low ? arithmetic('shiftRight', word.type, [word, integer(low)]) : word, wordType(high - low + 1));
}

export function concatenate(upper: Term, lower: Term, type: Type): Term {
  const widened = (word: Term): Term => convert(convert(word, wordType(word.type.width)), type);
  return arithmetic('bitOr', type, [
    arithmetic('shiftLeft', type, [widened(upper), integer(lower.type.width)]),
    widened(lower),
  ]);
}

/** An integer result, with an error where it is too large to be exact. */
export function exactInteger(term: Term, faults: readonly Term[], site: Site): Value {
  const [low, high] = [integer(Number.MIN_SAFE_INTEGER), integer(Number.MAX_SAFE_INTEGER)];
  const isExact = between(term, low, high);
  if (isExact === TRUE) return valueOf(INTEGER, term, faults);
  const overflow = site.faults.when(not(isExact), {
    code: 'overflow',
    message: 'this integer is beyond ±2^53',
    span: site.span,
  });
  return valueOf(INTEGER, arithmetic('max', INTEGER, [arithmetic('min', INTEGER, [term, high]), low]), [
    ...faults,
    overflow,
  ]);
}

export function negation(operand: Value, site: Site): Value {
  const { type, term, fault } = operand;
  if (type.kind === 'boolean') return valueOf(type, not(term), [fault]);
  if (type.kind === 'word') return valueOf(type, arithmetic('bitXor', type, [term, numberOf(type, -1n)]), [fault]);
  throw typeError(
    site.span,
    `"!" takes a boolean or a word, not ${describeType(type)}`,
    '"!" binds tightest: write !(x = 1)',
  );
}

export function minus(operand: Value, site: Site): Value {
  if (!isOrdered(operand.type))
    throw typeError(site.span, `expected an integer or a word, not ${describeType(operand.type)}`);
  return binary('-', valueOf(operand.type, numberOf(operand.type, 0n)), operand, site);
}

function logical(operator: string, a: Value, b: Value, site: Site): Value | undefined {
  const { type } = a;
  if (!sameType(type, b.type) || (type.kind !== 'boolean' && type.kind !== 'word')) return undefined;
  if (operator === '->') return logical('|', negation(a, site), b, site);
  const bitwise = (op: ArithmeticOp): Value =>
    valueOf(type, arithmetic(op, type, [a.term, b.term]), [a.fault, b.fault]);
  if (operator === '&' || operator === '|') {
    return type.kind === 'boolean' ? junctionOf(operator, [a, b]) : bitwise(operator === '&' ? 'bitAnd' : 'bitOr');
  }
  const differ =
    type.kind === 'boolean' ? valueOf(type, not(equal(a.term, b.term)), [a.fault, b.fault]) : bitwise('bitXor');
  return operator === 'xor' ? differ : negation(differ, site);
}

function comparison(operator: string, a: Value, b: Value): Term | undefined {
  if (!areCompatible(a.type, b.type)) return undefined;
  if (operator === 'in') return subset(a.term, b.term);
  if (operator === '=') return equal(a.term, b.term);
  if (operator === '!=') return not(equal(a.term, b.term));
  if (!isOrdered(a.type) || !isOrdered(b.type)) return undefined;
  const holds = operator === '<=' || operator === '>' ? atMost(a.term, b.term) : atMost(b.term, a.term);
  return operator.length === 2 ? holds : not(holds);
}

function calculation(op: ArithmeticOp, a: Value, b: Value, site: Site): Value | undefined {
  if (!sameType(a.type, b.type) || !isOrdered(a.type)) return undefined;
  const faults = [a.fault, b.fault];
  if (op === 'divide' || op === 'remainder') {
    const error = { code: 'division-by-zero', message: 'division by zero', span: site.span };
    faults.push(site.faults.when(equal(b.term, numberOf(b.type, 0n)), error));
  }
  const term = arithmetic(op, a.type, [a.term, b.term]);
  return a.type.kind === 'word' ? valueOf(a.type, term, faults) : exactInteger(term, faults, site);
}

function shift(op: ArithmeticOp, word: Value, by: Value, site: Site): Value | undefined {
  const { type } = word;
  if (type.kind !== 'word' || !isOrdered(by.type) || by.type.signed) return undefined;
  const amount = convert(by.term, INTEGER);
  const fits = between(amount, integer(0), integer(type.width));
  const error = {
    code: 'bad-shift',
    message: `this word can be shifted by 0 to ${type.width} bits only`,
    span: site.span,
  };
  const term = arithmetic(op, type, [word.term, caseOf([fits, amount, integer(0)])]);
  return valueOf(type, term, [word.fault, by.fault, site.faults.when(not(fits), error)]);
}

function apply(operator: string, a: Value, b: Value, site: Site): Value | undefined {
  const op = ARITHMETIC.get(operator);
  if (op) return calculation(op, a, b, site);
  if (operator === '<<' || operator === '>>') return shift(operator === '<<' ? 'shiftLeft' : 'shiftRight', a, b, site);
  if (operator === '::') {
    if (a.type.kind !== 'word' || b.type.kind !== 'word') return undefined;
    const type = checkedWordType(a.type.width + b.type.width, false, site.span);
    return valueOf(type, concatenate(a.term, b.term, type), [a.fault, b.fault]);
  }
  if (['&', '|', 'xor', 'xnor', '->', '<->'].includes(operator)) return logical(operator, a, b, site);
  const term = comparison(operator, a, b);
  return term && valueOf(BOOLEAN, term, [a.fault, b.fault]);
}

/** Any binary operator but `union` and `..`; also `min` and `max`. */
export function binary(operator: string, a: Value, b: Value, site: Site): Value {
  if (operator !== 'in' && (a.term.isSet || b.term.isSet)) {
    throw typeError(site.span, `"${operator}" takes single values, not a set`, 'test for membership with "in"');
  }
  const result = apply(operator, a, b, site);
  if (result) return result;
  const message = `"${operator}" cannot take ${describeType(a.type)} and ${describeType(b.type)}`;
  throw typeError(site.span, message, conversionHint(a.type, b.type));
}
