import type { Excerpt } from '@tensekit/kernel';
import type { Breach } from '@tensekit/models';
import { aggregatesOf, make, subformulas, type Bound, type Formula, type Rational } from '@tensekit/syntax';
import type { Core } from '../core';
import type { Batch } from '../engine';
import type { Grid, Tick, Timing, Window } from '../timing';
import { Gathered } from './gathered';
import type { Rows, Shape } from './shape';

/** The latest rows are kept while they take no more room than so many rows of large batches. */
const KEPT_ROWS = 131_072;
/** A batch takes at least the room of so many rows, and a copied row that of so many. */
const [BATCH_ROOM, COPY_ROOM] = [2048, 16];
/** Replays are paid for in rows: so many are granted at the start and with each batch, and one for so many rows read. */
const [FIRST_CREDIT, BATCH_CREDIT, ROWS_PER_CREDIT] = [32_768, 128, 64];
const MAX_CREDIT = 4 * KEPT_ROWS;
/** What a replay costs besides its rows. */
const OVERHEAD = 32;
const STEPS_PER_ROW = 256;
const MIN_STEPS = 1_000_000;

const PAST_STEPS = new Set(['Y', 'Z']);
const PAST_SEARCHES = new Set(['O', 'H', 'S', 'T']);

interface Kept extends Omit<Batch, 'word'> {
  readonly rows: Rows;
  readonly grid: Grid;
  readonly room: number;
}

/** A failure that is to be replayed. */
export interface Failure {
  readonly index: number;
  readonly caseNumber: number;
  /** The last row that it took to be certain. */
  readonly last: number;
  /** The index of its case's first row. */
  readonly first: number;
  /** In dense time, when the demand fails. */
  readonly instant?: Rational;
}

/** The rows of one case that are at hand. */
interface Strand {
  readonly length: number;
  indexAt(place: number): number;
}

/** The first place at which a test holds that, once it does, holds at all later ones. */
function firstWhere(length: number, holds: (place: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Keeps the latest rows, and cuts out of them the words on which the semantics can replay a violation. */
export class Recent {
  private readonly batches: Kept[] = [];
  private room = 0;
  private credit = FIRST_CREDIT;
  private anyReplayed = false;
  /** How far back each subformula looks by itself, parents before operands. */
  private readonly reaches: readonly (readonly [Formula, readonly Window[]])[];

  /** With `unlimited`, whatever is at hand is replayed. In `dense` time, the row before an instant has a say in it. */
  constructor(
    private readonly formula: Formula,
    private readonly settings: { readonly unlimited: boolean; readonly dense: boolean },
    private readonly shape: Shape,
    private readonly timing: Timing,
    core: Core,
  ) {
    const boundsOf = (node: Formula): (Bound | undefined)[] =>
      PAST_SEARCHES.has(node.op) ? [node.bound] : aggregatesOf(node.test).map(({ bound }) => bound);
    this.reaches = subformulas(formula)
      .reverse()
      .map((node) => [node, boundsOf(node).map((bound) => timing.windowOf(bound && core.plainBound(bound)))]);
  }

  add({ word, ...batch }: Batch): void {
    const { batches } = this;
    const rows = this.shape.compact(word);
    const room = rows === word ? Math.max(word.length, BATCH_ROOM) : COPY_ROOM * word.length;
    batches.push({ ...batch, rows, grid: this.timing.grid, room });
    for (this.room += room; batches.length > 2 && this.room > KEPT_ROWS;) this.room -= (batches.shift() as Kept).room;
    this.credit = Math.min(MAX_CREDIT, this.credit + BATCH_CREDIT + word.length / ROWS_PER_CREDIT);
  }

  /** Nothing if some row that decides it is gone, or if replays have had their share. The first is always worth it. */
  excerptOf(failure: Failure, hasCases: boolean): Excerpt | undefined {
    const { formula, batches, settings } = this;
    const isFree = settings.unlimited || !this.anyReplayed;
    if (!batches.length || failure.index < batches[0].base || (this.credit < OVERHEAD && !isFree)) return undefined;
    const strand = this.strandOf(failure, hasCases);
    const place = firstWhere(strand.length, (at) => strand.indexAt(at) >= failure.index);
    const reach = formula.op === 'G' ? this.earliest(strand, place) : -1;
    if (reach < 0 && strand.indexAt(0) !== failure.first) return undefined;
    const start = Math.max(0, reach);
    const cost = OVERHEAD + strand.length - start;
    if (!isFree && cost > this.credit) return undefined;
    if (!isFree) this.credit -= cost;
    this.anyReplayed = true;
    const whole = strand.indexAt(start) === failure.first;
    const evidence: Breach = { kind: 'breach', ...(formula.op === 'G' && { event: place - start }) };
    return {
      model: this.wordOf(strand, start),
      formula: whole ? formula : make('G', formula.args),
      evidence: { ...evidence, ...(failure.instant && { instant: failure.instant }) },
      steps: Math.max(isFree ? 30 * MIN_STEPS : MIN_STEPS, STEPS_PER_ROW * cost),
    };
  }

  private strandOf({ caseNumber, last }: Failure, hasCases: boolean): Strand {
    const [{ base: oldest }] = this.batches;
    if (!hasCases) return { length: last + 1 - oldest, indexAt: (place) => oldest + place };
    const indexes: number[] = [];
    for (const { base, cases, length } of this.batches) {
      const end = Math.min(length, last + 1 - base);
      for (
        let event = cases.indexOf(caseNumber);
        event >= 0 && event < end;
        event = cases.indexOf(caseNumber, event + 1)
      )
        indexes.push(base + event);
    }
    this.credit -= (last - oldest) / 256;
    return { length: indexes.length, indexAt: (place) => indexes[place] };
  }

  /** The first place that the demand at this one may look at; negative if that is before the strand. */
  private earliest(strand: Strand, place: number): number {
    const tickAt = (at: number): Tick => this.tickOf(strand.indexAt(at));
    const before = (from: number, last: Tick): number =>
      from < 0 ? from : firstWhere(from, (at) => tickAt(from) - tickAt(at) <= last) - 1;
    // In dense time, rows of one time are one instant.
    const settled = (from: number): number => (this.settings.dense ? before(from, 0) : from);
    const starts = new Map<Formula, number>();
    let oldest = settled(place);
    for (const [node, windows] of this.reaches) {
      let from = starts.get(node) ?? place;
      for (const { last } of windows) from = before(from, last);
      if (PAST_STEPS.has(node.op)) from--;
      for (const arg of node.args) starts.set(arg, Math.min(from, starts.get(arg) ?? place));
      oldest = Math.min(oldest, settled(from));
    }
    return oldest;
  }

  private batchOf(index: number): Kept {
    return this.batches[firstWhere(this.batches.length, (at) => this.batches[at].base > index) - 1];
  }

  private tickOf(index: number, { ticks, base, grid }: Kept = this.batchOf(index)): Tick {
    return grid === this.timing.grid ? ticks[index - base] : this.timing.tickOf({ tick: ticks[index - base], grid });
  }

  private wordOf(strand: Strand, start: number): Gathered {
    const [sources, events, ticks]: [Rows[], number[], Tick[]] = [[], [], []];
    let batch = this.batchOf(strand.indexAt(start));
    for (let place = start; place < strand.length; place++) {
      const index = strand.indexAt(place);
      if (index >= batch.base + batch.length) batch = this.batchOf(index);
      sources.push(batch.rows);
      events.push(index - batch.base);
      ticks.push(this.tickOf(index, batch));
    }
    return new Gathered(this.shape, { sources, events }, this.timing.timesOf(ticks));
  }
}
