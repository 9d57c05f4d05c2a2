// Folds weights over the region of every span of a trace, in n log n. The members are the leaves of a segment tree, by
// group and along the region's axis. A sweep across the other coordinate puts each in when it passes the region's
// limit there, so that each question is one range of leaves.
import { firstAtLeast, type Layout, type Plane, type Trace } from './layout';
import { otherThan, type Region } from './regions';

export type Fold = 'sum' | 'max';

export interface Sweep {
  /** For each span, its weight as a member. */
  readonly weights: Float64Array;
  /** For each span, its group as a member, and the group that it asks about; -1 for none. */
  readonly memberGroups: Int32Array;
  readonly askedGroups: Int32Array;
  readonly groupCount: number;
  /** For each span that asks, the span whose region it asks about. The default is itself. */
  readonly points?: Int32Array;
}

export const emptyOf = (fold: Fold): number => (fold === 'sum' ? 0 : -Infinity);

class SegmentTree {
  private readonly nodes: Float64Array;
  private readonly sums: boolean;
  private readonly empty: number;

  constructor(
    private readonly size: number,
    fold: Fold,
  ) {
    this.sums = fold === 'sum';
    this.empty = emptyOf(fold);
    this.nodes = new Float64Array(2 * size).fill(this.empty);
  }

  add(leaf: number, weight: number): void {
    const { nodes } = this;
    for (let node = leaf + this.size; node > 0; node >>= 1) nodes[node] = this.combine(nodes[node], weight);
  }

  range(from: number, to: number): number {
    const { nodes, size } = this;
    let total = this.empty;
    for (let low = from + size, high = to + size; low < high; low >>= 1, high >>= 1) {
      if (low & 1) total = this.combine(total, nodes[low++]);
      if (high & 1) total = this.combine(total, nodes[--high]);
    }
    return total;
  }

  combine(a: number, b: number): number {
    return this.sums ? a + b : a > b ? a : b;
  }
}

interface Leaves {
  /** Where each group's leaves start. */
  readonly offsets: Int32Array;
  readonly leafOf: Int32Array;
  readonly coordinates: Float64Array;
}

function leavesOf(plane: Plane, { axis }: Region, { memberGroups, groupCount }: Sweep): Leaves {
  const offsets = new Int32Array(groupCount + 1);
  for (const group of memberGroups) if (group >= 0) offsets[group + 1]++;
  for (let group = 0; group < groupCount; group++) offsets[group + 1] += offsets[group];
  const [next, values] = [offsets.slice(), plane[axis]];
  const leafOf = new Int32Array(memberGroups.length).fill(-1);
  const coordinates = new Float64Array(offsets[groupCount]);
  for (const span of plane.orderBy(axis))
    if (memberGroups[span] >= 0) coordinates[(leafOf[span] = next[memberGroups[span]]++)] = values[span];
  return { offsets, leafOf, coordinates };
}

/** For each point, a list of the spans that ask about it. */
function askersOf({ askedGroups, points }: Sweep): { first: Int32Array; next: Int32Array } {
  const [first, next] = [new Int32Array(askedGroups.length).fill(-1), new Int32Array(askedGroups.length)];
  for (let asker = 0; asker < askedGroups.length; asker++) {
    const point = points ? points[asker] : asker;
    if (askedGroups[asker] < 0 || point < 0) continue;
    next[asker] = first[point];
    first[point] = asker;
  }
  return { first, next };
}

/** Combines each span's answer into `totals`. */
export function sweep(
  layout: Layout,
  trace: Trace,
  region: Region,
  fold: Fold,
  job: Sweep,
  totals: Float64Array,
): void {
  const plane = trace.plane(region.plane);
  const { start, end } = plane;
  const { offsets, leafOf, coordinates } = leavesOf(plane, region, job);
  const { first, next } = askersOf(job);
  const tree = new SegmentTree(coordinates.length, fold);
  const [minOf, maxOf] = [layout.limitOf(region, 'min', region.min), layout.limitOf(region, 'max', region.max)];
  const [side, limit] = region.cross ?? ['max', undefined];
  const crossOf = layout.limitOf(region, side, limit);
  const across = plane[otherThan(region.axis)];
  const [members, points] = [
    plane.orderBy(limit ? otherThan(region.axis) : region.axis),
    plane.orderBy(limit?.[0] ?? region.axis),
  ];
  const { length } = members;
  const [sign, origin] = side === 'max' ? [1, 0] : [-1, length - 1];
  for (let asked = 0, entered = 0; asked < length; asked++) {
    const point = points[origin + sign * asked];
    if (first[point] < 0) continue;
    layout.run.tick();
    const reach = sign * crossOf(start[point], end[point]);
    for (; entered < length; entered++) {
      const member = members[origin + sign * entered];
      if (sign * across[member] > reach) break;
      if (leafOf[member] >= 0) tree.add(leafOf[member], job.weights[member]);
    }
    const min = minOf(start[point], end[point]);
    const max = maxOf(start[point], end[point]);
    const self = region.includesSelf ? -1 : leafOf[point];
    for (let asker = first[point]; asker >= 0; asker = next[asker]) {
      const last = offsets[job.askedGroups[asker] + 1];
      const from = firstAtLeast(coordinates, min, offsets[job.askedGroups[asker]], last);
      const to = firstAtLeast(coordinates, max + 0.5, from, last);
      const total =
        self >= from && self < to
          ? tree.combine(tree.range(from, self), tree.range(self + 1, to))
          : tree.range(from, to);
      totals[asker] = tree.combine(totals[asker], total);
    }
  }
}
