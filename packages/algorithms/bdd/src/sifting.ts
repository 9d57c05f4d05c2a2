// Rudell, "Dynamic variable ordering for ordered binary decision diagrams": each group of variables in turn is moved
// through the order by swaps of neighbours, and left where the diagrams were smallest. Nodes keep their meaning, so
// every `Bdd` stays valid. Meanwhile a node holds its variable in place of its level, and a count of its references in
// place of its link.
import { isStop, type Run } from '@tensekit/kernel';
import { hash, Node, type Bdd, type NodeTable } from './table';

/** Variables that stay side by side, in this order. */
export type Group = readonly number[];

/** A group goes no further once the diagrams have grown by this factor. */
const MAX_GROWTH = 1.15;
const STEPS_FOR_SWAP = 6;

export class Sifting {
  /** How many nodes are alive, and how many have been looked at. */
  size: number;
  steps = 0;
  private readonly lists: Int32Array[];
  private readonly lengths: Int32Array;
  /** The groups that have not had their turn, the largest last. */
  private readonly waiting: Group[];
  private moving = new Int32Array(64);
  private unique = new Int32Array(256);
  private uniqueShift = 0;
  private freeList = 0;

  /** The table holds only the nodes under the roots. `order` is changed in place. */
  constructor(
    private readonly table: NodeTable,
    private readonly order: Group[],
    roots: readonly Bdd[],
  ) {
    const variableAt = order.flat();
    this.size = table.gather(roots);
    const { nodes } = table;
    const alive = table.queue.subarray(0, this.size);
    const lengths = (this.lengths = new Int32Array(variableAt.length));
    for (let i = 0; i < alive.length; i++) {
      lengths[(nodes[alive[i]] = variableAt[nodes[alive[i]]])]++;
      nodes[alive[i] + Node.Link] = 0;
    }
    this.lists = Array.from(lengths, (length) => new Int32Array(2 * length + 8));
    lengths.fill(0);
    alive.sort();
    for (let i = 0; i < alive.length; i++) {
      const node = alive[i];
      this.lists[nodes[node]][lengths[nodes[node]]++] = node;
      nodes[nodes[node + Node.Low] + Node.Link]++;
      nodes[(nodes[node + Node.High] & Node.Offset) + Node.Link]++;
    }
    for (const root of roots) nodes[(root & Node.Offset) + Node.Link]++;
    this.freeList = table.freeList;
    this.waiting = order.filter((group) => this.nodesOf(group) > group.length);
    this.waiting.sort((a, b) => this.nodesOf(a) - this.nodesOf(b));
  }

  /** Finds the place of the next group; false if none is left, or if there is no room to go on. */
  siftNext(run: Run): boolean {
    const group = this.waiting.pop();
    if (!group) return false;
    // The groups that it passes may grow by more than it was allowed to, before that is noticed.
    while (this.table.capacity < 2 * this.size) if (!this.tryToGrow(run)) return false;
    const { order } = this;
    let place = order.indexOf(group);
    let [bestPlace, bestSize] = [place, this.size];
    const start = place;
    const move = (direction: number): void => {
      this.swapGroups(direction > 0 ? place : place - 1, run);
      place += direction;
    };
    for (const direction of 2 * place > order.length ? [1, -1] : [-1, 1]) {
      while (place !== start) move(direction);
      // Only the group itself and those ahead of it can still shrink.
      let ahead = 0;
      for (let i = place + direction; i >= 0 && i < order.length; i += direction) ahead += this.nodesOf(order[i]);
      while (place + direction >= 0 && place + direction < order.length) {
        if (this.size - ahead - this.nodesOf(group) >= bestSize) break;
        ahead -= this.nodesOf(order[place + direction]);
        move(direction);
        if (this.size < bestSize) [bestPlace, bestSize] = [place, this.size];
        if (this.size > bestSize * MAX_GROWTH) break;
      }
    }
    while (place !== bestPlace) move(Math.sign(bestPlace - place));
    return true;
  }

  /** Gives the table back, fit for operations. */
  finish(): void {
    const { table, lists, lengths } = this;
    const { nodes, queue } = table;
    let count = 0;
    this.order.flat().forEach((variable, level) => {
      const list = lists[variable];
      for (let i = 0; i < lengths[variable]; i++) nodes[(queue[count++] = list[i])] = level;
    });
    table.cache.fill(0);
    table.keepOnly(count);
  }

  private nodesOf(group: Group): number {
    let count = 0;
    for (let i = 0; i < group.length; i++) count += this.lengths[group[i]];
    return count;
  }

  private tryToGrow(run: Run): boolean {
    try {
      this.grow(run);
      return true;
    } catch (error) {
      if (isStop(error)) return false;
      throw error;
    }
  }

  private grow(run?: Run): void {
    const end = this.table.nodes.length;
    this.table.grow(run);
    const { nodes } = this.table;
    for (let node = nodes.length - Node.Size; node >= end; node -= Node.Size) {
      nodes[node + Node.Link] = this.freeList;
      this.freeList = node;
    }
  }

  /** Exchanges the group at this place with the next. If memory runs out, it does so before anything has changed. */
  private swapGroups(place: number, run: Run): void {
    const upper = this.order[place];
    const lower = this.order[place + 1];
    while (this.table.capacity - this.size < 4 * (this.nodesOf(upper) + this.nodesOf(lower))) this.grow(run);
    for (let i = upper.length - 1; i >= 0; i--) for (let k = 0; k < lower.length; k++) this.swap(upper[i], lower[k]);
    this.order[place] = lower;
    this.order[place + 1] = upper;
  }

