import type { Run } from '@tensekit/kernel';
import { grown } from '@tensekit/models';
import { recordOf } from './fields';
import { equal, hashOf, identical, orderedHashOf } from './values';

/** Each state is an object on the heap, so fewer fit than of packed ones. */
const DEFAULT_MAX_STATES = 5_000_000;

/** The fields in which order tells states apart, or `all`, which also takes in the order of the fields themselves. */
export type Ordered = readonly string[] | 'all';

/** Hears of the states that get the number of an earlier one. */
export interface Twins<S> {
  /** Whether it wants to hear even of those that are identical to the earlier one. */
  readonly wantsCopies: boolean;
  add(number: number, state: S, key: unknown, isCopy: boolean): void;
}

/** Numbers the states, by the structure of their keys. */
export class StateStore<S> {
  readonly states: S[] = [];
  /** The same array as `states` where states are their own keys. */
  readonly keys: unknown[];
  private hashes: Int32Array = new Int32Array(128);
  private parents: Int32Array = new Int32Array(128);
  /** Open addressing. Each slot is a hash and then a state's number plus one, so that a probe touches no state. */
  private slots = new Int32Array(2 * 256);

  constructor(
    private readonly keyOf: ((state: S) => unknown) | undefined,
    readonly ordered: Ordered,
    private readonly twins: Twins<S>,
  ) {
    this.keys = keyOf ? [] : this.states;
  }

  numberOf(state: S, parent: number, run: Run): number {
    const key = this.keyOf ? this.keyOf(state) : state;
    const hash = this.hashOf(key);
    const { slots, twins } = this;
    const mask = slots.length - 1;
    let slot = this.homeOf(hash);
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const known = slots[slot + 1] - 1;
      const isCopy = identical(this.keys[known], key);
      if (!isCopy && !this.areTwins(this.keys[known], key)) continue;
      if (!isCopy || twins.wantsCopies) twins.add(known, state, key, isCopy);
      return known;
    }
    const number = this.states.length;
    run.countStates(number + 1, DEFAULT_MAX_STATES);
    if (number === this.hashes.length)
      [this.hashes, this.parents] = [grown(this.hashes, number + 1, run), grown(this.parents, number + 1, run)];
    this.states.push(state);
    if (this.keyOf) this.keys.push(key);
    this.hashes[number] = slots[slot] = hash;
    this.parents[number] = parent;
    slots[slot + 1] = number + 1;
    if (number * 4 > slots.length) this.rehash();
    return number;
  }

  /** Whether a state still has the value that it was numbered by. */
  isUnchanged(number: number): boolean {
    const state = this.states[number];
    return this.hashOf(this.keyOf ? this.keyOf(state) : state) === this.hashes[number];
  }

  /** The states by which this one was first reached, from an initial one. */
  trailTo(number: number): number[] {
    const trail: number[] = [];
    for (let state = number; state >= 0; state = this.parents[state]) trail.push(state);
    return trail.reverse();
  }

  private hashOf(key: unknown): number {
    const { ordered } = this;
    const hash = hashOf(key);
    if (ordered === 'all') return orderedHashOf(key);
    return ordered.length ? hash ^ orderedHashOf(ordered.map((field) => recordOf(key)[field])) : hash;
  }

  private areTwins(a: unknown, b: unknown): boolean {
    const { ordered } = this;
    if (ordered === 'all' || !equal(a, b)) return false;
    return ordered.every((field) => identical(recordOf(a)[field], recordOf(b)[field]));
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
