/**
 * Steps 3 to 5: a system as a formula. It is split into cases only as far as needed, for after each split the times
 * that depend on one other time alone become a bounded `F`.
 */
import { FALSE, TRUE, and, gcd, type Formula } from '@tensekit/syntax';
import { atMost, below, constantOf, exactly, sumOf, type Range, type Zone } from '@tensekit/timed';
import { inSequence } from './sequence';
import { labelled, type System } from './systems';
import type { Writer } from './writer';

const timesOf = ({ size }: Zone): number[] => Array.from({ length: size }, (_, time) => time);

const restricted = ({ zone, labels }: System, times: readonly number[]): System => ({
  zone: zone.restricted(times),
  labels: times.map((time) => labels[time]),
});

/** Whether all that is known of `time` follows from its distance to the earlier `anchor`. */
function hangsOn(zone: Zone, time: number, anchor: number, others: readonly number[]): boolean {
  const isImplied = (from: number, to: number): boolean =>
    zone.limit(from, to) === sumOf(zone.limit(from, anchor), zone.limit(anchor, to));
  return zone.precedes(anchor, time) && others.every((other) => isImplied(time, other) && isImplied(other, time));
}

/** The system with one time fewer, if one can be folded into a label or is needed for nothing. */
function withoutLeaf(system: System, writer: Writer): System | undefined {
  const { zone, labels } = system;
  for (let time = zone.size - 1; time > 0; time--) {
    writer.run.tick(zone.size ** 2);
    const others = timesOf(zone).filter((other) => other !== time);
    if (labels[time] === TRUE && others.some((other) => zone.precedes(time, other))) return restricted(system, others);
    const anchor = others.find((other) => hangsOn(zone, time, other, others));
    if (anchor === undefined) continue;
    return restricted(labelled(system, anchor, writer.within(zone.range(anchor, time), labels[time])), others);
  }
  return undefined;
}

function cases({ zone, labels }: System, from: number, to: number, ranges: Iterable<Range>, writer: Writer): Formula {
  function* parts(): Generator<Formula> {
    for (const range of ranges) {
      const narrowed = zone.narrowed(from, to, range);
      if (narrowed) yield solve({ zone: narrowed, labels }, writer);
    }
  }
  return writer.some(parts());
}

function findPair(zone: Zone, test: (first: number, second: number) => boolean): [number, number] | undefined {
  for (const second of timesOf(zone))
    for (let first = 0; first < second; first++) if (test(first, second)) return [first, second];
  return undefined;
}

/** The times from the earliest to the latest. The zone must leave no doubt about their order. */
const inOrder = (zone: Zone): number[] => timesOf(zone).sort((a, b) => (zone.precedes(a, b) ? -1 : 1));

/** Step 4. Once the times are in order, a gap that is wider than any constraint across it parts the system in two. */
function solveUnbounded(system: System, writer: Writer): Formula {
  const { zone } = system;
  const unordered = findPair(zone, (a, b) => !zone.precedes(a, b) && !zone.precedes(b, a));
  if (unordered) return cases(system, ...unordered, [{ back: atMost(0n) }, { ahead: atMost(0n) }], writer);
  const order = inOrder(zone);
  const cut = order.findIndex((time) => zone.limit(0, time) === undefined);
  const [early, late] = [order.slice(0, cut), order.slice(cut)];
  // Only differences from early to late times cross the gap, and none has an upper limit.
  const widest = -constantOf(zone.limit(late[late.length - 1], 0) ?? 0n);
  const after = writer.within({ back: below(-widest) }, solve(restricted(system, late), writer));
  const apart = solve(labelled(restricted(system, early), cut - 1, after), writer);
  return writer.some([cases(system, early[cut - 1], late[0], [{ ahead: atMost(widest) }], writer), apart]);
}

function* cellsOf(from: bigint, to: bigint, unit: bigint): Generator<Range> {
  for (let whole = from; whole <= to; whole += unit) {
    yield exactly(whole);
    yield { back: below(-whole), ahead: below(whole + unit) };
  }
}

/** Step 5. Each time is put between two multiples of the unit, moved back to the first such interval, and ordered. */
function solveBounded(system: System, writer: Writer): Formula {
  const { zone, labels } = system;
  const times = timesOf(zone);
  const constant = (from: number, to: number): bigint => constantOf(zone.limit(from, to) ?? 0n);
  const unit = times.flatMap((from) => times.map((to) => constant(from, to))).reduce(gcd);
  const starts = times.map((time) => -constant(time, 0));
  const isOneCell = (time: number): boolean =>
    zone.limit(time, 0) === below(-starts[time]) && zone.limit(0, time) === below(starts[time] + unit);
  const wide = times.slice(1).find((time) => !isOneCell(time));
  if (wide !== undefined) return cases(system, 0, wide, cellsOf(starts[wide], constant(0, wide), unit), writer);
  if (starts.some((start) => start > 0n)) {
    const shifted = labels.map((label, time) => writer.within(exactly(starts[time]), label));
    return solve({ zone: zone.moved(starts.map((start) => -start)), labels: shifted }, writer);
  }
  const unordered = findPair(zone, (a, b) => zone.limit(a, b) !== below(0n) && zone.limit(b, a) !== below(0n));
  if (unordered) return cases(system, ...unordered, [{ back: below(0n) }, exactly(0n), { ahead: below(0n) }], writer);
  const sequence = inOrder(zone).map((time) => labels[time]);
  return and(sequence[0], inSequence(sequence.slice(1), writer.lengthOf(unit), writer));
}

export function solve(whole: System, writer: Writer): Formula {
  let system = whole;
  for (let smaller: System | undefined = whole; smaller; smaller = withoutLeaf(system, writer)) system = smaller;
  const { zone, labels } = system;
  if (labels.includes(FALSE)) return FALSE;
  if (zone.size === 1) return labels[0];
  const bounded = timesOf(zone).every((time) => zone.limit(0, time) !== undefined);
  return bounded ? solveBounded(system, writer) : solveUnbounded(system, writer);
}
