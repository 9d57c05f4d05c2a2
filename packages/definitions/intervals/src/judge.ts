// Truth in HS, after Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic Model
// Checking": an atom holds on an interval if it holds at each point, and a diamond if some related interval satisfies
// its operand. A semantics only says what the intervals are and how they are related.
import type { Claim, Judge, Place, Run } from '@tensekit/kernel';
import { evaluateConnective, isConnective, type Formula } from '@tensekit/syntax';
import { isBox, moveOf, nounOf, type Move, type Unfolding } from './moves';

/** In ticks, so that a budget of steps bounds time and memory here as it does in a tight loop. */
export const LOOK_UP_COST = 8;
export const ENTRY_COST = 40;
const NEAR_MISS_CANDIDATES = 50;

export type Holds<Interval> = (unfolded: Formula, interval: Interval) => boolean;

/** The intervals of one semantics on one input. */
export interface IntervalStructure<Interval> {
  length(interval: Interval): number;
  /** The first point of the interval at which the atom is false, as an offset from its start. */
  gap(atom: Formula, interval: Interval): number | undefined;
  /**
   * The intervals that a move leads to. Where they are infinitely many, finitely many that stand for all: if the
   * operand holds on any, it holds on one of these.
   */
  related(move: Move, interval: Interval, operand: Formula, holds: Holds<Interval>): Iterable<Interval>;
  /** The truth of a diamond that `related` cannot settle, as the evidence gives it. */
  told?(diamond: Formula, interval: Interval): boolean | undefined;
  /** The same for two intervals only if the diamond has the same truth on both. */
  key(diamond: Formula, interval: Interval, holds: Holds<Interval>): string | number;
  place(interval: Interval): Place;
  namePoint(interval: Interval, offset: number): string;
  /** The values that the atom reads at a point of the interval, in words. */
  valuesAt?(atom: Formula, interval: Interval, offset: number): string | undefined;
}

export class IntervalJudge<Interval> implements Judge<Interval> {
  /** Whether a box that holds is explained by an interval that puts it to the test. */
  showsInstances = false;
  private readonly known = new Map<Formula, Map<string | number, boolean>>();

  constructor(
    private readonly structure: IntervalStructure<Interval>,
    private readonly unfolding: Unfolding,
    private readonly run: Run,
  ) {}

  holds(formula: Formula, interval: Interval): boolean {
    return this.truth(this.unfolding.of(formula), interval);
  }

  /** The truth of an unfolded formula. */
  readonly truth: Holds<Interval> = (formula, interval) => {
    this.run.tick(2);
    if (isConnective(formula)) return evaluateConnective(formula, (operand) => this.truth(operand, interval));
    if (formula.op === 'length') return this.structure.length(interval) === formula.count;
    if (!moveOf(formula)) return this.structure.gap(formula, interval) === undefined;
    const values = this.known.get(formula) ?? new Map<string | number, boolean>();
    this.known.set(formula, values);
    const key = this.structure.key(formula, interval, this.truth);
    this.run.tick(LOOK_UP_COST);
    const known = values.get(key);
    if (known !== undefined) return known;
    this.run.tick(ENTRY_COST);
    const value = this.structure.told?.(formula, interval) ?? this.witness(formula, interval) !== undefined;
    values.set(key, value);
    return value;
  };

  reasons(formula: Formula, interval: Interval, holds: boolean): { claims: Claim<Interval>[]; note?: string } {
    const moves = this.unfolding.movesOf(formula);
    if (!moves) return { claims: [], note: this.noteOnLeaf(formula, interval) };
    if (holds === isBox(formula)) {
      const repeats = moves.length && formula.count ? `, taken ${formula.count} times over,` : '';
      const note = `${holds ? 'every' : 'no'} ${nounOf(formula)}${repeats} satisfies the operand`;
      const point = holds ? this.instance(formula, interval) : this.nearMiss(formula.args[0], moves, interval);
      return point === undefined
        ? { claims: [], note }
        : {
            claims: [{ formula: formula.args[0], point }],
            note: `${note}; ${holds ? 'take this one' : 'this one comes near'}`,
          };
    }
    const point = this.endOf(moves, interval);
    return point === undefined
      ? { claims: [], note: 'on a track that the evidence does not include' }
      : { claims: [{ formula: formula.args[0], point }] };
  }

  place(interval: Interval): Place {
    return this.structure.place(interval);
  }

  /** A related interval on which the operand of an unfolded diamond holds. */
  witness(diamond: Formula, interval: Interval): Interval | undefined {
    const [operand] = diamond.args;
    for (const other of this.structure.related(diamond.name as Move, interval, operand, this.truth)) {
      if (this.truth(operand, other)) return other;
    }
    return undefined;
  }

  private endOf(moves: readonly Formula[], interval: Interval): Interval | undefined {
    let at: Interval | undefined = interval;
    for (const move of moves) at = at === undefined ? at : this.witness(move, at);
    return at;
  }

  private instance(box: Formula, interval: Interval): Interval | undefined {
    const moves = this.showsInstances ? this.unfolding.movesOf(this.unfolding.exampleOf(box)) : undefined;
    return moves && this.endOf(moves, interval);
  }

  /** For a diamond over a conjunction that fails: a related interval on which at least the first part holds. */
  private nearMiss(operand: Formula, moves: readonly Formula[], interval: Interval): Interval | undefined {
    if (operand.op !== 'and' || moves.length !== 1) return undefined;
    let left = NEAR_MISS_CANDIDATES;
    for (const other of this.structure.related(moves[0].name as Move, interval, moves[0].args[0], this.truth)) {
      if (this.holds(operand.args[0], other)) return other;
      if (--left === 0) break;
    }
    return undefined;
  }

  private noteOnLeaf(formula: Formula, interval: Interval): string | undefined {
    const length = this.structure.length(interval);
    if (formula.op === 'length')
      return length === formula.count ? undefined : `it has ${length} point${length === 1 ? '' : 's'}`;
    const gap = this.structure.gap(formula, interval);
    if (length === 1) return this.structure.valuesAt?.(formula, interval, 0);
    if (gap === undefined) return undefined;
    const values = this.structure.valuesAt?.(formula, interval, gap);
    return `not at ${this.structure.namePoint(interval, gap)}${values ? `, where ${values}` : ''}`;
  }
}
