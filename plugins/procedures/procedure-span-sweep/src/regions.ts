// A span is a point of a plane, and each relation reaches a region of it: a range of one coordinate, the axis, and at
// most one limit on the other. In the plane of time the coordinates are start and end. In that of the tree they are
// the first and last place of the span's subtree in preorder; in that of families, its parent and itself.
import { inInputUnit } from '@tensekit/models';
import type { SpanRelation, SpanTimes } from '@tensekit/spans';
import { ceil, floor, multiply, rational, type Bound, type Duration, type Rational } from '@tensekit/syntax';

export type Coordinate = 'start' | 'end';

/** A coordinate of the span at hand, moved by some ticks. Coordinates are whole, so every limit is closed. */
export type Limit = readonly [of: Coordinate, shift: bigint];

export interface Region {
  readonly plane: 'time' | 'tree' | 'family';
  readonly axis: Coordinate;
  readonly min?: Limit;
  readonly max?: Limit;
  readonly cross?: readonly [side: 'min' | 'max', limit: Limit];
  readonly includesSelf?: boolean;
}

export const otherThan = (axis: Coordinate): Coordinate => (axis === 'start' ? 'end' : 'start');

const [BEFORE_START, START, AFTER_START] = [-1n, 0n, 1n].map((shift): Limit => ['start', shift]);
const [BEFORE_END, END, AFTER_END] = [-1n, 0n, 1n].map((shift): Limit => ['end', shift]);

const starting = (min?: Limit, max?: Limit, cross?: Region['cross']): Region => ({
  plane: 'time',
  axis: 'start',
  min,
  max,
  cross,
});
const ending = (min?: Limit, max?: Limit, cross?: Region['cross']): Region => ({
  plane: 'time',
  axis: 'end',
  min,
  max,
  cross,
});

const REGIONS: Record<SpanRelation, Region> = {
  A: starting(END, END),
  Ai: ending(START, START),
  L: starting(AFTER_END),
  Li: ending(undefined, BEFORE_START),
  B: starting(START, START, ['max', BEFORE_END]),
  Bi: starting(START, START, ['min', AFTER_END]),
  E: ending(END, END, ['min', AFTER_START]),
  Ei: ending(END, END, ['max', BEFORE_START]),
  D: starting(AFTER_START, BEFORE_END, ['max', BEFORE_END]),
  Di: starting(undefined, BEFORE_START, ['min', AFTER_END]),
  O: starting(AFTER_START, BEFORE_END, ['min', AFTER_END]),
  Oi: ending(AFTER_START, BEFORE_END, ['max', BEFORE_START]),
  G: { ...starting(START, END, ['max', END]), includesSelf: true },
  after: starting(END),
  before: ending(undefined, START),
  inside: starting(START, END, ['max', END]),
  around: starting(undefined, START, ['min', END]),
  concurrent: starting(undefined, BEFORE_END, ['min', AFTER_START]),
  any: { ...starting(), includesSelf: true },
  descendant: { ...starting(AFTER_START, END), plane: 'tree' },
  ancestor: { ...starting(undefined, BEFORE_START, ['min', END]), plane: 'tree' },
  child: { ...starting(END, END), plane: 'family' },
  parent: { ...ending(START, START), plane: 'family' },
};

export function regionOf(relation: SpanRelation, bound: Bound | undefined, times: SpanTimes): Region {
  if (!bound) return REGIONS[relation];
  const ticks = (length: Duration): Rational => multiply(inInputUnit(length, times), rational(times.ticksPerUnit));
  const least = bound.lowerOpen ? floor(ticks(bound.lower)) + 1n : ceil(ticks(bound.lower));
  const most = bound.upper && (bound.upperOpen ? ceil(ticks(bound.upper)) - 1n : floor(ticks(bound.upper)));
  return relation === 'after'
    ? starting(['end', least], most === undefined ? undefined : ['end', most])
    : ending(most === undefined ? undefined : ['start', -most], ['start', -least]);
}
