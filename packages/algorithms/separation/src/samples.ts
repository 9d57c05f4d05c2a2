import { FALSE, TRUE, type Formula } from '@tensekit/syntax';
import { FUTURE, partsOf, tenseOf, type Horizon } from './core';

/** A formula's truth on fixed words: one number for each position, one bit for each word. */
export type Signature = Int32Array;

/** Thirty-two words of one shape. Those with a period repeat it three times, so that the past can settle. */
interface Shape {
  readonly start: number;
  readonly stem: number;
  readonly period: number;
  readonly end: number;
}

const MOST_NUMBERS_KEPT = 1 << 23;
const FINITE_SHAPES = [1, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 10, 12].map((stem) => [stem, 0]);
const INFINITE_SHAPES = [
  [1, 1],
  [2, 1],
  [3, 1],
  [4, 1],
  [5, 1],
  [6, 1],
  [8, 1],
  [11, 1],
  [2, 2],
  [5, 2],
  [3, 3],
];

function shapesFor(horizon: Horizon, copies: number): Shape[] {
  const wanted = [...(horizon === 'infinite' ? [] : FINITE_SHAPES), ...(horizon === 'finite' ? [] : INFINITE_SHAPES)];
  let end = 0;
  return Array.from({ length: copies }, () => wanted)
    .flat()
    .map(([stem, period]) => ({ start: end, stem, period, end: (end += stem + 3 * period) }));
}

function randomBits(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const mixed = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return mixed ^ (mixed >>> 15);
  };
}

/** Tells most unequal formulas apart at once. It only picks candidates: no rewriting rests on it. */
export class Samples {
  private readonly shapes: readonly Shape[];
  private readonly length: number;
  private readonly known = new Map<Formula, Signature>();

  /** Each copy is some hundred words. */
  constructor(horizon: Horizon, copies: number) {
    this.shapes = shapesFor(horizon, copies);
    this.length = this.shapes[this.shapes.length - 1].end;
  }

  readonly of = (formula: Formula): Signature => {
    const known = this.known.get(formula);
    if (known) return known;
    const parts = partsOf(formula);
    const signature = parts.length ? this.combine(formula, parts.map(this.of)) : this.leaf(formula);
    if (this.known.size * this.length > MOST_NUMBERS_KEPT) this.known.clear();
    this.known.set(formula, signature);
    return signature;
  };

  /** The signature of the node's operator over operands with these signatures, in `result` if that is given. */
  combine(node: Formula, operands: readonly Signature[], result: Signature = new Int32Array(this.length)): Signature {
    const [a, b] = operands;
    const tense = tenseOf(node);
    if (tense) return this.sweep(tense === FUTURE, a, node.op === tense.until ? b : undefined, result);
    result.set(a);
    const { length } = result;
    if (node.op === 'not') for (let i = 0; i < length; i++) result[i] = ~a[i];
    for (const other of operands.slice(1)) {
      if (node.op === 'and') for (let i = 0; i < length; i++) result[i] &= other[i];
      else if (node.op === 'or') for (let i = 0; i < length; i++) result[i] |= other[i];
      else for (let i = 0; i < length; i++) result[i] ^= ~other[i];
    }
    return result;
  }

  /** Next, or with a goal until, against the direction in which it looks. */
  private sweep(future: boolean, hold: Signature, goal: Signature | undefined, result: Signature): Signature {
    for (const { start, end, period } of this.shapes) {
      let carried = 0;
      for (let step = future ? -period : 0; step < end - start; step++) {
        const i = future ? end - 1 - (step < 0 ? step + period : step) : start + step;
        result[i] = goal ? goal[i] | (hold[i] & carried) : carried;
        carried = goal ? result[i] : hold[i];
      }
    }
    return result;
  }

  private leaf(formula: Formula): Signature {
    if (formula === TRUE || formula === FALSE) return new Int32Array(this.length).fill(formula === TRUE ? -1 : 0);
    return formula.op === 'here' ? this.marker(formula) : this.atom(formula);
  }

  /** An atom is rare in some words, common in others, and random in the rest. */
  private atom({ hash }: Formula): Signature {
    const random = randomBits(hash);
    const result = new Int32Array(this.length);
    for (const { start, stem, period, end } of this.shapes) {
      const [biased, common] = [random() | (random() & random()), random()];
      for (let i = start; i < end; i++) {
        const exception = random() & random() & (random() | random());
        const drawn = (biased & (common ^ exception)) | (~biased & random());
        result[i] = i < start + stem + period ? drawn : result[i - period];
      }
    }
    return result;
  }

  private marker({ hash }: Formula): Signature {
    const random = randomBits(hash);
    const result = new Int32Array(this.length);
    for (const { start, stem } of this.shapes) {
      for (let word = 0; word < 32; word++) result[start + ((random() >>> 1) % stem)] |= 1 << word;
    }
    return result;
  }
}

/** Whether two signatures are equal, everywhere or where a third is true. */
export function agree(a: Signature, b: Signature, where?: Signature): boolean {
  for (let i = 0; i < a.length; i++) if ((a[i] ^ b[i]) & (where ? where[i] : -1)) return false;
  return true;
}
