import type { Tick } from '../timing';
import { enlarged, Keys } from './keys';

/** No obligation has this number. */
export const NONE = 0;
/** So many keys may pile up, beyond twice the open obligations, before those of settled ones are dropped. */
const SLACK = 1024;

/** The rows that wait for an answer, in typed arrays. Each is in two lists by age: that of its case, and that of its key. */
export class Obligations {
  keys = new Keys();
  count = 0;
  since: Tick[] = [0];
  indexes = new Float64Array(64);
  keyOf = new Int32Array(64);
  oldestOfCase = new Int32Array(1);
  oldestOfKey = new Int32Array(64);
  /** The next of the same case; for one that is free, the next free one. */
  younger = new Int32Array(64);
  private older = new Int32Array(64);
  private youngerOfKey = new Int32Array(64);
  private newestOfCase = new Int32Array(1);
  private newestOfKey = new Int32Array(64);
  private free = NONE;
  private spareKeys = new Keys();

  add(index: number, tick: Tick, caseNumber: number, key: number): void {
    if (caseNumber >= this.oldestOfCase.length) {
      this.oldestOfCase = enlarged(this.oldestOfCase, 2 * caseNumber);
      this.newestOfCase = enlarged(this.newestOfCase, 2 * caseNumber);
    }
    const added = this.free === NONE ? this.fresh() : this.free;
    const newest = this.newestOfCase[caseNumber];
    this.free = this.younger[added];
    this.count++;
    this.since[added] = tick;
    this.indexes[added] = index;
    this.keyOf[added] = key;
    this.older[added] = newest;
    this.younger[added] = this.youngerOfKey[added] = NONE;
    this.newestOfCase[caseNumber] = added;
    if (newest === NONE) this.oldestOfCase[caseNumber] = added;
    else this.younger[newest] = added;
    if (key >= this.oldestOfKey.length) {
      this.oldestOfKey = enlarged(this.oldestOfKey, 2 * key);
      this.newestOfKey = enlarged(this.newestOfKey, 2 * key);
    }
    if (this.oldestOfKey[key] === NONE) this.oldestOfKey[key] = added;
    else this.youngerOfKey[this.newestOfKey[key]] = added;
    this.newestOfKey[key] = added;
  }

  /** Removes one that is the oldest of its key, and gives its row's index. */
  remove(removed: number, caseNumber: number): number {
    const older = this.older[removed];
    const younger = this.younger[removed];
    const key = this.keyOf[removed];
    if (older === NONE) this.oldestOfCase[caseNumber] = younger;
    else this.younger[older] = younger;
    if (younger === NONE) this.newestOfCase[caseNumber] = older;
    else this.older[younger] = older;
    this.oldestOfKey[key] = this.youngerOfKey[removed];
    this.younger[removed] = this.free;
    this.free = removed;
    this.count--;
    return this.indexes[removed];
  }

  /** Each with its case, the oldest of a case first. */
  *all(): Iterable<readonly [obligation: number, caseNumber: number]> {
    for (const [caseNumber, oldest] of this.oldestOfCase.entries())
      for (let one = oldest; one !== NONE; one = this.younger[one]) yield [one, caseNumber];
  }

  /** Forgets the keys that nothing waits for, if they are many. The others get new numbers. */
  tidy(): void {
    const { keys, spareKeys, oldestOfKey, newestOfKey } = this;
    if (keys.size < SLACK + 2 * this.count) return;
    spareKeys.clear();
    for (let key = 0; key < keys.size; key++) {
      if (oldestOfKey[key] === NONE) continue;
      const kept = spareKeys.adopt(keys, key);
      oldestOfKey[kept] = oldestOfKey[key];
      newestOfKey[kept] = newestOfKey[key];
      for (let one = oldestOfKey[kept]; one !== NONE; one = this.youngerOfKey[one]) this.keyOf[one] = kept;
    }
    oldestOfKey.fill(NONE, spareKeys.size, keys.size);
    [this.keys, this.spareKeys] = [spareKeys, keys];
  }

  private fresh(): number {
    const added = this.since.push(0) - 1;
    if (added < this.indexes.length) return added;
    this.indexes = enlarged(this.indexes, 2 * added);
    this.keyOf = enlarged(this.keyOf, 2 * added);
    this.younger = enlarged(this.younger, 2 * added);
    this.older = enlarged(this.older, 2 * added);
    this.youngerOfKey = enlarged(this.youngerOfKey, 2 * added);
    return added;
  }
}
