import type { Run } from '@tensekit/kernel';
import { grown } from '@tensekit/models';

/** Numbers the valuations of some bits in the order in which they are met. Bit `k` is `values[k + 1]`. */
export class States {
  count = 0;
  private readonly words: number;
  private packed: Int32Array = new Int32Array(0);
  /** One more than a state's number, or 0. */
  private slots = new Int32Array(64);

  constructor(private readonly width: number) {
    this.words = Math.ceil(width / 32);
  }

  numberOf(values: Uint8Array, run: Run): number {
    const { words, count } = this;
    if ((count + 1) * words > this.packed.length) this.packed = grown(this.packed, (count + 1) * words, run);
    const { packed } = this;
    packed.fill(0, count * words, (count + 1) * words);
    for (let bit = 0; bit < this.width; bit++) packed[count * words + (bit >> 5)] |= values[bit + 1] << (bit & 31);
    const slot = this.slotOf(count);
    if (this.slots[slot]) return this.slots[slot] - 1;
    this.slots[slot] = ++this.count;
    if (2 * this.count > this.slots.length) this.enlarge(run);
    return count;
  }

  unpack(state: number, values: Uint8Array): void {
    for (let bit = 0; bit < this.width; bit++)
      values[bit + 1] = (this.packed[state * this.words + (bit >> 5)] >> (bit & 31)) & 1;
  }

  /** Where the table has a state with these bits, or else the free place for it. */
  private slotOf(state: number): number {
    const { packed, slots, words } = this;
    let hash = 0;
    for (let i = 0; i < words; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ packed[state * words + i], 0x9e3779b1);
    for (let slot = hash >>> Math.clz32(slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const other = slots[slot] - 1;
      if (other < 0) return slot;
      let same = 0;
      while (same < words && packed[other * words + same] === packed[state * words + same]) same++;
      if (same === words) return slot;
    }
  }

  private enlarge(run: Run): void {
    run.reserve(2 * this.slots.byteLength);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let state = 0; state < this.count; state++) this.slots[this.slotOf(state)] = state + 1;
  }
}
