import type { Run } from '@tensekit/kernel';
import { enlarged } from './arrays';

/**
 * For each literal, the clauses to visit when it becomes false. All lists lie in one pool. An entry is two numbers:
 * another literal of the clause, whose truth saves the visit, and the clause.
 */
export class Watches {
  pool: Int32Array = new Int32Array(256);
  /** Three numbers for each literal: where its list starts, ends, and must end. */
  bounds: Int32Array = new Int32Array(0);
  private used = 0;

  constructor(private readonly run: Run) {}

  makeRoom(literals: number): void {
    this.bounds = enlarged(this.bounds, 3 * literals, this.run);
  }

  /** May replace `pool`, but moves no other list within it. */
  add(literal: number, blocker: number, clause: number): void {
    const { bounds } = this;
    const at = 3 * literal;
    if (bounds[at + 1] === bounds[at + 2]) this.move(at);
    const end = bounds[at + 1];
    this.pool[end] = blocker;
    this.pool[end + 1] = clause;
    bounds[at + 1] = end + 2;
  }

  remove(literal: number, clause: number): void {
    const { pool, bounds } = this;
    const last = (bounds[3 * literal + 1] -= 2);
    let at = last;
    while (pool[at + 1] !== clause) at -= 2;
    pool[at] = pool[last];
    pool[at + 1] = pool[last + 1];
  }

  /** Keeps only the entries that pass, and closes the gaps that moved lists have left. */
  retain(literals: number, passes: (literal: number, blocker: number, clause: number) => boolean): void {
    const { pool: old, bounds } = this;
    this.run.reserve(old.byteLength);
    const pool = new Int32Array(old.length);
    let used = 0;
    for (let literal = 0, at = 0; literal < literals; literal++, at += 3) {
      const start = bounds[at];
      const end = bounds[at + 1];
      let kept = used;
      for (let i = start; i < end; i += 2) {
        if (!passes(literal, old[i], old[i + 1])) continue;
        pool[kept++] = old[i];
        pool[kept++] = old[i + 1];
      }
      const room = Math.min(bounds[at + 2] - start, end - start + 4);
      bounds[at] = used;
      bounds[at + 1] = kept;
      bounds[at + 2] = used += room;
    }
    this.pool = pool;
    this.used = used;
  }

  private move(at: number): void {
    const { bounds, used } = this;
    const start = bounds[at];
    const length = bounds[at + 1] - start;
    const room = Math.max(8, 2 * length);
    if (used + room > this.pool.length) this.pool = enlarged(this.pool, 2 * (used + room), this.run);
    const { pool } = this;
    for (let i = 0; i < length; i++) pool[used + i] = pool[start + i];
    bounds[at] = used;
    bounds[at + 1] = used + length;
    bounds[at + 2] = this.used = used + room;
  }
}
