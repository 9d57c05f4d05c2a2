import { Amount } from '@tensekit/models';
import type { Aggregate } from '@tensekit/syntax';
import { combinerOf, finish, type Combine } from './partial';

/** The aggregate of a queue of values. Each step costs a constant on average. */
export interface Accumulator {
  /** `distinct` takes the text that tells values apart, and `count` anything. An amount is copied. */
  add(value: Amount | string | undefined): void;
  /** Takes out the oldest value. `distinct` must be told which that is. */
  remove(value?: Amount | string): void;
  /** It is overwritten by the next call. */
  result(): Amount;
}

class Counter implements Accumulator {
  private count = 0;
  private readonly out = new Amount();

  add(): void {
    this.count++;
  }

  remove(): void {
    this.count--;
  }

  result(): Amount {
    return this.out.set('number', this.count, 1);
  }
}

class Tally implements Accumulator {
  private readonly counts = new Map<unknown, number>();
  private readonly out = new Amount();

  add(value: Amount | string | undefined): void {
    if (value !== undefined) this.counts.set(value, (this.counts.get(value) ?? 0) + 1);
  }

  remove(value?: Amount | string): void {
    const left = (this.counts.get(value) ?? 0) - 1;
    if (left > 0) this.counts.set(value, left);
    else this.counts.delete(value);
  }

  result(): Amount {
    return this.out.set('number', this.counts.size, 1);
  }
}

const MISSING = new Amount();
const SPARE = new Amount();

/** A queue as two stacks: it never subtracts, so it serves `min` and `max` too, and old denominators do not pile up. */
class TwoStacks implements Accumulator {
  private readonly combine: Combine;
  private newer: Amount[] = [];
  private readonly ofNewer = new Amount();
  /** The oldest last, each combined with all that are newer in this stack. */
  private readonly older: { readonly total: Amount; readonly present: boolean }[] = [];
  private present = 0;
  private readonly out = new Amount();

  constructor(private readonly fn: Aggregate['fn']) {
    this.combine = combinerOf(fn);
  }

  add(value: Amount | string | undefined): void {
    const amount = typeof value === 'object' && value.type ? new Amount().copy(value) : MISSING;
    if (amount.type) this.present++;
    this.newer.push(amount);
    this.combine(this.ofNewer, this.ofNewer, amount);
  }

  remove(): void {
    if (!this.older.length) {
      let total = MISSING;
      for (const amount of this.newer.reverse()) {
        if (amount.type) total = this.combine(amount, amount, total);
        this.older.push({ total, present: amount !== MISSING });
      }
      this.newer = [];
      this.ofNewer.clear();
    }
    if (this.older.pop()?.present) this.present--;
  }

  result(): Amount {
    const total = this.combine(this.out, this.older.at(-1)?.total ?? MISSING, this.ofNewer);
    return finish(this.fn, total, this.present, SPARE);
  }
}

export function createAccumulator(fn: Aggregate['fn']): Accumulator {
  return fn === 'count' ? new Counter() : fn === 'distinct' ? new Tally() : new TwoStacks(fn);
}
