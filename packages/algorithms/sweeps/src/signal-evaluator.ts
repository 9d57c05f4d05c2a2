import type { Work } from '@tensekit/kernel';
import { TRUE, type Bound, type Formula } from '@tensekit/syntax';
import { admitsZero, searchOf } from '@tensekit/timed';
import type { Axis } from './axis';
import {
  append,
  intersection,
  mirrored,
  repeated,
  symmetricDifference,
  union,
  until,
  type Cells,
  type Reach,
} from './cells';
import { Evaluator, type Plan } from './evaluator';
import { firstAbove, tickOf, ticksFrom, type Grid, type Tick } from './ticks';
import type { Timeline } from './timeline';

/** Of a looping timeline: its period in cells, the rounds that the formula needs to settle, and those to unroll. */
interface Loop {
  readonly period: Tick;
  readonly settling: number;
  readonly rounds: number;
}

/** The distances of a bound, without 0. */
function reachOf(bound: Bound | undefined, grid: Grid): Reach {
  const lower = bound ? ticksFrom(bound.lower.value, false, grid) : tickOf(0n, grid);
  return {
    lower,
    lowerOpen: !lower || bound?.lowerOpen === true,
    upper: bound?.upper && ticksFrom(bound.upper.value, false, grid),
    upperOpen: bound?.upperOpen === true,
  };
}

/** The continuous engine: a sorted set of intervals for each closed subformula. */
export class SignalEvaluator extends Evaluator<Cells> {
  readonly axis: Axis;
  protected readonly isLarge = true;
  private readonly one: Tick;
  private readonly always: Cells;
  /** Beyond this cell, a lasso's truth is copied from the round before. */
  private readonly computed: Tick;

  constructor(
    plan: Plan,
    private readonly timeline: Timeline,
    private readonly loop?: Loop,
  ) {
    super(plan);
    const first = tickOf(0n, plan.grid);
    const one = (this.one = tickOf(1n, plan.grid));
    const rounds = (count: number): Tick => (loop ? loop.period * tickOf(BigInt(count), plan.grid) : first);
    const end = timeline.end + rounds(loop?.rounds ?? 0);
    this.always = [first, end];
    this.computed = timeline.end + rounds(loop?.settling ?? 0);
    this.axis = {
      first,
      last: end - one,
      loop: loop && { start: timeline.end - loop.period, patience: rounds(loop.settling + 2) },
      firstBeyond: (cell, distance) => cell + distance + one,
      changes: this.changes,
    };
  }

  protected apply(node: Formula, operands: readonly Cells[]): Cells {
    this.plan.run.tick(operands.reduce((sum, cells) => sum + cells.length, 1));
    switch (node.op) {
      case 'true':
      case 'false':
        return node === TRUE ? this.always : [];
      case 'not':
        return symmetricDifference(this.always, operands[0]);
      case 'and':
        return operands.reduce(intersection);
      case 'or':
        return operands.reduce(union);
      case 'iff':
        return symmetricDifference(this.always, symmetricDifference(operands[0], operands[1]));
      default:
        return operands.length
          ? this.repeatedFrom(this.computed, this.search(node, operands[0], operands[1]))
          : this.repeatedFrom(this.timeline.end, this.timeline.cellsOf(node));
    }
  }

  protected *scan(node: Formula): Work<Cells> {
    const cells: Tick[] = [];
    yield* this.plan
      .scannerOf(node, this.axis)
      .tabulate(this.axis, this.computed, (from, end) => append(cells, from, end));
    return this.repeatedFrom(this.computed, cells);
  }

  protected changesOf(truth: Cells): Cells {
    return truth;
  }

  protected valueAt(truth: Cells, cell: Tick): boolean {
    return firstAbove(truth, cell, 0, 0, truth.length) % 2 === 1;
  }

  private search(node: Formula, keep: Cells, goal: Cells): Cells {
    const operator = searchOf(node);
    if (!operator || operator.step) throw new RangeError(`dense time has no rule for ${node.op}`);
    const later = this.searchStrictly(keep, goal, reachOf(node.bound, this.plan.grid), operator.direction > 0);
    if (node.strict) return later;
    const kept = operator.keep === TRUE ? later : intersection(keep, later);
    return admitsZero(node.bound) ? union(goal, kept) : kept;
  }

  private searchStrictly(keep: Cells, goal: Cells, reach: Reach, forward: boolean): Cells {
    const { one } = this;
    if (reach.upper !== undefined && !reach.upper) return [];
    if (forward) return until(keep, goal, reach, one);
    // Where time ends with an open interval, its closure would reach one instant too far.
    return intersection(this.always, mirrored(until(mirrored(keep, one), mirrored(goal, one), reach, one), one));
  }

  private repeatedFrom(from: Tick, cells: Cells): Cells {
    return this.loop ? repeated(cells, from, this.loop.period, this.always[1]) : cells;
  }
}
