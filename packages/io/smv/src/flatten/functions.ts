import { didYouMean } from '@tensekit/syntax';
import { errorAt, type Expression, type Span } from '../syntax/tree';
import { arithmetic } from '../terms/arithmetic';
import { caseOf, equal, not } from '../terms/logic';
import { constant, FALSE, integer, isConstant, type Term } from '../terms/term';
import { BOOLEAN, describeType, INTEGER, wordDomain, wordType, wordValue, type Type } from '../terms/types';
import {
  binary,
  bitsOf,
  checkedWordType,
  concatenate,
  convert,
  exactInteger,
  minus,
  numberOf,
  type Site,
} from './operators';
import { typeError, valueOf, type Value } from './values';

/** The number that an expression always has. */
export function constantInteger({ type, term, fault }: Value, span: Span): number {
  if (type.kind !== 'integer' || !isConstant(term)) throw typeError(span, 'expected an integer constant');
  if (fault !== FALSE) throw typeError(span, 'this constant cannot be computed');
  return Number(term.value);
}

const WORD_CONSTANT = /^0([us]?)([bodh])(\d*)_([\da-f_]+)$/;
const BASES = new Map([
  ['b', { prefix: '0b', digits: /^[01]+$/, bits: 1 }],
  ['o', { prefix: '0o', digits: /^[0-7]+$/, bits: 3 }],
  ['d', { prefix: '', digits: /^\d+$/, bits: 0 }],
  ['h', { prefix: '0x', digits: /^[\da-f]+$/, bits: 4 }],
]);

export function wordConstant(expression: Expression): Value {
  const [, sign, letter, width, spaced = ''] = WORD_CONSTANT.exec(expression.text.toLowerCase()) ?? [];
  const base = BASES.get(letter);
  const digits = spaced.replaceAll('_', '');
  if (!base?.digits.test(digits))
    throw errorAt(expression, 'syntax', 'the digits of this word constant do not fit its base');
  if (!width && !base.bits)
    throw errorAt(expression, 'syntax', 'a decimal word constant needs a width', `write 0${sign}d8_${digits}`);
  const type = checkedWordType(width ? Number(width) : digits.length * base.bits, sign === 's', expression);
  const value = BigInt(base.prefix + digits);
  // The least signed value is written with a minus sign before a constant that is one too large.
  const largest = type.signed && !base.bits ? 1n << BigInt(type.width - 1) : (1n << BigInt(type.width)) - 1n;
  if (value > largest) throw typeError(expression, `this constant does not fit in ${describeType(type)}`);
  return valueOf(type, numberOf(type, value));
}

const indicator = (condition: Term, type: Type): Term => caseOf([condition, numberOf(type, 1n), numberOf(type, 0n)]);

function expectKind(value: Value, kinds: readonly Type['kind'][], wanted: string, span: Span): Value {
  if (kinds.includes(value.type.kind)) return value;
  throw typeError(span, `expected ${wanted}, not ${describeType(value.type)}`);
}

const word = (value: Value, { span }: Site): Value => expectKind(value, ['word'], 'a word', span);
const converted = ({ term, fault }: Value, type: Type): Value => valueOf(type, convert(term, type), [fault]);

function toInteger(value: Value, site: Site): Value {
  const { type, term, fault } = expectKind(
    value,
    ['boolean', 'integer', 'word'],
    'a boolean, an integer or a word',
    site.span,
  );
  return exactInteger(type.kind === 'boolean' ? indicator(term, INTEGER) : convert(term, INTEGER), [fault], site);
}

function toBoolean({ type, term, fault }: Value, site: Site): Value {
  if (type.kind === 'boolean') return valueOf(BOOLEAN, term, [fault]);
  if (type.kind === 'integer' || type.width === 1)
    return valueOf(BOOLEAN, not(equal(term, numberOf(type, 0n))), [fault]);
  throw typeError(site.span, `expected an integer or a word of one bit, not ${describeType(type)}`);
}

function resize(value: Value, width: number, site: Site): Value {
  const { type: from, term, fault } = word(value, site);
  const type = checkedWordType(width, from.signed, site.span);
  if (!from.signed || width >= from.width) return converted(value, type);
  const sign = bitsOf(term, from.width - 1, from.width - 1);
  return valueOf(type, width === 1 ? convert(sign, type) : concatenate(sign, bitsOf(term, width - 2, 0), type), [
    fault,
  ]);
}

