import type { Violation } from '@tensekit/kernel';
import { bindingsAt } from '@tensekit/models';
import { subformulas, type Formula } from '@tensekit/syntax';
import type { Batch } from './engine';

/** A batch costs about as much as so many rows, however few it has. */
const BATCH_OVERHEAD = 4096;
/** So many rows may pile up before those that are settled are let go. */
const SLACK = 16_000;
/** A row that is kept apart takes about so many times its room in a batch. */
const NOTE_COST = 16;

/** Keeps enough of the stream to describe each row that is still open. Describing is slow, so it is put off. */
export class Archive {
  private batches: Batch[] = [];
  private notes = new Map<number, Violation>();
  private credit = SLACK;
  private readonly binds: boolean;

  constructor(private readonly demand: Formula) {
    this.binds = subformulas(demand).some(({ op }) => op === 'let');
  }

  add(batch: Batch): void {
    this.batches.push(batch);
    this.credit -= Math.max(batch.length, BATCH_OVERHEAD);
  }

  get overdue(): boolean {
    return this.credit < 0;
  }

  describe(index: number): Violation {
    const note = this.notes.get(index);
    if (note) return note;
    const { word, base } = this.batchOf(index);
    const described = word.describe(index - base);
    const bindings = this.binds && bindingsAt(word, this.demand, index - base);
    return bindings ? { ...described, bindings } : described;
  }

  /** The descriptions of the open rows. They are kept, as the next checkpoint will want most of them again. */
  save(open: Iterable<number>): [number, Violation][] {
    const described = Array.from(open, (index): [number, Violation] => [index, this.describe(index)]);
    this.notes = new Map(described);
    return described;
  }

  restore(open: Iterable<readonly [number, Violation]>): void {
    this.notes = new Map(open);
  }

  /** Forgets all rows but the open ones. `effort` is what it took to list those. */
  retain(open: Iterable<number>, effort: number): void {
    const notes = new Map<number, Violation>();
    const members = new Map<Batch, number[]>();
    let count = 0;
    for (const index of open) {
      count++;
      const note = this.notes.get(index);
      if (note) notes.set(index, note);
      else {
        const batch = this.batchOf(index);
        if (!members.get(batch)?.push(index)) members.set(batch, [index]);
      }
    }
    for (const [batch, indexes] of members) {
      if (batch === this.batches.at(-1) || indexes.length * NOTE_COST > Math.max(batch.length, BATCH_OVERHEAD))
        continue;
      for (const index of indexes) notes.set(index, this.describe(index));
      members.delete(batch);
    }
    this.notes = notes;
    this.batches = this.batches.filter((batch) => members.has(batch));
    this.credit = SLACK + 2 * count + effort;
  }

  private batchOf(index: number): Batch {
    const { batches } = this;
    let [low, high] = [0, batches.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (batches[middle].base <= index) low = middle;
      else high = middle - 1;
    }
    return batches[low];
  }
}
