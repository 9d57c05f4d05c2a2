import type { Run } from '@tensekit/kernel';
import { grown } from '@tensekit/models';

const MAX_TABLES = 64;
const MAX_TABLE_CELLS = 2 ** 25;

/**
 * Numbers pairs of a state and a tag in the order in which they come. There are often few tags, so the first get
 * a table each, which keeps neighbouring states close in memory. The rest share a hash table.
 */
export class Pairs {
  count = 0;
  /** Both are indexed by a pair's number, and may be replaced by `add`. */
  states: Int32Array;
  tags: Int32Array;
  /** Cells and slots hold one more than a pair's number, so that 0 is free. */
  private readonly tables: (Int32Array | undefined)[] = [];
  private tablesLeft: number;
  private slots: Int32Array = new Int32Array(16);
  private hashed = 0;

  constructor(
    private readonly stateCount: number,
    private readonly run: Run,
    expected = 0,
  ) {
    this.states = new Int32Array(expected + 16);
    this.tags = new Int32Array(expected + 16);
    this.tablesLeft = Math.min(MAX_TABLES, Math.ceil(MAX_TABLE_CELLS / stateCount));
  }

  /** The pair's number, or -1 if it has none. */
  find(state: number, tag: number): number {
    const table = tag < this.tables.length ? this.tables[tag] : undefined;
    return (table ? table[state] : this.slots[this.slotOf(state, tag)]) - 1;
  }

  /** The pair's number, a new one if need be. */
  add(state: number, tag: number): number {
    const known = this.find(state, tag);
    return known < 0 ? this.append(state, tag) : known;
  }

  private append(state: number, tag: number): number {
    if (this.count === this.states.length) {
      this.states = grown(this.states, 0, this.run);
      this.tags = grown(this.tags, 0, this.run);
    }
    const number = this.count++;
    this.states[number] = state;
    this.tags[number] = tag;
    const table = this.tables[tag] ?? this.openTable(tag);
    if (table) table[state] = number + 1;
    else this.hash(number);
    return number;
  }

  private openTable(tag: number): Int32Array | undefined {
    if (!this.tablesLeft) return undefined;
    this.tablesLeft--;
    this.run.reserve(this.stateCount * 4);
    while (this.tables.length < tag) this.tables.push(undefined);
    return (this.tables[tag] = new Int32Array(this.stateCount));
  }

  private hash(number: number): void {
    this.slots[this.slotOf(this.states[number], this.tags[number])] = number + 1;
    if (++this.hashed * 2 <= this.slots.length) return;
    const old = this.slots;
    this.run.reserve(old.length * 8);
    this.slots = new Int32Array(old.length * 2);
    for (const entry of old) if (entry) this.slots[this.slotOf(this.states[entry - 1], this.tags[entry - 1])] = entry;
  }

  private slotOf(state: number, tag: number): number {
    const { slots, states, tags } = this;
    const mask = slots.length - 1;
    const mixed = Math.imul(state, 0x9e3779b1) ^ Math.imul(tag, 0x85ebca6b);
    let slot = (mixed ^ (mixed >>> 15)) & mask;
    while (slots[slot] && (states[slots[slot] - 1] !== state || tags[slots[slot] - 1] !== tag))
      slot = (slot + 1) & mask;
    return slot;
  }
}
