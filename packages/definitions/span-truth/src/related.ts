import type { Run } from '@tensekit/kernel';
import { inInputUnit } from '@tensekit/models';
import { lengthOf, membersOf, type SpanRelation, type Spans } from '@tensekit/spans';
import { compareRationals, type Bound, type Duration } from '@tensekit/syntax';

/** Whether `y` is reached from `x`. */
type Condition = (spans: Spans, x: number, y: number) => boolean;

const inverse =
  (condition: Condition): Condition =>
  (spans, x, y) =>
    condition(spans, y, x);

const A: Condition = ({ times: { start, end } }, x, y) => start[y] === end[x];
const L: Condition = ({ times: { start, end } }, x, y) => start[y] > end[x];
const B: Condition = ({ times: { start, end } }, x, y) => start[y] === start[x] && end[y] < end[x];
const E: Condition = ({ times: { start, end } }, x, y) => end[y] === end[x] && start[y] > start[x];
const D: Condition = ({ times: { start, end } }, x, y) => start[x] < start[y] && end[y] < end[x];
const O: Condition = ({ times: { start, end } }, x, y) => start[x] < start[y] && start[y] < end[x] && end[x] < end[y];
const after: Condition = ({ times: { start, end } }, x, y) => start[y] >= end[x];
const inside: Condition = ({ times: { start, end } }, x, y) => start[x] <= start[y] && end[y] <= end[x];
const concurrent: Condition = ({ times: { start, end } }, x, y) => start[y] < end[x] && start[x] < end[y];
const child: Condition = ({ parents }, x, y) => parents[y] === x;

const CONDITIONS: Record<Exclude<SpanRelation, 'descendant' | 'ancestor'>, Condition> = {
  ...{ A, L, B, E, D, O, after, inside, concurrent, child },
  ...{ Ai: inverse(A), Li: inverse(L), Bi: inverse(B), Ei: inverse(E), Di: inverse(D), Oi: inverse(O) },
  ...{ before: inverse(after), around: inverse(inside), parent: inverse(child) },
  G: inside,
  any: () => true,
};

function isGapWithin(
  { times }: Spans,
  earlier: number,
  later: number,
  { lower, lowerOpen, upper, upperOpen }: Bound,
): boolean {
  const gap = lengthOf(times, BigInt(times.start[later]) - BigInt(times.end[earlier]));
  const beyond = (limit: Duration): number => compareRationals(gap, inInputUnit(limit, times));
  return beyond(lower) >= Number(lowerOpen) && (!upper || beyond(upper) <= -Number(upperOpen));
}

/** What a gap costs, in ticks of a run, as it is an exact fraction. */
const GAP_STEPS = 100;

function ancestors({ parents }: Spans, x: number): number[] {
  const found: number[] = [];
  for (let above = parents[x]; above >= 0; above = parents[above]) found.push(above);
  return found;
}

/** What it costs to list a span under its parent, in ticks of a run. */
const LISTING_STEPS = 5;

function descendants({ parents }: Spans, members: Int32Array, x: number, run: Run): number[] {
  run.tick(LISTING_STEPS * members.length);
  const children = new Map<number, number[]>();
  for (const y of members) if (!children.get(parents[y])?.push(y)) children.set(parents[y], [y]);
  const found = [x];
  for (const y of found) for (const below of children.get(y) ?? []) found.push(below);
  return found.slice(1);
}

/** The spans that a relation reaches from `x`, in the input's order. */
export function relatedSpans(
  spans: Spans,
  relation: SpanRelation,
  bound: Bound | undefined,
  x: number,
  run: Run,
): number[] {
  const members = membersOf(spans.traces, spans.traces.of[x]);
  run.tick(members.length);
  if (relation === 'ancestor') return ancestors(spans, x).sort((a, b) => a - b);
  if (relation === 'descendant') return descendants(spans, members, x, run).sort((a, b) => a - b);
  const [condition, reachesItself] = [CONDITIONS[relation], relation === 'G' || relation === 'any'];
  const related: number[] = [];
  for (const y of members) if ((y !== x || reachesItself) && condition(spans, x, y)) related.push(y);
  if (!bound) return related;
  return related.filter((y) => {
    run.tick(GAP_STEPS);
    return relation === 'after' ? isGapWithin(spans, x, y, bound) : isGapWithin(spans, y, x, bound);
  });
}
