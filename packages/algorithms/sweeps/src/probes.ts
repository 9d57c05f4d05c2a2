/** A probe for each operator. Each says how far its answer reaches, so that a scan can leap over whole runs. */
import type { Run } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';
import type { Axis, Cursor, Probe } from './axis';
import { firstAbove, type Tick } from './ticks';

export function constantProbe(cursor: Cursor, value: boolean): Probe {
  return () => {
    cursor.span(cursor.axis.first, cursor.axis.last);
    return value;
  };
}

export function tableProbe(cursor: Cursor, formula: Formula): Probe {
  let source: Axis | undefined;
  let changes: ArrayLike<Tick> = [];
  let index = 0;
  return (cell) => {
    const { axis } = cursor;
    if (axis !== source) {
      source = axis;
      changes = axis.changes(formula);
      index = Math.min(index, changes.length);
    }
    index = firstAbove(changes, cell, index, 0, changes.length);
    cursor.span(
      index > 0 ? changes[index - 1] : axis.first,
      index < changes.length ? changes[index] - cursor.one : axis.last,
    );
    return index % 2 === 1;
  };
}

/** True where the distance from the clock is above `above` and at most `upTo`; either may be absent. */
export function clockProbe(cursor: Cursor, slot: number, above: Tick | undefined, upTo: Tick | undefined): Probe {
  let stamp = -1;
  let from: Tick = 0;
  let end: Tick = 0;
  return (cell) => {
    const { axis, one } = cursor;
    if (stamp !== cursor.stamps[slot]) {
      stamp = cursor.stamps[slot];
      from = above === undefined ? axis.first : axis.firstBeyond(cursor.clocks[slot], above);
      end = upTo === undefined ? axis.last + one : axis.firstBeyond(cursor.clocks[slot], upTo);
    }
    if (cell < from) cursor.span(axis.first, from - one);
    else if (cell >= end) cursor.span(end, axis.last);
    else cursor.span(from, end - one);
    return cell >= from && cell < end;
  };
}

/** A conjunction if `decisive` is false, and a disjunction if it is true. */
export function junctionProbe(cursor: Cursor, operands: readonly Probe[], decisive: boolean): Probe {
  return (cell) => {
    let { first: low, last: high } = cursor.axis;
    for (let k = 0; k < operands.length; k++) {
      if (operands[k](cell) === decisive) return decisive;
      if (cursor.low > low) low = cursor.low;
      if (cursor.high < high) high = cursor.high;
    }
    cursor.span(low, high);
    return !decisive;
  };
}

export function equivalenceProbe(cursor: Cursor, left: Probe, right: Probe): Probe {
  return (cell) => {
    const value = left(cell);
    const { low, high } = cursor;
    const same = value === right(cell);
    cursor.span(low > cursor.low ? low : cursor.low, high < cursor.high ? high : cursor.high);
    return same;
  };
}

/** `X` or `Y`, which exist only on words. */
export function stepProbe(cursor: Cursor, operand: Probe, step: number): Probe {
  return (cell) => {
    const outside = cell + step < cursor.axis.first || cell + step > cursor.axis.last;
    const value = !outside && operand(cell + step);
    if (outside) cursor.span(cell, cell);
    else cursor.span(cursor.low - step, cursor.high - step);
    return value;
  };
}

/** The newest binding among these clocks. It tells one valuation of them from every other. */
function stampOf(cursor: Cursor, slots: readonly number[]): number {
  let stamp = cursor.axisStamp;
  for (let k = 0; k < slots.length; k++) stamp = Math.max(stamp, cursor.stamps[slots[k]]);
  return stamp;
}

/** The last answer of a probe, with the clocks and the cells that it is good for. */
class Memo {
  value = false;
  low: Tick = 0;
  high: Tick = 0;
  private stamp = -1;

  covers(cell: Tick, stamp: number): boolean {
    return stamp === this.stamp && cell >= this.low && cell <= this.high;
  }

  keep(value: boolean, stamp: number, { low, high }: Cursor): void {
    this.value = value;
    this.stamp = stamp;
    this.low = low;
    this.high = high;
  }
}

