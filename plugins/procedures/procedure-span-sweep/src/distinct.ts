// The number of different values among each span's related spans.
import type { SpanRelation } from '@tensekit/spans';
import type { Trace } from './layout';
import type { Picked } from './selection';

/** A sweep costs about as much for each span as so many steps of a visit. */
const STEPS_PER_SWEEP = 64;

/** The values of a trace's spans as numbers from 0, or -1 for none. */
export interface Identities {
  readonly of: Int32Array;
  readonly count: number;
}

export function identitiesOf({ spans }: Trace, identityOf: (span: number) => string | undefined): Identities {
  const numbers = new Map<string, number>();
  const of = spans.map((span) => {
    const identity = identityOf(span);
    return identity === undefined ? -1 : (numbers.get(identity) ?? numbers.set(identity, numbers.size).size - 1);
  });
  return { of, count: numbers.size };
}

/** One pass down, with a count for each value on the path from the root. */
function amongAncestors(trace: Trace, { of, count }: Identities): Float64Array {
  const { parents } = trace;
  const [totals, onPath] = [new Float64Array(of.length), new Int32Array(count)];
  let [last, different] = [-1, 0];
  for (const span of trace.plane('tree').orderBy('start')) {
    for (; last !== parents[span]; last = parents[last]) if (of[last] >= 0 && --onPath[of[last]] === 0) different--;
    totals[span] = different;
    if (of[span] >= 0 && onPath[of[span]]++ === 0) different++;
    last = span;
  }
  return totals;
}

/** One pass up, which always merges the smaller set into the larger. */
function amongDescendants(trace: Trace, { of }: Identities): Float64Array {
  const { parents } = trace;
  const [totals, below] = [new Float64Array(of.length), new Map<number, Set<number>>()];
  for (const span of trace.plane('tree').orderBy('start').toReversed()) {
    const own = below.get(span) ?? new Set<number>();
    totals[span] = own.size;
    below.delete(span);
    if (of[span] >= 0) own.add(of[span]);
    const [smaller, larger] = [below.get(parents[span]) ?? new Set<number>(), own].sort((a, b) => a.size - b.size);
    for (const value of smaller) larger.add(value);
    below.set(parents[span], larger);
  }
  return totals;
}

/** For a relation that has a pass of its own. `identities` must leave out the spans that are not picked. */
export function distinctByPass(
  relation: SpanRelation,
  trace: Trace,
  identities: () => Identities,
): Float64Array | undefined {
  if (relation === 'any') return new Float64Array(trace.spans.length).fill(identities().count);
  if (relation === 'ancestor') return amongAncestors(trace, identities());
  return relation === 'descendant' ? amongDescendants(trace, identities()) : undefined;
}

/** A sweep for each value, unless there are so many that visits are cheaper. */
export function distinctBySweeps(picked: Picked, { of, count }: Identities, small: number): Float64Array | undefined {
  if (count * Math.min(small, STEPS_PER_SWEEP) > of.length) return undefined;
  const totals = new Float64Array(of.length);
  for (let value = 0; value < count; value++) {
    const counts = picked.fold(
      'sum',
      totals.map((_, place) => (of[place] === value ? 1 : NaN)),
    );
    counts.forEach((found, place) => (totals[place] += Math.sign(found)));
  }
  return totals;
}
