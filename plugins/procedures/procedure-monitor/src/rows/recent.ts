import type { Excerpt } from '@tensekit/kernel';
import type { Breach } from '@tensekit/models';
import { make, type Formula, type Rational } from '@tensekit/syntax';
import type { Core } from '../core';
import type { Batch } from '../engine';
import type { Grid, Tick, Timing } from '../timing';
import { Gathered } from './gathered';
import { firstWhere, Outlook } from './outlook';
import type { Rows, Shape } from './shape';

/** The latest rows are kept while they take no more room than so many rows of large batches. */
const KEPT_ROWS = 131_072;
/** A batch takes at least the room of so many rows, and a copied row that of so many. */
const [BATCH_ROOM, COPY_ROOM] = [2048, 16];
/** Replays are paid for in rows: so many are granted at the start and with each small batch, and one for so many rows read. */
const [FIRST_CREDIT, BATCH_CREDIT, ROWS_PER_CREDIT] = [16_384, 256, 256];
const MAX_CREDIT = 4 * KEPT_ROWS;
/** What a replay costs besides its rows. */
const OVERHEAD = 32;
const STEPS_PER_ROW = 256;
const MIN_STEPS = 1_000_000;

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

/** Keeps the latest rows, and cuts out of them the words on which the semantics can replay a violation. */
export class Recent {
  private readonly batches: Kept[] = [];
  private room = 0;
  private credit = FIRST_CREDIT;
  private anyReplayed = false;
  private readonly outlook: Outlook;

  /** With `unlimited`, whatever is at hand is replayed. In `dense` time, the row before an instant has a say in it. */
  constructor(
    private readonly formula: Formula,
    private readonly settings: { readonly unlimited: boolean; readonly dense: boolean },
    private readonly shape: Shape,
    private readonly timing: Timing,
    core: Core,
  ) {
    this.outlook = new Outlook(formula, 'past', core, timing);
  }

  add({ word, ...batch }: Batch): void {
    const { batches } = this;
    const rows = this.shape.compact(word);
    const room = rows === word ? Math.max(word.length, BATCH_ROOM) : COPY_ROOM * word.length;
    batches.push({ ...batch, rows, grid: this.timing.grid, room });
    for (this.room += room; batches.length > 2 && this.room > KEPT_ROWS;) this.room -= (batches.shift() as Kept).room;
    this.credit = Math.min(MAX_CREDIT, this.credit + (rows === word ? word.length / ROWS_PER_CREDIT : BATCH_CREDIT));
  }

  /** Nothing if some row that decides it is gone, or if replays have had their share. The first is always worth it. */
  excerptOf(failure: Failure, hasCases: boolean): Excerpt | undefined {
    const { formula, batches, settings } = this;
    const isFree = settings.unlimited || !this.anyReplayed;
    if (!batches.length || failure.index < batches[0].base || (this.credit < OVERHEAD && !isFree)) return undefined;
    const strand = this.strandOf(failure, hasCases);
    const place = firstWhere(strand.length, (at) => strand.indexAt(at) >= failure.index);
    const distance = (from: number, to: number): Tick =>
      this.tickOf(strand.indexAt(from)) - this.tickOf(strand.indexAt(to));
    const reach = formula.op === 'G' ? this.outlook.farthest(place, distance, settings.dense) : -1;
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
      evidence: { ...evidence, ...(formula.op === 'G' && failure.instant && { instant: failure.instant }) },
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
