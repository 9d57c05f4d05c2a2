import type { Run } from '@tensekit/kernel';
import { grown } from '@tensekit/models';
import { BATCH_SIZE } from '../compile/search';

const FIRST_BITS = 10;

// A vector has two words or more. Most have just two, and handling those outside the loops saves a third of the time.
function hashOf(vectors: Int32Array, at: number, words: number): number {
  let hash = Math.imul(vectors[at], 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ vectors[at + 1], 0x85ebca6b);
  for (let i = 2; i < words; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ vectors[at + i], 0x85ebca6b);
  return Math.imul(hash ^ (hash >>> 13), 0x9e3779b1);
}

function haveSameTail(a: Int32Array, inA: number, b: Int32Array, inB: number, words: number): boolean {
  for (let i = 2; i < words; i++) if (a[inA + i] !== b[inB + i]) return false;
  return true;
}

/**
 * Numbers packed vectors in the order in which they are first seen, by open addressing. A slot holds a number plus
 * one in its low bits, and in the rest the hash's bits that did not pick the slot, so that few probes read a vector.
 */
export class VectorTable {
  size = 0;
  private vectors: Int32Array;
  private slots = new Int32Array(1 << FIRST_BITS);
  private bits = FIRST_BITS;
  private readonly hashes = new Int32Array(BATCH_SIZE);
  private readonly probes = new Int32Array(BATCH_SIZE);

  constructor(private readonly words: number) {
    this.vectors = new Int32Array(words * BATCH_SIZE);
  }

  /** Copies the vector with this number. */
  load(number: number, into: Int32Array): void {
    const { vectors, words } = this;
    const at = number * words;
    into[0] = vectors[at];
    into[1] = vectors[at + 1];
    for (let i = 2; i < words; i++) into[i] = vectors[at + i];
  }

  /** Makes room for so many more vectors. If the budget forbids it, the table stays as it was. */
  reserve(count: number, run: Run): void {
    const needed = this.size + count;
    if (needed * this.words > this.vectors.length) this.vectors = grown(this.vectors, needed * this.words, run);
    if (needed > this.slots.length * 0.6) this.rehash(this.bits + (this.bits < 22 ? 2 : 1), run);
  }

  /** Writes the numbers of `count` vectors, which start at `first` and lie `stride` apart, to `into` from `to` on. */
  numberAll(batch: Int32Array, first: number, stride: number, count: number, into: Int32Array, to: number): void {
    const { slots, vectors, words, bits, hashes, probes } = this;
    const last = slots.length - 1;
    // Touching all the slots first lets the processor wait for their cache misses at once.
    for (let k = 0; k < count; k++) {
      const hash = hashOf(batch, first + k * stride, words);
      hashes[k] = hash;
      probes[k] = slots[hash >>> (32 - bits)];
    }
    for (let k = 0, at = first; k < count; k++, at += stride) {
      const low = batch[at];
      const high = batch[at + 1];
      const tag = hashes[k] << bits;
      for (let index = hashes[k] >>> (32 - bits); ; index = (index + 1) & last) {
        const slot = slots[index];
        if (slot === 0) {
          const number = this.size++;
          vectors[number * words] = low;
          vectors[number * words + 1] = high;
          for (let i = 2; i < words; i++) vectors[number * words + i] = batch[at + i];
          slots[index] = tag | (number + 1);
          into[to + k] = number;
          break;
        }
        if ((slot & ~last) !== tag) continue;
        const number = (slot & last) - 1;
        const own = number * words;
        if (vectors[own] !== low || vectors[own + 1] !== high) continue;
        if (words > 2 && !haveSameTail(vectors, own, batch, at, words)) continue;
        into[to + k] = number;
        break;
      }
    }
  }

  /** The number of one vector. */
  numberOf(vector: Int32Array, run: Run): number {
    const number = new Int32Array(1);
    this.reserve(1, run);
    this.numberAll(vector, 0, 0, 1, number, 0);
    return number[0];
  }

  private rehash(bits: number, run: Run): void {
    run.reserve(4 * 2 ** bits);
    const { vectors, words, size } = this;
    const slots = new Int32Array(2 ** bits);
    const last = slots.length - 1;
    for (let number = 0; number < size; number++) {
      const hash = hashOf(vectors, number * words, words);
      let index = hash >>> (32 - bits);
      while (slots[index] !== 0) index = (index + 1) & last;
      slots[index] = (hash << bits) | (number + 1);
    }
    this.slots = slots;
    this.bits = bits;
  }
}
