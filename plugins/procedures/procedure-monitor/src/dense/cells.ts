/**
 * Dense time in cells: the cell `2t` is the instant `t`, in ticks, and `2t + 1` is all that lies between it and the
 * next. A set of cells lists where its stretches start and end; a stretch lacks its end.
 */
export type Cells = bigint[];

export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** Adds a stretch that starts no sooner than the last. */
export function extend(cells: Cells, from: bigint, to: bigint): Cells {
  const last = cells.length - 1;
  if (from >= to) return cells;
  if (last > 0 && from <= cells[last]) cells[last] = greatest(cells[last], to);
  else cells.push(from, to);
  return cells;
}

/** How many of the bounds are at or before a cell. It is odd if the cell is in the set. */
export function rank(cells: Cells, cell: bigint): number {
  let [low, high] = [0, cells.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (cells[middle] <= cell) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Adds to `out` what the set has from one cell up to another. */
export function clip(cells: Cells, from: bigint, to: bigint, out: Cells = []): Cells {
  for (let at = rank(cells, from) & ~1; at < cells.length && cells[at] < to; at += 2)
    extend(out, greatest(cells[at], from), least(cells[at + 1], to));
  return out;
}

/** Drops the cells from this one on. */
export function truncate(cells: Cells, end: bigint): Cells {
  cells.length = rank(cells, end - 1n);
  if (cells.length % 2) cells.push(end);
  return cells;
}

export function complement(cells: Cells, from: bigint, to: bigint): Cells {
  const bounds = [from, ...clip(cells, from, to), to];
  const out: Cells = [];
  for (let at = 0; at < bounds.length; at += 2) extend(out, bounds[at], bounds[at + 1]);
  return out;
}

export function intersection(a: Cells, b: Cells): Cells {
  const out: Cells = [];
  for (let at = 0; at < a.length; at += 2) clip(b, a[at], a[at + 1], out);
  return out;
}

/** The distances that a bound admits, in cells, both included. */
export interface Reach {
  readonly first: bigint;
  readonly last?: bigint;
}

/** Where `keep U+ goal` holds. */
export function until(keep: Cells, goal: Cells, { first, last }: Reach): Cells {
  const out: Cells = [];
  const near = greatest(first, 1n);
  for (let at = 0; at < keep.length && (last === undefined || near <= last); at += 2) {
    // What holds at the two ends of a stretch does not matter.
    const [left, right] = [keep[at] & ~1n, keep[at + 1] & ~1n];
    const goals = clip(goal, left + 1n, right + 1n);
    for (let place = 0; place < goals.length; place += 2) {
      const [from, to] = [goals[place], goals[place + 1] - 1n];
      const start = last === undefined ? left : greatest(left, from - last - (from & last & 1n));
      extend(out, start, least(right, to - near + (to & near & 1n) + 1n));
    }
  }
  return out;
}

const mirrored = (cells: Cells): Cells => cells.map((bound) => 1n - bound).reverse();

export const since = (keep: Cells, goal: Cells, reach: Reach): Cells =>
  mirrored(until(mirrored(keep), mirrored(goal), reach));
