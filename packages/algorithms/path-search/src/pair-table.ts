import type { Run } from '@tensekit/kernel';
import { grown } from '@tensekit/models';

/** Most automata have so few states that each can have an array over the model's; further ones share a hash table. */
const DENSE_LOCATIONS = 8;
const EMPTY = new Int32Array(0);

/** A number for each pair of a model's state and an automaton's location; 0 until it is set. */
export class PairTable {
  private readonly dense: Int32Array[] = Array.from({ length: DENSE_LOCATIONS }, () => EMPTY);
  /** Triples of state, location and value. A free slot has location 0, which is always dense. */
  private slots: Int32Array = new Int32Array(3 * 64);
  private mask = 63;
  private hashed = 0;

  constructor(private readonly run: Run) {}

  get(state: number, location: number): number {
    if (location >= DENSE_LOCATIONS) return this.slots[this.slotOf(state, location) + 2];
    const values = this.dense[location];
    return state < values.length ? values[state] : 0;
  }

  set(state: number, location: number, value: number): void {
    if (location < DENSE_LOCATIONS) {
      if (state >= this.dense[location].length)
        this.dense[location] = grown(this.dense[location], state + 64, this.run);
      this.dense[location][state] = value;
      return;
    }
    const slot = this.slotOf(state, location);
    const isNew = this.slots[slot + 1] === 0;
    this.slots[slot] = state;
    this.slots[slot + 1] = location;
    this.slots[slot + 2] = value;
    if (isNew && ++this.hashed * 3 > this.mask * 2) this.rehash();
  }

  private slotOf(state: number, location: number): number {
    const { slots, mask } = this;
    const hash = Math.imul(state + Math.imul(location, 0x7feb352d), 0x9e3779b1);
    for (let index = (hash ^ (hash >>> 15)) & mask; ; index = (index + 1) & mask) {
      const slot = 3 * index;
      if (slots[slot + 1] === 0 || (slots[slot] === state && slots[slot + 1] === location)) return slot;
    }
  }

  private rehash(): void {
    const old = this.slots;
    this.run.reserve(old.length * 8);
    this.slots = new Int32Array(old.length * 2);
    this.mask = this.mask * 2 + 1;
    this.hashed = 0;
    for (let slot = 0; slot < old.length; slot += 3)
      if (old[slot + 1] !== 0) this.set(old[slot], old[slot + 1], old[slot + 2]);
  }
}