  /** `x` is just above `y`, and ends just below it. */
  private swap(x: number, y: number): void {
    const { lists, lengths } = this;
    const count = lengths[x];
    this.steps += STEPS_FOR_SWAP;
    if (count === 0 || lengths[y] === 0) return;
    // Half an exchange of groups cannot be left as it is, so this rare growth asks no budget.
    while (this.table.capacity - 1 - this.size < 2 * count) this.grow();
    const { nodes } = this.table;
    if (this.moving.length < count) this.moving = new Int32Array(2 * count);
    const { moving } = this;
    const xs = lists[x];
    let staying = 0;
    let moved = 0;
    for (let i = 0; i < count; i++) {
      const node = xs[i];
      if (nodes[nodes[node + Node.Low]] === y || nodes[nodes[node + Node.High] & Node.Offset] === y)
        moving[moved++] = node;
      else xs[staying++] = node;
    }
    this.steps += count;
    if (moved === 0) return;
    this.steps += staying + 4 * moved + lengths[y];
    lengths[x] = staying;
    this.makeRoom(x, 2 * moved);
    this.makeRoom(y, moved);
    this.index(x, staying + 2 * moved);
    for (let i = 0; i < moved; i++) this.turn(moving[i], x, y);
    this.replaceDead(y, moved);
  }

  private makeRoom(variable: number, more: number): void {
    const length = this.lengths[variable] + more;
    if (this.lists[variable].length >= length) return;
    const list = new Int32Array(length + (length >> 1));
    list.set(this.lists[variable]);
    this.lists[variable] = list;
  }

  /** Hashes the nodes of one variable, in a table small enough to stay in the processor's cache. */
  private index(variable: number, most: number): void {
    const shift = (this.uniqueShift = Math.clz32(most + (most >> 1)));
    const size = 1 << (32 - shift);
    if (this.unique.length < size) this.unique = new Int32Array(size);
    const { unique } = this;
    const { nodes } = this.table;
    const list = this.lists[variable];
    for (let i = 0; i < size; i++) unique[i] = 0;
    for (let i = this.lengths[variable] - 1; i >= 0; i--) {
      let slot = hash(nodes[list[i] + Node.Low], nodes[list[i] + Node.High], 0) >>> shift;
      while (unique[slot] !== 0) slot = (slot + 1) & (size - 1);
      unique[slot] = list[i];
    }
  }

  /** Makes a node of `x` that has a child of `y` into a node of `y` with the same meaning. */
  private turn(node: number, x: number, y: number): void {
    const { nodes } = this.table;
    const low = nodes[node + Node.Low];
    const high = nodes[node + Node.High];
    const splitsLow = nodes[low] === y;
    const splitsHigh = nodes[high & Node.Offset] === y;
    const low0 = splitsLow ? nodes[low + Node.Low] : low;
    const low1 = splitsLow ? nodes[low + Node.High] : low;
    const high0 = splitsHigh ? nodes[(high & Node.Offset) + Node.Low] ^ (high & 1) : high;
    const high1 = splitsHigh ? nodes[(high & Node.Offset) + Node.High] ^ (high & 1) : high;
    nodes[node] = y;
    nodes[node + Node.Low] = this.refer(x, low0, high0);
    nodes[node + Node.High] = this.refer(x, low1, high1);
    nodes[low + Node.Link]--;
    nodes[(high & Node.Offset) + Node.Link]--;
  }

  /** Finds or makes a node of the indexed variable, and counts one more reference to it. */
  private refer(variable: number, low: Bdd, high: Bdd): Bdd {
    const { nodes } = this.table;
    if (low === high) {
      nodes[(low & Node.Offset) + Node.Link]++;
      return low;
    }
    const flip = low & 1;
    low ^= flip;
    high ^= flip;
    const { unique, uniqueShift } = this;
    let slot = hash(low, high, 0) >>> uniqueShift;
    for (let node = unique[slot]; node !== 0; node = unique[slot]) {
      if (nodes[node + Node.Low] === low && nodes[node + Node.High] === high) {
        nodes[node + Node.Link]++;
        return node | flip;
      }
      slot = (slot + 1) & (-1 >>> uniqueShift);
    }
    const node = (unique[slot] = this.freeList);
    this.freeList = nodes[node + Node.Link];
    nodes[node] = variable;
    nodes[node + Node.Low] = low;
    nodes[node + Node.High] = high;
    nodes[node + Node.Link] = 1;
    nodes[low + Node.Link]++;
    nodes[(high & Node.Offset) + Node.Link]++;
    this.lists[variable][this.lengths[variable]++] = node;
    this.size++;
    return node | flip;
  }

  /** Frees the nodes of `y` that lost their last reference, and adds the turned ones. Their children all live on. */
  private replaceDead(y: number, moved: number): void {
    const { nodes } = this.table;
    const { moving } = this;
    const list = this.lists[y];
    const count = this.lengths[y];
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const node = list[i];
      if (nodes[node + Node.Link] > 0) {
        list[kept++] = node;
        continue;
      }
      nodes[nodes[node + Node.Low] + Node.Link]--;
      nodes[(nodes[node + Node.High] & Node.Offset) + Node.Link]--;
      nodes[node + Node.Link] = this.freeList;
      this.freeList = node;
    }
    this.size -= count - kept;
    for (let i = 0; i < moved; i++) list[kept++] = moving[i];
    this.lengths[y] = kept;
  }
}
