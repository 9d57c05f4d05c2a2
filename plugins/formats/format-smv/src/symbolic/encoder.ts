import {
  codeOf,
  conditionsOfCase,
  isConstant,
  isRead,
  memoised,
  subjectOfTable,
  type Domain,
  type Read,
  type Scalar,
  type Term,
  type Variable,
} from '@tensekit/smv';
import { FALSE_BIT, negate, TRUE_BIT, type Aig, type Literal } from '@tensekit/symbolic';
import { bitsOf } from '../compile/layout';
import {
  Arithmetic,
  constantBits,
  constantWhole,
  doubled,
  negated,
  signed,
  unsigned,
  widthOf,
  type Bits,
  type Whole,
} from './numbers';

/** Symbolic constants lie halfway between the integers, so terms that may be one are encoded at twice their value. */
const isDoubled = ({ type }: Term): boolean => type.kind === 'symbol' || type.kind === 'mixed';
const exact = (value: Scalar, twice: boolean): bigint => BigInt(twice ? 2 * Number(value) : value);

const sameCodes = (a: Domain, b: Domain): boolean =>
  a === b || (a.values && b.values ? a.values.join() === b.values.join() : !a.values && !b.values && a.low === b.low);

/** Turns terms that are no sets into gates, given the code of each variable. It follows `Program`, stand-ins and all. */
export class Encoder {
  readonly truth = memoised((term): Literal => this.truthOf(term));
  private readonly value = memoised((term): Whole => this.valueOf(term));
  private readonly codes = new Map<Variable, (term: Term) => Bits>();
  private readonly tests = new Map<Scalar, (term: Term) => Literal>();
  private readonly numbers: Arithmetic;

  constructor(
    private readonly graph: Aig,
    private readonly codeOfRead: (read: Read) => Bits,
    private readonly tick: () => void,
  ) {
    this.numbers = new Arithmetic(graph);
  }

  /** The code that the term's value has in a variable's domain. Where the value stays, so do the very bits. */
  code(term: Term, variable: Variable): Bits {
    const encode = this.codes.get(variable) ?? memoised((part) => this.codeIn(variable, part));
    this.codes.set(variable, encode);
    return encode(term);
  }

  /** That a variable's bits are the code of one of its values. */
  isValid(read: Read): Literal {
    const { type, domain } = read.variable;
    if (type.kind === 'word') return TRUE_BIT;
    return this.numbers.atMost(unsigned(this.codeOfRead(read)), constantWhole(BigInt(domain.size - 1)));
  }

  private codeIn(variable: Variable, term: Term): Bits {
    const { domain, type } = variable;
    const width = bitsOf(variable);
    if (type.kind === 'boolean') return [this.truth(term)];
    if (isConstant(term)) return constantBits(BigInt(codeOf(domain, term.value)), width);
    if (isRead(term) && sameCodes(domain, term.variable.domain))
      return this.numbers.code(unsigned(this.codeOfRead(term)), 0n, width);
    if (term.op === 'case') return this.cascade(term, (value) => this.code(value, variable));
    if (!domain.values) return this.numbers.code(this.integer(term), BigInt(domain.low), width);
    const rows = domain.values.map((value, code) => [this.is(term, value), constantBits(BigInt(code), width)] as const);
    return this.table(rows, width);
  }

  private cascade({ args }: Term, bitsOfValue: (value: Term) => Bits): Bits {
    const conditions = conditionsOfCase(args);
    const otherwise = bitsOfValue(args[args.length - 1]);
    const rows = conditions.map((condition, i) => [this.truth(condition), bitsOfValue(args[2 * i + 1])] as const);
    if (conditions.length > 8 && subjectOfTable(conditions)) {
      return this.table([...rows, [negate(this.graph.any(rows.map(([taken]) => taken))), otherwise]], otherwise.length);
    }
    return rows.reduceRight((rest, [condition, bits]) => this.numbers.choose(condition, bits, rest), otherwise);
  }

  /** The bits of the row whose condition holds, where no two do. Unlike a cascade it stays shallow. */
  private table(rows: readonly (readonly [Literal, Bits])[], width: number): Bits {
    const { graph } = this;
    return Array.from({ length: width }, (_, i) => graph.any(rows.map(([taken, bits]) => graph.and(taken, bits[i]))));
  }

  private is(term: Term, value: Scalar): Literal {
    const test = this.tests.get(value) ?? memoised((part) => this.isConstantly(part, value));
    this.tests.set(value, test);
    return test(term);
  }

  private isConstantly(term: Term, value: Scalar): Literal {
    if (value < term.low || value > term.high) return FALSE_BIT;
    if (isConstant(term)) return term.value === value ? TRUE_BIT : FALSE_BIT;
    if (isRead(term)) {
      const code = BigInt(codeOf(term.variable.domain, value));
      return code < 0 ? FALSE_BIT : this.numbers.equal(unsigned(this.codeOfRead(term)), constantWhole(code));
    }
    if (term.op === 'case' && isDoubled(term)) return this.cascade(term, (part) => [this.is(part, value)])[0];
    if (!isDoubled(term) && !Number.isInteger(Number(value))) return FALSE_BIT;
    return this.numbers.equal(this.value(term), constantWhole(exact(value, isDoubled(term))));
  }

  private equal(a: Term, b: Term): Literal {
    if (a.type.kind === 'boolean') return this.graph.iff(this.truth(a), this.truth(b));
    if (isConstant(b)) return this.is(a, b.value);
    if (isRead(a) && isRead(b) && sameCodes(a.variable.domain, b.variable.domain))
      return this.numbers.equal(unsigned(this.codeOfRead(a)), unsigned(this.codeOfRead(b)));
    const [read, other] = isRead(a) ? [a, b] : [b, a];
    if (isRead(read) && other.op === 'case' && isDoubled(other))
      return this.cascade(other, (part) => [this.equal(read, part)])[0];
    return this.numbers.equal(...this.comparable(a, b));
  }

