import { Amount } from '@tensekit/models';
import type { Aggregate } from '@tensekit/syntax';
import { Fifo } from '../../fifo';
import { byCase, type Time } from '../../saved';
import type { Tick, Window } from '../../timing';
import type { Frame, Stage } from '../frame';
import type { Bindings } from '../moment';
import type { Filter } from './filter';
import { restoreItem, saveItem, Total, type Item, type SavedItem } from './total';

class Bucket extends Total {
  /** How many rows it has, or will have once they are old enough. */
  members = 0;
  key = '';
}

/** The rows of one case that are in the window, or not yet. The lists go in step, the oldest first. */
class Queue {
  readonly ticks = new Fifo<Tick>();
  readonly owners = new Fifo<Bucket>();
  readonly items = new Fifo<Item>();
  /** How many of them are old enough to count. */
  ripe = 0;
  readonly buckets = new Map<string, Bucket>();
}

interface SavedQueue {
  readonly case: number;
  readonly rows: readonly { readonly time: Time; readonly key: string; readonly value?: SavedItem }[];
  /** Of a window without an end: what the older rows come to. */
  readonly totals: readonly { readonly key: string; readonly count: number; readonly values: readonly SavedItem[] }[];
}

/** A window with a running total for each key. A row enters and leaves once, so its cost does not depend on the bound. */
export class RunningWindow implements Stage {
  private readonly queues: (Queue | undefined)[] = [];
  private readonly out = new Amount();
  private readonly nothing: Total;

  /** The filter is exact, and known at once. `itemHere` gives what the present row adds. */
  constructor(
    readonly name: string,
    private readonly frame: Frame,
    private readonly fn: Aggregate['fn'],
    private readonly window: Window,
    private readonly filter: Filter,
    private readonly itemHere: () => Item | undefined,
  ) {
    this.nothing = new Total(fn, true);
    frame.timing.onRegrid((convert) =>
      this.queues.forEach((queue) => queue?.ticks.replace(queue.ticks.toArray().map(convert))),
    );
  }

  result(bindings: Bindings): Amount {
    const queue = this.queues[this.frame.caseNumber];
    const key = this.filter.keyOf(bindings);
    if (queue) this.slide(queue);
    return ((key !== undefined && queue?.buckets.get(key)) || this.nothing).result(this.out);
  }

  step(): void {
    this.filter.offer(this.take);
  }

  tidy(): void {
    const queue = this.queues[this.frame.caseNumber];
    if (queue) this.slide(queue);
    if (!queue?.buckets.size) this.queues[this.frame.caseNumber] = undefined;
  }

  save(): SavedQueue[] {
    const { fn, frame, window } = this;
    return byCase(this.queues, ({ ticks, owners, items, buckets }) => ({
      rows: ticks.toArray().map((tick, place) => ({
        time: frame.timing.spell(tick),
        key: owners.items[owners.head + place].key,
        value: fn === 'count' ? undefined : saveItem(items.items[items.head + place]),
      })),
      totals: (window.last === Infinity ? [...buckets.values()] : [])
        .filter(({ count }) => count)
        .map((bucket) => ({ key: bucket.key, count: bucket.count, values: bucket.summary().map(saveItem) })),
    }));
  }

  restore(saved: readonly SavedQueue[]): void {
    for (const { case: caseNumber, rows, totals } of saved) {
      const queue = (this.queues[caseNumber] = new Queue());
      for (const { key, count, values } of totals) {
        const bucket = this.bucketOf(queue, key);
        for (const value of values) bucket.add(restoreItem(value));
        bucket.members = bucket.count = count;
      }
      for (const { time, key, value } of rows)
        this.enqueue(queue, this.frame.timing.parse(time), key, value === undefined ? 1 : restoreItem(value));
    }
  }

  private readonly take = (key: string): void => {
    const { frame } = this;
    const item = this.itemHere();
    if (item === undefined) return;
    const queue = (this.queues[frame.caseNumber] ??= new Queue());
    this.enqueue(queue, frame.now.tick, key, item);
    this.slide(queue);
  };

  private bucketOf({ buckets }: Queue, key: string): Bucket {
    let bucket = buckets.get(key);
    if (bucket) return bucket;
    bucket = new Bucket(this.fn, this.window.last === Infinity);
    buckets.set((bucket.key = key), bucket);
    return bucket;
  }

  private enqueue(queue: Queue, tick: Tick, key: string, item: Item): void {
    const bucket = this.bucketOf(queue, key);
    bucket.members++;
    queue.ticks.push(tick);
    queue.owners.push(bucket);
    if (this.fn !== 'count') queue.items.push(item);
  }

  private slide(queue: Queue): void {
    const { ticks, owners, items } = queue;
    const { first, last } = this.window;
    const now = this.frame.timing.tickOf(this.frame.now);
    const counts = this.fn === 'count';
    for (; queue.ripe < ticks.size && now - ticks.items[ticks.head + queue.ripe] >= first; queue.ripe++)
      owners.items[owners.head + queue.ripe].add(counts ? 1 : items.items[items.head + queue.ripe]);
    for (; queue.ripe > 0 && (last === Infinity || now - ticks.first > last); queue.ripe--) {
      ticks.shift();
      const bucket = owners.shift();
      const item = counts ? 1 : items.shift();
      if (last === Infinity) continue;
      bucket.remove(item);
      if (--bucket.members === 0) queue.buckets.delete(bucket.key);
    }
  }
}