export function remembering(cursor: Cursor, slots: readonly number[], probe: Probe, memo: Memo = new Memo()): Probe {
  return (cell) => {
    const stamp = stampOf(cursor, slots);
    if (memo.covers(cell, stamp)) cursor.span(memo.low, memo.high);
    else memo.keep(probe(cell), stamp, cursor);
    return memo.value;
  };
}

/** A strict `U` or `S`: it leaps from run to run of its operands until one of them decides. */
class Scan {
  readonly memo = new Memo();
  private readonly step: Tick;
  /** The ends of the run on which both operands are as they were at the last look. */
  private behind: Tick = 0;
  private ahead: Tick = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly slots: readonly number[],
    private readonly operands: readonly [keep: Probe, goal: Probe],
    private readonly forward: boolean,
    private readonly run: Run,
  ) {
    this.step = forward ? cursor.one : -cursor.one;
  }

  from(cell: Tick): boolean {
    const { cursor, step, forward, memo } = this;
    const stamp = stampOf(cursor, this.slots);
    const edge = forward ? cursor.axis.last : cursor.axis.first;
    const start = cursor.isStretch(cell) ? cell : cell + step;
    const horizon = this.horizon(start) ?? edge;
    let behind = cell;
    for (let at = start; forward ? at <= horizon : at >= horizon; at = this.ahead + step) {
      if (at !== start && memo.covers(at - step, stamp) && (!cursor.dense || cursor.isStretch(at - step))) {
        return this.answer(memo.value, behind, forward ? memo.high : memo.low);
      }
      const verdict = this.look(at);
      if (at === start) behind = cursor.dense && !cursor.isStretch(this.behind) ? this.behind : this.behind - step;
      if (verdict !== undefined)
        return this.answer(verdict, behind, cursor.isStretch(this.ahead) ? this.ahead : this.ahead - step);
    }
    return this.answer(false, behind, edge);
  }

  /** Undefined if the scan must go on after this run. */
  private look(at: Tick): boolean | undefined {
    const { cursor, forward } = this;
    this.run.tick();
    const reached = this.operands[1](at);
    const { low, high } = cursor;
    const kept = (reached && !cursor.dense) || this.operands[0](at);
    const from = low > cursor.low ? low : cursor.low;
    const to = high < cursor.high ? high : cursor.high;
    this.behind = forward ? from : to;
    this.ahead = forward ? to : from;
    if (kept) return reached || undefined;
    // In dense time a goal without `keep` counts only at an instant: inside a stretch, `keep` would fail before it.
    if (!reached || cursor.isStretch(at)) return false;
    this.ahead = at;
    return true;
  }

  private horizon(start: Tick): Tick | undefined {
    const { axis, clocks } = this.cursor;
    if (!axis.loop || !this.forward) return undefined;
    let latest = start > axis.loop.start ? start : axis.loop.start;
    for (const slot of this.slots) if (clocks[slot] > latest) latest = clocks[slot];
    if (latest + axis.loop.patience > axis.last) throw new RangeError('the loop was not unrolled far enough');
    return latest + axis.loop.patience;
  }

  private answer(value: boolean, behind: Tick, ahead: Tick): boolean {
    if (this.forward) this.cursor.span(behind, ahead);
    else this.cursor.span(ahead, behind);
    return value;
  }
}

export function scanProbe(
  cursor: Cursor,
  slots: readonly number[],
  operands: readonly [keep: Probe, goal: Probe],
  forward: boolean,
  run: Run,
): Probe {
  const scan = new Scan(cursor, slots, operands, forward, run);
  return remembering(cursor, slots, (cell) => scan.from(cell), scan.memo);
}

/** Binds a clock to the cell, and judges the body there. The answer is good for that cell alone. */
export function bindingProbe(cursor: Cursor, slot: number, body: Probe, run: Run): Probe {
  return (cell) => {
    const { clocks, stamps } = cursor;
    const outerCell = clocks[slot];
    const outerStamp = stamps[slot];
    clocks[slot] = cell;
    stamps[slot] = cursor.nextStamp();
    run.tick();
    const value = body(cell);
    clocks[slot] = outerCell;
    stamps[slot] = outerStamp;
    cursor.span(cell, cell);
    return value;
  };
}
