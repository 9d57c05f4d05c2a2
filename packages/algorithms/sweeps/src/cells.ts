/**
 * Sets of instants in dense time. Cell `2k` is the instant `k` and cell `2k + 1` is the open stretch from `k` to
 * `k + 1`, so an interval with whole ends, open or closed, is a range of cells.
 */
import type { Tick } from './ticks';

/** Rising cells at which membership changes: the set is from the first up to the second, and so on. */
export type Cells = readonly Tick[];

/** Adds the cells from `from` up to `end`, which start no earlier than the last range added. */
export function append(cells: Tick[], from: Tick, end: Tick): void {
  if (from >= end) return;
  const last = cells.length - 1;
  if (last < 0 || from > cells[last]) cells.push(from, end);
  else if (end > cells[last]) cells[last] = end;
}

/** The cells at which membership in the two sets fits the table, whose bit `a + 2b` answers for `a` and `b`. */
function combine(left: Cells, right: Cells, table: number): Cells {
  const out: Tick[] = [];
  let i = 0;
  let j = 0;
  while (i < left.length || j < right.length) {
    const cell = j === right.length || (i < left.length && left[i] <= right[j]) ? left[i] : right[j];
    if (i < left.length && left[i] === cell) i++;
    if (j < right.length && right[j] === cell) j++;
    if (((table >> ((i & 1) + 2 * (j & 1))) & 1) !== (out.length & 1)) out.push(cell);
  }
  return out;
}

export const intersection = (left: Cells, right: Cells): Cells => combine(left, right, 0b1000);
export const union = (left: Cells, right: Cells): Cells => combine(left, right, 0b1110);
export const symmetricDifference = (left: Cells, right: Cells): Cells => combine(left, right, 0b0110);

/** The set seen with time running backwards. */
export function mirrored(cells: Cells, one: Tick): Cells {
  const out: Tick[] = [];
  for (let k = cells.length - 1; k >= 0; k--) out.push(one - cells[k]);
  return out;
}

/** The set up to `from`, continued up to `end` by copies of the `period` cells before `from`. */
export function repeated(cells: Cells, from: Tick, period: Tick, end: Tick): Cells {
  const out: Tick[] = [];
  for (let k = 0; k < cells.length && cells[k] < from; k += 2)
    out.push(cells[k], cells[k + 1] < from ? cells[k + 1] : from);
  const round = intersection(out, [from - period, from]);
  for (let shift = period; round.length && round[0] + shift < end; shift += period) {
    for (let k = 0; k < round.length; k += 2)
      append(out, round[k] + shift, round[k + 1] + shift < end ? round[k + 1] + shift : end);
  }
  return out;
}

/** A time bound in cells. Without `upper` it reaches to infinity. */
export interface Reach {
  readonly lower: Tick;
  readonly lowerOpen: boolean;
  readonly upper?: Tick;
  readonly upperOpen: boolean;
}

/**
 * Strict until. Within the closure of each interval of `keep`, it moves the intervals of `goal` back by the bound,
 * which must not admit 0.
 */
export function until(keep: Cells, goal: Cells, { lower, lowerOpen, upper, upperOpen }: Reach, one: Tick): Cells {
  const two = one + one;
  const out: Tick[] = [];
  let next = 0;
  for (let k = 0; k < keep.length; k += 2) {
    const opening = keep[k] % two ? keep[k] - one : keep[k];
    const closing = keep[k + 1] % two ? keep[k + 1] - one : keep[k + 1];
    while (next < goal.length && goal[next + 1] <= opening + one) next += 2;
    for (let g = next; opening < closing && g < goal.length && goal[g] <= closing; g += 2) {
      const first = goal[g] > opening ? goal[g] : opening + one;
      const last = goal[g + 1] > closing ? closing : goal[g + 1] - one;
      const from = upper === undefined ? opening : upperOpen && !(first % two) ? first - upper + one : first - upper;
      append(out, from > opening ? from : opening, lowerOpen && !(last % two) ? last - lower : last - lower + one);
    }
  }
  return out;
}
