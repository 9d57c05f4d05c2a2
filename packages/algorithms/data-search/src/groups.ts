import type { Run } from '@tensekit/kernel';
import type { Bits, Column, Word } from '@tensekit/models';
import type { Formula } from '@tensekit/syntax';
import { eventsIn } from '@tensekit/windows';
import { gallop } from './gallop';
import type { Test } from './memory';
import { numberingOf, type Numbering } from './numbering';
import type { Positions } from './positions';

/** What an index needs of the evaluator. */
export interface Judging {
  readonly word: Word;
  readonly run: Run;
  readonly positions: Positions;
  readonly slots: readonly number[];
  slotOf(variable: string): number;
  columnsOf(link: Formula): [Column, Column];
  truthOf(formula: Formula): Bits | undefined;
  test(formula: Formula, repeated?: boolean): Test;
}

/** In a group up to this size, reading from the start is faster than keeping a cursor. */
const SMALL_GROUP = 8;

/** For each event of all cases, 1 if a closed formula holds there. */
function truthInLog(filter: Formula, evaluator: Judging): Bits {
  const { word, positions, run } = evaluator;
  const { first, last } = positions;
  const offsets = word.cases?.offsets ?? [0, word.length];
  const test = evaluator.test(filter);
  const truth = new Int32Array((word.length + 31) >>> 5);
  for (let index = 1; index < offsets.length; index++) {
    const end = offsets[index];
    positions.enter(offsets[index - 1], end);
    for (let event = positions.first; event < end; event++) {
      if (test(event)) truth[event >>> 5] |= 1 << event;
      run.tick();
    }
  }
  positions.enter(first, last + 1);
  return truth;
}

/** For each group, how many of the passing events are in it or in an earlier one. */
function groupEnds(passing: Int32Array, { numberOf, count }: Numbering): Int32Array {
  // Fresh memory that is read before it is written is fetched twice.
  const ends = new Int32Array(count + 1).fill(0);
  for (let index = 0; index < passing.length; index++) ends[numberOf(index)]++;
  for (let group = 1; group <= count; group++) ends[group] += ends[group - 1];
  return ends;
}

/** Sorts the passing events by group, and moves each group's end back to its start. */
function sortedByGroup(passing: Int32Array, { numberOf }: Numbering, ends: Int32Array): Int32Array {
  const events = new Int32Array(passing.length);
  for (let index = passing.length - 1; index >= 0; index--) events[--ends[numberOf(index)]] = passing[index];
  return events;
}

/** The events that pass a filter, grouped by the present side of some equalities, each group in order. */
export class Groups {
  /** Group `g` is the part from `offsets[g]` up to `offsets[g + 1]`. */
  readonly events: Int32Array;
  readonly offsets: Int32Array;
  /** How far into each group the last search went. */
  private readonly cursors: Int32Array;
  private readonly numbering: Numbering;
  private readonly slots: readonly number[];
  private readonly bound: readonly { readonly keys: Int32Array; readonly slot: number }[];
  private readonly wanted: Int32Array;
  private sought = 0;

  constructor(filter: Formula, equalities: readonly Formula[], evaluator: Judging) {
    const sides = equalities.map((link) => evaluator.columnsOf(link));
    this.slots = evaluator.slots;
    this.bound = equalities.map((link, i) => ({ keys: sides[i][1].keys(), slot: evaluator.slotOf(link.free[0]) }));
    this.wanted = new Int32Array(equalities.length);
    const passing = eventsIn(evaluator.truthOf(filter) ?? truthInLog(filter, evaluator), evaluator.word.length);
    this.numbering = numberingOf(
      sides.map(([own]) => own),
      passing,
      evaluator.run,
    );
    evaluator.run.reserve(4 * passing.length + 8 * this.numbering.count);
    this.offsets = groupEnds(passing, this.numbering);
    this.events = sortedByGroup(passing, this.numbering, this.offsets);
    this.cursors = new Int32Array(this.numbering.count);
  }

  /** The group that the present bindings ask for; 0 if there is none, as a missing value equals nothing. */
  current(): number {
    const { bound, wanted, slots } = this;
    if (bound.length === 1) return bound[0].keys[slots[bound[0].slot]];
    for (let i = 0; i < bound.length; i++) wanted[i] = bound[i].keys[slots[bound[i].slot]];
    return this.numbering.find(wanted);
  }

  /** The index in `events` of the group's first event at or after a position, or the group's end. */
  seek(group: number, position: number): number {
    const { events, offsets, cursors } = this;
    const start = offsets[group];
    const end = offsets[group + 1];
    let index = start;
    if (end - start <= SMALL_GROUP) {
      while (index < end && events[index] < position) index++;
      return index;
    }
    this.sought = position;
    index = gallop(start, end, start + cursors[group], this.reached);
    cursors[group] = index - start;
    return index;
  }

  private readonly reached = (index: number): boolean => this.events[index] >= this.sought;
}
