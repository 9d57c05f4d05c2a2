import type { Witness } from '@tensekit/kernel';
import { compareRationals, formatRational, subtract, ZERO, type Rational } from '@tensekit/syntax';
import { inspectTable } from './inspect';
import {
  checkLoopStart,
  fieldsToJSON,
  loopToJSON,
  refuserOf,
  tableOf,
  type EventListing,
  type Locator,
  type Refuse,
} from './listed';
import { wordOfTable } from './table';
import { PLAIN_SCALE, timesOf } from './time';
import type { Segment, Signal } from './word';

export interface SegmentListing extends Segment, Pick<EventListing, 'labels' | 'fields'> {}

export interface SignalListing {
  readonly segments: readonly SegmentListing[];
  readonly loop?: { readonly start: number; readonly period: Rational };
  /** Atoms that exist though no segment may have them. */
  readonly atoms?: readonly string[];
}

function formatSegment({ from, fromOpen, to, toOpen }: Segment): string {
  return `${fromOpen ? '(' : '['}${formatRational(from)},${formatRational(to)}${toOpen ? ')' : ']'}`;
}

/** What is wrong with the seam between a segment's end and the next one's start. */
function seamFault(before: Segment, from: Rational, fromOpen: boolean): string | undefined {
  const order = compareRationals(from, before.to) || Number(before.toOpen) + Number(fromOpen) - 1;
  return order === 0 ? undefined : order > 0 ? 'leaves a gap after' : 'overlaps';
}

function checkSegments(segments: readonly Segment[], refuse: Refuse): void {
  if (!segments.length) refuse('empty-input', 'a signal needs at least one segment', 'segments');
  segments.forEach((segment, index) => {
    const fail = (fault: string): never =>
      refuse('bad-segment', `the segment ${formatSegment(segment)} ${fault}`, 'segments', index, 'interval');
    const order = compareRationals(segment.from, segment.to);
    if (order > 0 || (order === 0 && (segment.fromOpen || segment.toOpen))) fail('is empty');
    if (index === 0) return segment.fromOpen ? fail('is the first, so it must include its start') : undefined;
    const fault = seamFault(segments[index - 1], segment.from, segment.fromOpen);
    if (fault) fail(`${fault} ${formatSegment(segments[index - 1])}`);
  });
}

function checkLoop({ segments, loop }: SignalListing, refuse: Refuse): void {
  if (!loop) return;
  checkLoopStart(loop.start, segments.length, refuse);
  if (loop.period.n <= 0n)
    refuse('bad-loop', "the loop's period must be above zero, or time would not advance", 'loop', 'period');
  const [first, last] = [segments[loop.start], segments[segments.length - 1]];
  const fault = seamFault({ ...last, to: subtract(last.to, loop.period) }, first.from, first.fromOpen);
  if (!fault) return;
  const message = `one period later, the segment ${formatSegment(first)} ${fault} the last one, ${formatSegment(last)}`;
  refuse('bad-loop', message, 'loop', 'period');
}

function signalToJSON({ segments, loop, atoms }: SignalListing): Witness {
  const json: Record<string, unknown> = {
    kind: 'signal',
    ...(atoms?.length && { atoms }),
    segments: segments.map((segment) => ({
      interval: formatSegment(segment),
      labels: segment.labels,
      ...fieldsToJSON(segment),
    })),
  };
  if (loop) json.loop = loopToJSON(loop);
  return json;
}

/** A signal from its segments. It throws an `InputError` for a gap or an overlap, round the loop too. */
export function createSignal(listing: SignalListing, locate?: Locator): Signal {
  const { segments, loop, atoms } = listing;
  const refuse = refuserOf(locate);
  checkSegments(segments, refuse);
  checkLoop(listing, refuse);
  // The table's times only tell `inspectTable` that bounds are in order.
  const table = { ...tableOf(segments, atoms), times: timesOf([ZERO]), hints: {} };
  const word = wordOfTable(table);
  return {
    kind: 'signal',
    segments,
    loop,
    scale: PLAIN_SCALE,
    truth: (atom, run) => word.truth(atom, run),
    inspect: (formula, run) => inspectTable(table, formula, run),
    summarise: () => ({ segments: segments.length }),
    toJSON: () => signalToJSON(listing),
  };
}
