import type { Run } from '@tensekit/kernel';
import { enlarged } from './arrays';

/** A clause is an index into the store: there lie its size, its tag, and its literals. The first two are watched. */
export const HEADER = 2;
export const NO_CLAUSE = 0;
/** Where a clause of two literals, which lives only in the watch lists, is written out when it is in conflict. */
export const SPARE_PAIR = 1;
export const FIRST_CLAUSE = SPARE_PAIR + HEADER + 2;

/** Tags. A learnt clause has twice its glue (how many levels it spans), plus 1 if it has lately been of use. */
export const PERMANENT = 0;
export const DELETED = -2;

/** Learnt clauses of this glue or less are kept for good. */
const CORE_GLUE = 2;
const MAX_GLUE = 63;

export const learntTag = (glue: number): number => (glue <= CORE_GLUE ? PERMANENT : 2 * Math.min(glue, MAX_GLUE) + 1);

export class Clauses {
  store: Int32Array = new Int32Array(256);
  end: number = FIRST_CLAUSE;
  /** How much of the store is deleted clauses. */
  waste = 0;

  constructor(private readonly run: Run) {
    this.store[SPARE_PAIR] = 2;
  }

  add(literals: Int32Array, size: number, tag: number): number {
    const clause = this.end;
    this.end += HEADER + size;
    if (this.end > this.store.length) this.store = enlarged(this.store, 2 * this.end, this.run);
    const { store } = this;
    store[clause] = size;
    store[clause + 1] = tag;
    for (let i = 0; i < size; i++) store[clause + HEADER + i] = literals[i];
    return clause;
  }

  delete(clause: number): void {
    const length = HEADER + this.store[clause];
    this.store[clause + 1] = DELETED;
    if (clause + length === this.end) this.end = clause;
    else this.waste += length;
  }

  /** Deletes about half of the learnt clauses: those of high glue that have not been of use. Returns how many stay. */
  forget(): number {
    const { store, end } = this;
    const rank = (tag: number): number => (tag >> 1) + (tag & 1 ? 0 : MAX_GLUE);
    const counts = new Int32Array(2 * MAX_GLUE + 1);
    let total = 0;
    for (let clause = FIRST_CLAUSE; clause < end; clause += HEADER + store[clause]) {
      if (store[clause + 1] <= PERMANENT) continue;
      counts[rank(store[clause + 1])]++;
      total++;
    }
    let worstKept = counts.length - 1;
    let surplus = total >> 1;
    for (; worstKept > 0 && counts[worstKept] <= surplus; worstKept--) surplus -= counts[worstKept];
    for (let clause = FIRST_CLAUSE; clause < end; clause += HEADER + store[clause]) {
      const tag = store[clause + 1];
      if (tag <= PERMANENT) continue;
      const goes = rank(tag) > worstKept || (rank(tag) === worstKept && surplus-- > 0);
      store[clause + 1] = goes ? DELETED : tag & ~1;
    }
    return total - (total >> 1);
  }
}
