import type { Run } from '@tensekit/kernel';
import { grown } from '@tensekit/models';
import { equal, hashOf } from './values';

/** Each state is an object on the heap, so fewer fit than of packed ones. */
const DEFAULT_MAX_STATES = 5_000_000;

/** Numbers the states, by the structure of their views. */
export class StateStore<S> {
  readonly states: S[] = [];
  /** The same array as `states` where states are their own views. */
  readonly views: unknown[];
  private hashes: Int32Array = new Int32Array(128);
  private parents: Int32Array = new Int32Array(128);
  /** Open addressing. Each slot is a hash and then a state's number plus one, so that a probe touches no state. */
  private slots = new Int32Array(2 * 256);

  constructor(private readonly view?: (state: S) => unknown) {
    this.views = view ? [] : this.states;
  }

  numberOf(state: S, parent: number, run: Run): number {
    const view = this.view ? this.view(state) : state;
    const hash = hashOf(view);
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = this.homeOf(hash);
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && equal(this.views[slots[slot + 1] - 1], view)) return slots[slot + 1] - 1;
    }
    const number = this.states.length;
    run.countStates(number + 1, DEFAULT_MAX_STATES);
    if (number === this.hashes.length)
      [this.hashes, this.parents] = [grown(this.hashes, number + 1, run), grown(this.parents, number + 1, run)];
    this.states.push(state);
    if (this.view) this.views.push(view);
    this.hashes[number] = slots[slot] = hash;
    this.parents[number] = parent;
    slots[slot + 1] = number + 1;
    if (number * 4 > slots.length) this.rehash();
    return number;
  }

  /** Whether a state still has the value that it was numbered by. */
  isUnchanged(number: number): boolean {
    return hashOf(this.views[number]) === this.hashes[number];
  }

  /** The states by which this one was first reached, from an initial one. */
  trailTo(number: number): number[] {
    const trail: number[] = [];
    for (let state = number; state >= 0; state = this.parents[state]) trail.push(state);
    return trail.reverse();
  }

  private homeOf(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1) >>> (Math.clz32(this.slots.length) + 2)) << 1;
  }

  private rehash(): void {
    const slots = (this.slots = new Int32Array(this.slots.length * 4));
    for (let number = 0; number < this.states.length; number++) {
      let slot = this.homeOf(this.hashes[number]);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = this.hashes[number];
      slots[slot + 1] = number + 1;
    }
  }
}
