import {
  didYouMean,
  fold,
  InputError,
  isConnective,
  propositionOf,
  relationHolds,
  type Formula,
  type Term,
} from '@tensekit/syntax';
import type { Wire } from './circuit';
import type { Signals } from './signals';

/** An unsigned number, by its bits from the lowest. The wires 0 and 1 spell a constant. */
export type Operand = readonly Wire[];

/** What the parts of a propositional formula stand for. */
export interface Meanings<T> {
  wire(wire: Wire): T;
  connective(op: string, operands: T[]): T;
  /** `accepts` takes the sign of `left - right`. */
  comparison(left: Operand, right: Operand, accepts: (sign: number) => boolean): T;
}

/** Reads atoms as signals, and as comparisons of the numbers that signals such as `count[0]` and `count[1]` form. */
export class Atoms {
  constructor(private readonly signals: Signals) {}

  interpret<T>(formula: Formula, meanings: Meanings<T>): T {
    return fold<T>(formula, (node, operands) => {
      const { op, name = '', left, relation, right } = node;
      if (isConnective(node)) return meanings.connective(op, [...operands]);
      if (op === 'native') return this.interpret(propositionOf(node), meanings);
      if (op === 'atom') return meanings.wire(this.wireOf(name, node));
      if (op !== 'compare' || !left || !relation || !right) throw unsupported(node);
      return meanings.comparison(this.operandOf(left, node), this.operandOf(right, node), (sign) =>
        relationHolds(relation, sign),
      );
    });
  }

  private wireOf(name: string, about: Formula): Wire {
    const { signals } = this;
    const wires = signals.wiresNamed(name);
    if (wires.length === 1) return wires[0];
    if (wires.length) {
      const message = `several signals are called ${JSON.stringify(name)}`;
      throw new InputError({ code: 'ambiguous-atom', message, hint: 'name one by its place, as in i0 or l0', about });
    }
    const hint = signals.bitsOf(name).length
      ? `compare the number, as in ${name} = 1, or name one bit, as in "${name}[0]"`
      : didYouMean(name, new Set([...signals.names].flatMap((own) => [own.replace(/\[\d+\]$/, ''), own])));
    throw new InputError({
      code: 'unknown-atom',
      message: `the circuit has no signal ${JSON.stringify(name)}`,
      hint,
      about,
    });
  }

  private operandOf({ kind, text }: Term, about: Formula): Operand {
    const { signals } = this;
    if (kind === 'field' || (kind === 'number' && !/^\d+$/.test(text))) throw unsupported(about);
    if (kind === 'number') return [...BigInt(text).toString(2)].reverse().map(Number);
    if (signals.wiresNamed(text).length) return [this.wireOf(text, about)];
    const stray = signals.strayBitOf(text);
    const bits = signals.bitsOf(text);
    if (stray) {
      const message = `the circuit has "${stray}" but no "${text}[${bits.length}]", so ${text} is no number`;
      throw new InputError({ code: 'unknown-atom', message, hint: 'name its bits one by one', about });
    }
    if (!bits.length && /^(true|false)$/i.test(text)) return [Number(text.toLowerCase() === 'true')];
    return (bits.length ? bits : [text]).map((bit) => this.wireOf(bit, about));
  }
}

function unsupported(about: Formula): InputError {
  const message = 'an atom of a circuit is a signal, or a comparison of signals and whole numbers from 0 up';
  return new InputError({ code: 'no-values', message, about });
}
