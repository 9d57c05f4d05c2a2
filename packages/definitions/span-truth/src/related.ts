import type { Run } from '@tensekit/kernel';
import { inInputUnit } from '@tensekit/models';
import { lengthOf, membersOf, type SpanRelation, type Spans } from '@tensekit/spans';
import { compareRationals, type Bound, type Duration } from '@tensekit/syntax';

/** Whether `y` is reached from `x`. */
type Condition = (spans: Spans, x: number, y: number, run: Run) => boolean;

const inverse =
  (condition: Condition): Condition =>
  (spans, x, y, run) =>
    condition(spans, y, x, run);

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

const descendant: Condition = ({ parents }, x, y, run) => {
  let above = parents[y];
  for (; above >= 0 && above !== x; above = parents[above]) run.tick();
  return above === x;
};

const CONDITIONS: Record<SpanRelation, Condition> = {
  ...{ A, L, B, E, D, O, after, inside, concurrent, child, descendant },
  ...{ Ai: inverse(A), Li: inverse(L), Bi: inverse(B), Ei: inverse(E), Di: inverse(D), Oi: inverse(O) },
  ...{ before: inverse(after), around: inverse(inside), parent: inverse(child), ancestor: inverse(descendant) },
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

/** The spans that a relation reaches from `x`, in the input's order. */
export function relatedSpans(
  spans: Spans,
  relation: SpanRelation,
  bound: Bound | undefined,
  x: number,
  run: Run,
): number[] {
  const [condition, reachesItself] = [CONDITIONS[relation], relation === 'G' || relation === 'any'];
  const members = membersOf(spans.traces, spans.traces.of[x]);
  run.tick(members.length);
  const related: number[] = [];
  for (const y of members) if ((y !== x || reachesItself) && condition(spans, x, y, run)) related.push(y);
  if (!bound) return related;
  return related.filter((y) => {
    run.tick(GAP_STEPS);
    return relation === 'after' ? isGapWithin(spans, x, y, bound) : isGapWithin(spans, y, x, bound);
  });
}
