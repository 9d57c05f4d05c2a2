// The memory of the diagrams: nodes, the table that keeps them unique, and the cache of results. The layout follows
// Brace, Rudell and Bryant, "Efficient implementation of a BDD package".
import { Stop, type Run } from '@tensekit/kernel';

/**
 * A Boolean function: the offset of its node, plus 1 if it is complemented. So `f ^ 1` is its negation, 0 is false,
 * and equal functions are equal numbers.
 */
export type Bdd = number;

/**
 * A node is four numbers: its level, its low edge (never complemented), its high edge, and the next node of its chain.
 * The constants of hot code are enums, as the bundler inlines those and makes variables of all others.
 */
export enum Node {
  Low = 1,
  High = 2,
  Link = 3,
  Size = 4,
  /** The mask that gives an edge's node. */
  Offset = -4,
}

const FIRST_CAPACITY = 2 ** 11;
const MAX_CAPACITY = 2 ** 28;
/** The node, its bucket, its mark and its place in the queue. */
const BYTES_FOR_NODE = 25;
const BYTES_FOR_RESULT = 16;

export function hash(a: number, b: number, c: number): number {
  return Math.imul((Math.imul(a, 0x2545f491) + Math.imul(b, 0x1b873593) + c) | 0, -0x61c8864f);
}

/** Near the younger child, which was most likely just made: so buckets and chains are in the processor's cache. */
function bucketOf(level: number, low: Bdd, high: Bdd): number {
  return ((low > high ? low : high) >> 2) + (hash(low, high, level) >>> 22);
}

export class NodeTable {
  capacity = FIRST_CAPACITY;
  nodes = new Int32Array(FIRST_CAPACITY * Node.Size);
  /** The first free node, and how many there are. */
  freeList = 0;
  free = 0;
  /** Four numbers for each result: two operands, the operation, and what it gave. */
  cache = new Int32Array(FIRST_CAPACITY * 4);
  cacheShift = Math.clz32(FIRST_CAPACITY) + 1;
  /** What `gather` found. */
  queue = new Int32Array(FIRST_CAPACITY);
  private marks = new Uint8Array(FIRST_CAPACITY);
  private buckets = new Int32Array(FIRST_CAPACITY);
  private bucketMask = FIRST_CAPACITY - 1;

  constructor() {
    this.keepOnly(0);
  }

  /** The caller sees to it that a node is free. */
  make(level: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const flip = low & 1;
    low ^= flip;
    high ^= flip;
    const { nodes, buckets } = this;
    const bucket = bucketOf(level, low, high) & this.bucketMask;
    const first = buckets[bucket];
    for (let node = first; node !== 0; node = nodes[node + Node.Link]) {
      if (nodes[node + Node.Low] === low && nodes[node + Node.High] === high && nodes[node] === level)
        return node | flip;
    }
    const node = this.freeList;
    this.freeList = nodes[node + Node.Link];
    this.free--;
    nodes[node] = level;
    nodes[node + Node.Low] = low;
    nodes[node + Node.High] = high;
    nodes[node + Node.Link] = first;
    buckets[bucket] = node;
    return node | flip;
  }

  /** Puts the inner nodes under these roots into `queue`, and says how many they are. */
  gather(roots: readonly Bdd[]): number {
    const count = this.mark(roots);
    const { marks, queue } = this;
    for (let i = 0; i < count; i++) marks[queue[i] >> 2] = 0;
    return count;
  }

  /** Frees all nodes but the first `count` of the queue, and forgets the results that name a freed one. */
  keepOnly(count: number): void {
    const { marks, queue } = this;
    marks[0] = 1;
    for (let i = 0; i < count; i++) marks[queue[i] >> 2] = 1;
    this.sweepCache();
    this.sweepNodes();
    this.free = this.capacity - 1 - count;
  }

  /** Doubles the room for nodes. The queue stays as it is, and `keepOnly` must follow before the next `make`. */
  grow(run?: Run): void {
    const capacity = this.capacity * 2;
    if (capacity > MAX_CAPACITY) throw new Stop(`more than ${MAX_CAPACITY.toLocaleString('en')} BDD nodes needed`);
    run?.reserve(capacity * BYTES_FOR_NODE);
    const [nodes, queue] = [new Int32Array(capacity * Node.Size), new Int32Array(capacity)];
    [this.marks, this.buckets] = [new Uint8Array(capacity), new Int32Array(capacity)];
    nodes.set(this.nodes);
    queue.set(this.queue);
    this.nodes = nodes;
    this.queue = queue;
    this.capacity = capacity;
    this.bucketMask = capacity - 1;
  }

  get cacheSize(): number {
    return this.cache.length >> 2;
  }

  growCache(run: Run): void {
    const old = this.cache;
    run.reserve(2 * this.cacheSize * BYTES_FOR_RESULT);
    const cache = (this.cache = new Int32Array(old.length * 2));
    const shift = --this.cacheShift;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 2] === 0) continue;
      const to = (hash(old[from], old[from + 1], old[from + 2]) >>> shift) << 2;
      for (let i = 0; i < 4; i++) cache[to + i] = old[from + i];
    }
  }

  private mark(roots: readonly Bdd[]): number {
    const { nodes, marks, queue } = this;
    let count = 0;
    marks[0] = 1;
    for (let i = 0; i < roots.length; i++) {
      const root = roots[i];
      if (marks[root >> 2] !== 0) continue;
      marks[root >> 2] = 1;
      queue[count++] = root & Node.Offset;
    }
    for (let i = 0; i < count; i++) {
      const low = nodes[queue[i] + Node.Low];
      const high = nodes[queue[i] + Node.High];
      if (marks[low >> 2] === 0) {
        marks[low >> 2] = 1;
        queue[count++] = low;
      }
      if (marks[high >> 2] === 0) {
        marks[high >> 2] = 1;
        queue[count++] = high & Node.Offset;
      }
    }
    return count;
  }

  private sweepCache(): void {
    const { cache, marks } = this;
    for (let slot = 0; slot < cache.length; slot += 4) {
      const isAlive = marks[cache[slot] >> 2] & marks[cache[slot + 1] >> 2] & marks[cache[slot + 3] >> 2];
      cache[slot + 2] &= -isAlive;
    }
  }

  private sweepNodes(): void {
    const { nodes, marks, buckets, bucketMask } = this;
    let freeList = 0;
    buckets.fill(0);
    for (let node = nodes.length - Node.Size; node > 0; node -= Node.Size) {
      if (marks[node >> 2] === 0) {
        nodes[node + Node.Link] = freeList;
        freeList = node;
        continue;
      }
      const bucket = bucketOf(nodes[node], nodes[node + Node.Low], nodes[node + Node.High]) & bucketMask;
      nodes[node + Node.Link] = buckets[bucket];
      buckets[bucket] = node;
    }
    marks.fill(0);
    this.freeList = freeList;
  }
}
