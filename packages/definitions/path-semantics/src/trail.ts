import type { Run } from '@tensekit/kernel';
import {
  evaluateConnective,
  fold,
  isConnective,
  MAX_NESTING,
  memoise,
  subformulas,
  type Formula,
} from '@tensekit/syntax';
import { isQuantifier, looksBack, searchOf } from './operators';

/** A finite or looping sequence, and what it says itself about formulas. */
export interface Sequence {
  readonly length: number;
  /** The index that follows the last, if it is infinite. */
  readonly loop?: number;
  /** How to tell the formula's truth at an index, if the sequence knows it directly. */
  given(formula: Formula): ((index: number) => boolean) | undefined;
}

/** How an operator's search ended: the last position that it looked at, if any, and what it met there. */
export interface Ending {
  readonly met: 'goal' | 'gap' | 'nothing';
  readonly last?: number;
}

const UNKNOWN = 0;
const YES = 1;
const NO = 2;

function pastDepth(formula: Formula): number {
  return fold<number>(formula, (node, depths) => depths.reduce((a, b) => Math.max(a, b), 0) + Number(looksBack(node)));
}

/**
 * Truth at the positions of one sequence, computed on demand and remembered. A quantifier that the sequence does
 * not give is read along the sequence.
 *
 * Each level of past operators can tell one more round of a loop from the first, so the loop is written out that
 * many times more. From then on all values repeat, and the last round may follow itself.
 */
export class Trail {
  readonly size: number;
  private readonly period: number;
  private readonly judgeOf = memoise((formula) => this.sequence.given(formula));
  private readonly searchOf = memoise(searchOf);
  private readonly valuesOf = memoise(() => new Uint8Array(this.size));

  constructor(
    private readonly sequence: Sequence,
    formula: Formula,
    private readonly run: Run,
  ) {
    this.period = sequence.length - (sequence.loop ?? sequence.length);
    this.size = sequence.length + (this.period && this.period * pastDepth(formula));
    if (formula.depth > MAX_NESTING) this.judgeInsideOut(formula);
  }

  get loops(): boolean {
    return this.period > 0;
  }

  /** The index in the sequence that a position stands for. */
  index(position: number): number {
    const { length } = this.sequence;
    return position < length ? position : length - this.period + ((position - length) % this.period);
  }

  /** Which round of the loop a position lies in, from 1. */
  round(position: number): number {
    return position < this.sequence.length ? 1 : 2 + Math.floor((position - this.sequence.length) / this.period);
  }

  neighbour(position: number, past: boolean): number | undefined {
    if (past) return position > 0 ? position - 1 : undefined;
    if (position + 1 < this.size) return position + 1;
    return this.loops ? this.size - this.period : undefined;
  }

  holds(formula: Formula, position: number): boolean {
    const given = this.judgeOf(formula);
    if (given) return given(this.index(position));
    const values = this.valuesOf(formula);
    if (values[position] === UNKNOWN) {
      this.run.tick();
      let value: boolean;
      if (isConnective(formula)) value = evaluateConnective(formula, (operand) => this.holds(operand, position));
      else if (isQuantifier(formula)) value = this.holds(formula.args[0], position);
      else value = this.searched(formula, position);
      values[position] = value ? YES : NO;
    }
    return values[position] === YES;
  }

  /** Where the search of a temporal operator that starts at this position ends. */
  ending(formula: Formula, position: number): Ending {
    const { keep, goal, past, strict } = this.searchOf(formula);
    let last: number | undefined;
    let at = strict ? this.neighbour(position, past) : position;
    for (let left = this.horizon(at, past); at !== undefined && left > 0; left--, at = this.neighbour(at, past)) {
      this.run.tick();
      last = at;
      if (this.holds(goal, at)) return { met: 'goal', last };
      if (!this.holds(keep, at)) return { met: 'gap', last };
    }
    return { met: 'nothing', last };
  }

  /** A step bound in SMV is written out to a formula that is too deep to judge on demand. */
  private judgeInsideOut(formula: Formula): void {
    for (const node of subformulas(formula)) {
      if (this.judgeOf(node)) continue;
      for (let position = 0; position < this.size; position++) this.holds(node, position);
    }
  }

  /** How many positions a search can meet before it repeats itself. */
  private horizon(position: number | undefined, past: boolean): number {
    if (position === undefined) return 0;
    return past ? position + 1 : Math.max(this.size - position, this.period);
  }

  /** The operator has the same value wherever its search passes, which keeps the total cost linear. */
  private searched(formula: Formula, position: number): boolean {
    const { keep, goal, weak, past, strict } = this.searchOf(formula);
    const values = this.valuesOf(formula);
    const first = strict ? this.neighbour(position, past) : position;
    let value = weak;
    let passed = 0;
    for (let at = first, most = this.horizon(first, past); at !== undefined && passed < most; passed++) {
      this.run.tick();
      const reached = this.holds(goal, at);
      if (reached || !this.holds(keep, at)) {
        value = reached;
        break;
      }
      if (values[at] !== UNKNOWN) {
        value = values[at] === YES;
        break;
      }
      at = this.neighbour(at, past);
    }
    for (let at = first; at !== undefined && passed > 0; passed--, at = this.neighbour(at, past)) {
      values[at] = value ? YES : NO;
    }
    return value;
  }
}
