import { MERGE_LIMIT } from './logic';
import { constant, isConstant, node, type ArithmeticOp, type Term } from './term';
import { isWide, wordDomain, type Scalar, type Type } from './types';

/** What the code of the operators calls. Dividing by zero gives the stand-in 0. */
export const ARITHMETIC_HELPERS = {
  divide: (a: number, b: number): number => (b === 0 ? 0 : Math.trunc(a / b)),
  remainder: (a: number, b: number): number => (b === 0 ? 0 : a % b),
  shiftLeft: (a: number, b: number): number => (b > 31 ? 0 : a << b),
  shiftRight: (a: number, b: number): number => (a < 0 ? a >> Math.min(b, 31) : b > 31 ? 0 : a >>> b),
  min: Math.min,
  max: Math.max,
  divideWide: (a: bigint, b: bigint): bigint => (b === 0n ? 0n : a / b),
  remainderWide: (a: bigint, b: bigint): bigint => (b === 0n ? 0n : a % b),
  shiftLeftWide: (a: bigint, b: number): bigint => a << BigInt(b),
  shiftRightWide: (a: bigint, b: number): bigint => a >> BigInt(b),
  minWide: (a: bigint, b: bigint): bigint => (a < b ? a : b),
  maxWide: (a: bigint, b: bigint): bigint => (a < b ? b : a),
};

const SIGNS: Partial<Record<ArithmeticOp, string>> = {
  add: '+',
  subtract: '-',
  multiply: '*',
  bitAnd: '&',
  bitOr: '|',
  bitXor: '^',
};

function wrapped(type: Type, code: string): string {
  if (type.kind !== 'word') return `(${code})`;
  if (isWide(type)) return `BigInt.as${type.signed ? 'Int' : 'Uint'}N(${type.width},${code})`;
  return `((${code})<<${32 - type.width}${type.signed ? '>>' : '>>>'}${32 - type.width})`;
}

function converted(from: Type, to: Type, code: string): string {
  if (isWide(from) === isWide(to)) return code;
  if (isWide(to)) return `BigInt(${code})`;
  return to.kind === 'word' ? `Number(BigInt.asIntN(32,${code}))` : `Number(${code})`;
}

/** The JavaScript for an operator, given that of its operands. `from` is the type of the first. */
export function arithmeticCode(op: ArithmeticOp, type: Type, from: Type, args: readonly string[]): string {
  if (op === 'convert') return wrapped(type, converted(from, type, args[0]));
  if (op === 'multiply' && type.kind === 'word' && !isWide(type)) return wrapped(type, `Math.imul(${args.join()})`);
  const sign = SIGNS[op];
  return wrapped(type, sign ? args.join(sign) : `${op}${isWide(type) ? 'Wide' : ''}(${args.join()})`);
}

type Operation = (...values: Scalar[]) => Scalar;
const operations = new Map<string, Operation>();

/** Constants are folded by the same code that would run. */
function evaluate(op: ArithmeticOp, type: Type, args: readonly Term[]): Scalar {
  const code = arithmeticCode(op, type, args[0].type, ['a', 'b']);
  let operation = operations.get(code);
  if (!operation) {
    const create = new Function(`{${Object.keys(ARITHMETIC_HELPERS).join()}}`, `return (a,b)=>${code}`);
    operation = create(ARITHMETIC_HELPERS) as Operation;
    operations.set(code, operation);
  }
  const values = args.map((arg) => arg.value);
  return values.length === 1 ? operation(values[0]) : values.reduce((a, b) => operation(a, b));
}

function integerBounds(op: ArithmeticOp, args: readonly Term[]): [number, number] {
  const [a, b = a] = args;
  const magnitude = ({ low, high }: Term): number => Math.max(-low, high);
  switch (op) {
    case 'add':
      return [args.reduce((sum, arg) => sum + arg.low, 0), args.reduce((sum, arg) => sum + arg.high, 0)];
    case 'subtract':
      return [a.low - b.high, a.high - b.low];
    case 'multiply': {
      const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
      return [Math.min(...corners), Math.max(...corners)];
    }
    case 'divide':
      return a.low >= 0 && b.low > 0 ? [0, Math.trunc(a.high / b.low)] : [-magnitude(a), magnitude(a)];
    case 'remainder': {
      const largest = Math.max(0, magnitude(b) - 1);
      return [Math.max(-largest, Math.min(0, a.low)), Math.min(largest, Math.max(0, a.high))];
    }
    case 'min':
    case 'max':
      return [Math[op](a.low, b.low), Math[op](a.high, b.high)];
    default:
      return [a.low, a.high];
  }
}

/** An operator on integers or words. `add` takes two operands or more, `convert` one, and the others two. */
export function arithmetic(op: ArithmeticOp, type: Type, args: readonly Term[]): Term {
  if (args.every(isConstant)) return constant(type, evaluate(op, type, args));
  if (type.kind === 'word') {
    const { low, high } = wordDomain(type);
    return node(op, type, args, Number(low), Number(high));
  }
  const [first, ...rest] = args;
  const operands =
    op === 'add' && first.op === 'add' && first.args.length <= MERGE_LIMIT ? [...first.args, ...rest] : args;
  return node(op, type, operands, ...integerBounds(op, operands));
}
