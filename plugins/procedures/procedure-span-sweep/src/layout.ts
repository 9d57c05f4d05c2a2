// The spans as the sweeps see them: times as doubles, children as lists, and a large trace as sorted planes.
import type { Run } from '@tensekit/kernel';
import { membersOf, type Spans } from '@tensekit/spans';
import type { Coordinate, Limit, Region } from './regions';

/** The first place from `low` up to `high` whose value is at least `wanted`. */
export function firstAtLeast<T>(sorted: ArrayLike<T>, wanted: T, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The spans of one trace as points. Here and in the sweeps, a span is known by its place in its trace. */
export class Plane {
  private readonly orders: Partial<Record<Coordinate, Int32Array>> = {};
  private readonly values: Partial<Record<Coordinate, Float64Array>> = {};

  constructor(
    readonly start: Float64Array,
    readonly end: Float64Array,
  ) {}

  orderBy(coordinate: Coordinate): Int32Array {
    const values = this[coordinate];
    // An array's sort is quick on what is nearly in order, as spans are; a typed array's is not.
    return (this.orders[coordinate] ??= new Int32Array(
      Array.from(values.keys()).sort((a, b) => values[a] - values[b]),
    ));
  }

  sorted(coordinate: Coordinate): Float64Array {
    const [values, order] = [this[coordinate], this.orderBy(coordinate)];
    return (this.values[coordinate] ??= values.map((_, place) => values[order[place]]));
  }
}

export class Trace {
  readonly spans: Int32Array;
  /** The place of each span's parent, or -1. */
  readonly parents: Int32Array;
  private readonly planes: Partial<Record<Region['plane'], Plane>> = {};

  constructor(
    private readonly layout: Layout,
    readonly number: number,
  ) {
    const { places, model } = layout;
    this.spans = membersOf(model.traces, number);
    this.spans.forEach((span, place) => (places[span] = place));
    this.parents = this.spans.map((span) => (model.parents[span] < 0 ? -1 : places[model.parents[span]]));
  }

  plane(kind: Region['plane']): Plane {
    return (this.planes[kind] ??= this.createPlane(kind));
  }

  private createPlane(kind: Region['plane']): Plane {
    const { spans, parents, layout } = this;
    const [start, end] = [new Float64Array(spans.length), new Float64Array(spans.length)];
    let visited = 0;
    for (let place = 0; place < spans.length; place++) {
      if (kind !== 'tree') {
        start[place] = kind === 'time' ? layout.start[spans[place]] : parents[place];
        end[place] = kind === 'time' ? layout.end[spans[place]] : place;
      } else if (parents[place] < 0) {
        for (let span = spans[place]; span >= 0; span = layout.nextInPreorder(span, spans[place]))
          start[layout.places[span]] = end[layout.places[span]] = visited++;
      }
    }
    const plane = new Plane(start, end);
    if (kind === 'tree')
      for (const place of plane.orderBy('start').toReversed())
        if (parents[place] >= 0) end[parents[place]] = Math.max(end[parents[place]], end[place]);
    return plane;
  }
}

export class Layout {
  /** Ticks or, where those need BigInt, their ranks. */
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The place of each span in its trace, once that has been asked for. */
  readonly places: Int32Array;
  private readonly rankedTicks?: readonly bigint[];
  private links?: { readonly firstChild: Int32Array; readonly nextSibling: Int32Array };
  private current?: Trace;

  /** In a trace of at most `small` spans, looking at each pair is faster than sorting. */
  constructor(
    readonly model: Spans,
    readonly run: Run,
    readonly small: number,
  ) {
    const { start, end } = model.times;
    this.places = new Int32Array(model.length);
    if ('subarray' in start && 'subarray' in end) {
      [this.start, this.end] = [start, end];
      return;
    }
    const all = [...new Set([...(start as bigint[]), ...(end as bigint[])])].sort((a, b) => (a < b ? -1 : 1));
    const ranked = (ticks: Iterable<bigint>): Float64Array =>
      Float64Array.from(ticks, (each) => firstAtLeast(all, each, 0, all.length));
    [this.start, this.end, this.rankedTicks] = [ranked(start as bigint[]), ranked(end as bigint[]), all];
  }

  get children(): { readonly firstChild: Int32Array; readonly nextSibling: Int32Array } {
    if (this.links) return this.links;
    const { parents, length } = this.model;
    const [firstChild, nextSibling] = [new Int32Array(length).fill(-1), new Int32Array(length).fill(-1)];
    for (let span = length - 1; span >= 0; span--) {
      if (parents[span] < 0) continue;
      nextSibling[span] = firstChild[parents[span]];
      firstChild[parents[span]] = span;
    }
    return (this.links = { firstChild, nextSibling });
  }

  /** The span after this one in the subtree of `root`, or -1. */
  nextInPreorder(span: number, root: number): number {
    const { firstChild, nextSibling } = this.children;
    if (firstChild[span] >= 0) return firstChild[span];
    while (span !== root && nextSibling[span] < 0) span = this.model.parents[span];
    return span === root ? -1 : nextSibling[span];
  }

  isInSmallTrace(span: number): boolean {
    const { of, offsets } = this.model.traces;
    return offsets[of[span] + 1] - offsets[of[span]] <= this.small;
  }

  /** Traces are judged one after another, so only the last is kept. */
  traceOf(span: number): Trace {
    const number = this.model.traces.of[span];
    return this.current?.number === number ? this.current : (this.current = new Trace(this, number));
  }

  /** A limit of a region, given the start and the end of the span at hand. */
  limitOf({ plane }: Region, side: 'min' | 'max', limit: Limit | undefined): (start: number, end: number) => number {
    if (!limit) return side === 'min' ? (): number => -Infinity : (): number => Infinity;
    const [ofStart, shift, all] = [limit[0] === 'start', limit[1], this.rankedTicks];
    const [ticks, beyond] = [Number(shift), Number(side === 'max')];
    if (!all || plane !== 'time') return ofStart ? (start): number => start + ticks : (_, end): number => end + ticks;
    return (start, end) =>
      firstAtLeast(all, all[ofStart ? start : end] + shift + BigInt(beyond), 0, all.length) - beyond;
  }
}