function extend(value: Value, by: Value, site: Site): Value {
  const bits = constantInteger(by, site.span);
  if (bits < 0) throw typeError(site.span, 'a word cannot be extended by a negative number of bits');
  return resize(value, value.type.width + bits, site);
}

function wordOfInteger(signed: boolean, [value, width]: readonly Value[], { span }: Site): Value {
  const type = checkedWordType(constantInteger(width, span), signed, span);
  const number = constantInteger(value, span);
  const { low, high } = wordDomain(type);
  if (number < low || number > high) throw typeError(span, `${number} does not fit in ${describeType(type)}`);
  return valueOf(type, constant(type, wordValue(type, BigInt(number))));
}

function count(args: readonly Value[], { span }: Site): Value {
  const ones = args.map((arg) => indicator(expectKind(arg, ['boolean'], 'booleans', span).term, INTEGER));
  return valueOf(
    INTEGER,
    ones.length > 1 ? arithmetic('add', INTEGER, ones) : ones[0],
    args.map((arg) => arg.fault),
  );
}

function word1(value: Value, { span }: Site): Value {
  const { term, fault } = expectKind(value, ['boolean'], 'a boolean', span);
  return valueOf(wordType(1), indicator(term, wordType(1)), [fault]);
}

type BuiltIn = readonly [arity: number | 'any', apply: (args: readonly Value[], site: Site) => Value];

const FUNCTIONS = new Map<string, BuiltIn>([
  [
    'abs',
    [
      1,
      ([a], site): Value =>
        a.type.kind === 'word' && !a.type.signed ? converted(a, a.type) : binary('max', a, minus(a, site), site),
    ],
  ],
  ['min', [2, ([a, b], site): Value => binary('min', a, b, site)]],
  ['max', [2, ([a, b], site): Value => binary('max', a, b, site)]],
  ['floor', [1, ([a], { span }): Value => converted(expectKind(a, ['integer'], 'an integer', span), INTEGER)]],
  ['count', ['any', count]],
  ['toint', [1, ([a], site): Value => toInteger(a, site)]],
  ['bool', [1, ([a], site): Value => toBoolean(a, site)]],
  ['word1', [1, ([a], site): Value => word1(a, site)]],
  ['signed', [1, ([a], site): Value => converted(word(a, site), wordType(a.type.width, true))]],
  ['unsigned', [1, ([a], site): Value => converted(word(a, site), wordType(a.type.width))]],
  ['sizeof', [1, ([a], site): Value => valueOf(INTEGER, integer(word(a, site).type.width))]],
  ['extend', [2, ([a, b], site): Value => extend(a, b, site)]],
  ['resize', [2, ([a, b], site): Value => resize(a, constantInteger(b, site.span), site)]],
  ['uwconst', [2, (args, site): Value => wordOfInteger(false, args, site)]],
  ['swconst', [2, (args, site): Value => wordOfInteger(true, args, site)]],
]);

export function expectArity(call: Expression, arity: number | 'any'): void {
  if (arity === 'any' ? call.args.length > 0 : call.args.length === arity) return;
  const wanted = arity === 'any' ? 'one argument or more' : arity === 1 ? 'one argument' : `${arity} arguments`;
  throw typeError(call, `${call.text}() takes ${wanted}`);
}

export function callFunction(call: Expression, argument: (expression: Expression) => Value, site: Site): Value {
  const known = FUNCTIONS.get(call.text);
  if (!known) {
    const hint =
      call.text === 'init'
        ? 'init() may stand only on the left of an assignment'
        : didYouMean(call.text, ['next', ...FUNCTIONS.keys()]);
    throw errorAt(
      { ...call, end: call.start + call.text.length },
      'unknown-function',
      `there is no function "${call.text}"`,
      hint,
    );
  }
  expectArity(call, known[0]);
  return known[1](call.args.map(argument), site);
}

/** `value[high : low]` */
export function selectBits(value: Value, high: number, low: number, site: Site): Value {
  const { type, term, fault } = word(value, site);
  if (low < 0 || high < low || high >= type.width) {
    throw typeError(
      site.span,
      `${describeType(type)} has no bits ${high}:${low}`,
      `write [high : low], within ${type.width - 1}:0`,
    );
  }
  return valueOf(wordType(high - low + 1), bitsOf(term, high, low), [fault]);
}