  private comparable(a: Term, b: Term): [Whole, Whole] {
    const twice = isDoubled(a) || isDoubled(b);
    return [this.scaled(a, twice), this.scaled(b, twice)];
  }

  private scaled(term: Term, twice: boolean): Whole {
    return twice && !isDoubled(term) ? doubled(this.value(term)) : this.value(term);
  }

  /** The value of a term that is used as a number only where it is one. */
  private integer(term: Term): Whole {
    const value = this.value(term);
    if (!isDoubled(term)) return value;
    const offset = value.offset >> 1n;
    return { bits: this.numbers.code(value, 2n * offset, value.bits.length + 1).slice(1), offset };
  }

  private truthOf(term: Term): Literal {
    const { graph, numbers } = this;
    const { args } = term;
    this.tick();
    switch (term.op) {
      case 'constant':
        return term.value ? TRUE_BIT : FALSE_BIT;
      case 'read':
        return this.codeOfRead(term as Read)[0];
      case 'not':
        return negate(this.truth(args[0]));
      case 'and':
        return graph.all(args.map(this.truth));
      case 'or':
        return graph.any(args.map(this.truth));
      case 'equal':
        return this.equal(args[0], args[1]);
      case 'atMost':
        return numbers.atMost(...this.comparable(args[0], args[1]));
      case 'isInteger':
        return negate(numbers.code(this.scaled(args[0], true), 0n, 1)[0]);
      case 'fault':
        return this.truth(args[0]);
      case 'case':
        return this.cascade(term, (value) => [this.truth(value)])[0];
      default:
        throw new Error(`"${term.op}" is no condition`);
    }
  }

  private valueOf(term: Term): Whole {
    const { type } = term;
    this.tick();
    if (type.kind === 'boolean') return unsigned([this.truth(term)]);
    if (isConstant(term)) return constantWhole(exact(term.value, isDoubled(term)));
    if (isRead(term)) return this.decoded(term);
    if (type.kind === 'word') return (type.signed ? signed : unsigned)(this.wordBits(term));
    if (term.op === 'case') return this.chosen(term);
    const result = this.calculated(term);
    const isBounded = Number.isSafeInteger(term.low) && Number.isSafeInteger(term.high);
    return isBounded ? this.numbers.narrowed(result, BigInt(term.low), BigInt(term.high)) : result;
  }

  private decoded(read: Read): Whole {
    const { low, high, values } = read.variable.domain;
    if (!values) return { bits: this.codeOfRead(read), offset: BigInt(low) };
    const twice = isDoubled(read);
    const offset = exact(low, twice);
    const width = widthOf(exact(high, twice) - offset);
    const rows = values.map(
      (value) => [this.is(read, value), constantBits(exact(value, twice) - offset, width)] as const,
    );
    return { bits: this.table(rows, width), offset };
  }

  private chosen(term: Term): Whole {
    const twice = isDoubled(term);
    const offset = exact(term.low, twice);
    const width = widthOf(exact(term.high, twice) - offset);
    return { bits: this.cascade(term, (value) => this.numbers.code(this.scaled(value, twice), offset, width)), offset };
  }

  private calculated({ op, args }: Term): Whole {
    const { numbers } = this;
    const operands = args.map((arg) => this.integer(arg));
    const [a, b] = operands;
    switch (op) {
      case 'add':
        // In pairs, so that a long sum does not widen by a bit for each operand.
        while (operands.length > 1) operands.push(numbers.add(...(operands.splice(0, 2) as [Whole, Whole])));
        return operands[0];
      case 'subtract':
        return numbers.add(a, negated(b));
      case 'multiply':
        return numbers.product(a, b);
      case 'divide':
        return numbers.divide(a, b).quotient;
      case 'remainder':
        return numbers.divide(a, b).remainder;
      case 'min':
        return numbers.select(numbers.atMost(a, b), a, b);
      case 'max':
        return numbers.select(numbers.atMost(a, b), b, a);
      case 'convert':
        return a;
      default:
        throw new Error(`"${op}" is no number`);
    }
  }

  /** The bits of a word, in two's complement. */
  private wordBits(term: Term): Bits {
    const { graph, numbers } = this;
    const { op, args, type } = term;
    const wrapped = (operand: Term, width = type.width): Bits => numbers.code(this.integer(operand), 0n, width);
    const bitwise = (gate: 'and' | 'or' | 'xor'): Bits =>
      args.map((arg) => wrapped(arg)).reduce((a, b) => a.map((bit, i) => graph[gate](bit, b[i])));
    switch (op) {
      case 'case':
        return this.cascade(term, (value) => wrapped(value));
      case 'bitAnd':
        return bitwise('and');
      case 'bitOr':
        return bitwise('or');
      case 'bitXor':
        return bitwise('xor');
      case 'multiply':
        return numbers.code(
          unsigned(numbers.multiply(this.value(args[0]), this.value(args[1]), type.width)),
          0n,
          type.width,
        );
      case 'shiftLeft':
      case 'shiftRight': {
        const bits = wrapped(args[0]);
        const fill = op === 'shiftRight' && type.signed ? bits[type.width - 1] : FALSE_BIT;
        return numbers.shift(bits, wrapped(args[1], widthOf(BigInt(type.width))), op === 'shiftLeft' ? 1 : -1, fill);
      }
      default:
        return numbers.code(this.calculated(term), 0n, type.width);
    }
  }
}
