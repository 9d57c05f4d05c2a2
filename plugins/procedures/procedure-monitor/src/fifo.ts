const MIN_SLACK = 1024;

/** A queue whose items are `items[head]` and those after it. */
export class Fifo<T> {
  items: T[] = [];
  head = 0;

  get size(): number {
    return this.items.length - this.head;
  }

  get first(): T {
    return this.items[this.head];
  }

  push(item: T): void {
    if (this.head > MIN_SLACK && this.head >= this.size) this.replace(this.toArray());
    this.items.push(item);
  }

  shift(): T {
    return this.items[this.head++];
  }

  toArray(): T[] {
    return this.items.slice(this.head);
  }

  replace(items: T[]): void {
    this.items = items;
    this.head = 0;
  }
}

const FIRST_CAPACITY = 2;

/** A queue of ticks, each with a number. It is a ring, so that a steady stream makes no garbage. */
export class TickQueue {
  size = 0;
  private head = 0;
  private ticks: number[] = new Array<number>(FIRST_CAPACITY).fill(0);
  private tags: number[] = new Array<number>(FIRST_CAPACITY).fill(0);

  get firstTick(): number {
    return this.ticks[this.head];
  }

  push(tick: number, tag: number): void {
    if (this.size === this.ticks.length) this.grow();
    const place = (this.head + this.size++) & (this.ticks.length - 1);
    this.ticks[place] = tick;
    this.tags[place] = tag;
  }

  /** Removes the first tick, and gives its number. */
  shift(): number {
    const tag = this.tags[this.head];
    this.head = (this.head + 1) & (this.ticks.length - 1);
    this.size--;
    return tag;
  }

  list(): [tick: number, tag: number][] {
    return Array.from({ length: this.size }, (_, offset) => {
      const place = (this.head + offset) & (this.tags.length - 1);
      return [this.ticks[place], this.tags[place]];
    });
  }

  convert(change: (tick: number) => number): void {
    this.ticks = this.ticks.map(change);
  }

  /** Two copies of a full ring, end to end, hold its items in order from the same head. */
  private grow(): void {
    this.ticks = this.ticks.concat(this.ticks);
    this.tags = this.tags.concat(this.tags);
  }
}
