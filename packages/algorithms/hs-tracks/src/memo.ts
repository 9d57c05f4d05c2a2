import { Stop } from '@tensekit/kernel';

/** A `Map` throws at 2^24 entries. */
const CAPACITY = 16_000_000;

/** A map that ends the run in `unknown`, rather than crash, when it is full. */
export class Memo<K, V> extends Map<K, V> {
  override set(key: K, value: V): this {
    if (this.size >= CAPACITY) throw new Stop('too many classes of tracks to tell apart; try --procedure hs-automata');
    return super.set(key, value);
  }

  /** The value at `key`, computed at the first request. */
  obtain(key: K, compute: () => V): V {
    const known = this.get(key);
    if (known !== undefined) return known;
    const value = compute();
    this.set(key, value);
    return value;
  }
}
