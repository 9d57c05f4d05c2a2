/**
 * Aggregates over a range of a group's events. Each keeps its work for the group's last range, so a range that slides
 * costs a constant for each event that enters or leaves, however wide it is. All state is in typed arrays.
 */
import type { Run } from '@tensekit/kernel';
import { Amount } from '@tensekit/models';
import type { Aggregate, Rational } from '@tensekit/syntax';
import { combinerOf, finish, type Combine } from './partial';
import type { Selection } from './selection';

export interface RangeAggregate {
  /** Over the selection's events from the index `from` up to `to`, which are at least one. */
  over(group: number, from: number, to: number): Amount;
}

const TYPES = [undefined, 'number', 'duration', 'instant', 'time'] as const;

/** Exact values by index. */
class Amounts {
  private readonly types: Uint8Array;
  /** A numerator and a denominator for each; the latter is 0 where the value is in `large`. */
  private readonly fractions: Float64Array;
  private readonly large: Rational[] = [];

  constructor(length: number) {
    this.types = new Uint8Array(length);
    this.fractions = new Float64Array(2 * length);
  }

  read(index: number, out: Amount): Amount {
    const d = this.fractions[2 * index + 1];
    out.set(TYPES[this.types[index]], this.fractions[2 * index], d || 1);
    if (!d) out.big = this.large[index];
    return out;
  }

  write(index: number, { type, n, d, big }: Amount): void {
    this.types[index] = type === 'number' ? 1 : TYPES.indexOf(type);
    this.fractions[2 * index] = n;
    this.fractions[2 * index + 1] = big ? 0 : d;
    if (big) this.large[index] = big;
  }
}

/**
 * `sum`, `min`, `max` and `avg`. Each group has a pivot, and each event near it holds the combination of all from there
 * to the pivot. A range around the pivot is two of those; one that has left it gets a new pivot, in its middle.
 */
export class Pivoted implements RangeAggregate {
  private readonly combine: Combine;
  private readonly partials: Amounts;
  private readonly counts: Int32Array;
  /** For each group: the first index that has its partial, the pivot, and the end of those that have. */
  private readonly marks: Int32Array;
  private readonly events: Int32Array;
  private readonly before = new Amount();
  private readonly after = new Amount();

  constructor(
    private readonly fn: Aggregate['fn'],
    { events, offsets }: Selection,
    private readonly valueAt: (event: number) => Amount,
    private readonly run: Run,
  ) {
    run.reserve(21 * events.length + 12 * offsets.length);
    this.combine = combinerOf(fn);
    this.events = events;
    this.partials = new Amounts(events.length);
    this.counts = new Int32Array(events.length);
    this.marks = new Int32Array(3 * offsets.length);
  }

  over(group: number, from: number, to: number): Amount {
    const { marks, partials, counts, before, after } = this;
    const mark = 3 * group;
    if (marks[mark + 1] < from || marks[mark + 1] > to) marks.fill((from + to) >>> 1, mark, mark + 3);
    const pivot = marks[mark + 1];
    while (marks[mark] > from) this.extend(--marks[mark], marks[mark] + 1 < pivot ? 1 : 0);
    while (marks[mark + 2] < to) this.extend(marks[mark + 2]++, marks[mark + 2] - 1 > pivot ? -1 : 0);
    const [first, last] = [from < pivot, to > pivot];
    this.combine(
      before,
      first ? partials.read(from, before) : before.clear(),
      last ? partials.read(to - 1, after) : after.clear(),
    );
    return finish(this.fn, before, (first ? counts[from] : 0) + (last ? counts[to - 1] : 0), after);
  }

  /** `toward` leads to the neighbour on the pivot's side; it is 0 for an event next to the pivot. */
  private extend(index: number, toward: number): void {
    const { partials, counts, before } = this;
    const value = this.valueAt(this.events[index]);
    const rest = toward ? partials.read(index + toward, before) : before.clear();
    counts[index] = (toward ? counts[index + toward] : 0) + (value.type ? 1 : 0);
    partials.write(index, toward > 0 ? this.combine(before, value, rest) : this.combine(before, rest, value));
    this.run.tick();
  }
}

/** `distinct`. An event that enters or leaves changes the count unless the nearest with its value is in the range. */
export class Distinct implements RangeAggregate {
  private readonly previous: Int32Array;
  private readonly next: Int32Array;
  /** For each group: its last range, and the count there. */
  private readonly marks: Int32Array;
  private readonly out = new Amount();

  /** `keyAt` gives equal values one number below `keyCount`, and a missing one 0. */
  constructor(
    { events, offsets }: Selection,
    keyAt: (event: number) => number,
    keyCount: number,
    private readonly run: Run,
  ) {
    run.reserve(8 * events.length + 4 * keyCount + 12 * offsets.length);
    this.marks = new Int32Array(3 * offsets.length);
    this.previous = new Int32Array(events.length);
    this.next = new Int32Array(events.length).fill(events.length);
    const ends = new Int32Array(keyCount);
    for (let index = 0; index < events.length; index++) {
      const key = keyAt(events[index]);
      // An event without a value is its own neighbour, so it never counts.
      const earlier = key ? ends[key] - 1 : index;
      this.previous[index] = earlier;
      if (earlier >= 0) this.next[earlier] = index;
      ends[key] = index + 1;
      run.tick();
    }
  }

  over(group: number, from: number, to: number): Amount {
    const { marks, previous, next } = this;
    const mark = 3 * group;
    const apart = from >= marks[mark + 1] || to <= marks[mark];
    let low = apart ? from : marks[mark];
    let high = apart ? from : marks[mark + 1];
    let count = apart ? 0 : marks[mark + 2];
    this.run.tick(Math.abs(low - from) + Math.abs(high - to));
    for (; high < to; high++) if (previous[high] < low) count++;
    while (low > from) if (next[--low] >= high) count++;
    for (; low < from; low++) if (next[low] >= high) count--;
    while (high > to) if (previous[--high] < low) count--;
    marks[mark] = from;
    marks[mark + 1] = to;
    marks[mark + 2] = count;
    return this.out.set('number', count, 1);
  }
}
