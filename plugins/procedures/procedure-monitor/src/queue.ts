import type { Run } from '@tensekit/kernel';
import { anyOf, not, type Formula } from '@tensekit/syntax';
import { Columns, columnTest, type Column } from './columns';
import { disjunctsOf } from './core';
import type { Batch, Engine, OnFailure } from './engine';
import { TickQueue } from './fifo';
import type { SavedWaiting } from './saved';
import type { Tick, Timing, Window } from './timing';

/** The demand `excuse | search`, or `excuse | !search`, where only the search itself looks ahead. */
export interface Response {
  readonly excuse: Formula;
  readonly search?: Formula;
  readonly negated: boolean;
}

export function responseOf(core: Formula): Response | undefined {
  const isColumn = columnTest();
  const excuse = anyOf(disjunctsOf(core).filter(isColumn));
  const [duty, ...others] = disjunctsOf(core).filter((part) => !isColumn(part));
  if (!duty) return { excuse, negated: false };
  const negated = duty.op === 'not';
  const search = negated ? not(duty) : duty;
  return !others.length && search.op === 'U' && search.args.every(isColumn) ? { excuse, search, negated } : undefined;
}

/** The rows that wait share the search's operands, so they are settled in the order in which they came. */
export class QueueEngine implements Engine {
  position = 0;
  private readonly columns: Columns;
  private readonly excuse: Column;
  private readonly operands: readonly Column[];
  private readonly window: Window;
  private readonly queues: TickQueue[] = [];

  constructor(
    private readonly response: Response,
    private readonly timing: Timing,
    run: Run,
    private readonly onFailure: OnFailure,
  ) {
    this.columns = new Columns(timing, run);
    this.excuse = this.columns.of(response.excuse);
    this.operands = response.search?.args.map((arg) => this.columns.of(arg)) ?? [];
    this.window = timing.windowOf(response.search?.bound);
    timing.onRegrid((convert) => this.queues.forEach((queue) => queue.convert(convert)));
  }

  push(batch: Batch, wanted: Uint8Array): void {
    this.columns.fill(batch);
    if (this.response.search) return this.search(batch, wanted);
    const { length, base, cases } = batch;
    const excuse = this.excuse.bytes.subarray(0, length);
    for (let event = excuse.indexOf(0); event >= 0; event = excuse.indexOf(0, event + 1))
      if (wanted[event]) this.onFailure((this.position = base + event), cases[event]);
  }

  advance(now: Tick): void {
    this.queues.forEach((queue, caseNumber) => {
      while (queue.size && now - queue.firstTick > this.window.last) this.settle(queue.shift(), caseNumber, false);
    });
  }

  end(): void {
    this.queues.forEach((queue, caseNumber) => {
      while (queue.size) this.settle(queue.shift(), caseNumber, false);
    });
  }

  open(): number[] {
    return this.queues.flatMap((queue) => queue.list().map(([, index]) => index));
  }

  save(): SavedWaiting {
    const waiting = this.queues.flatMap((queue, caseNumber) =>
      queue.list().map(([tick, index]) => ({ index, case: caseNumber, time: this.timing.spell(tick) })),
    );
    return { past: this.columns.save(), waiting };
  }

  restore({ past, waiting }: SavedWaiting): void {
    this.columns.restore(past);
    for (const { index, case: caseNumber, time } of waiting)
      (this.queues[caseNumber] ??= new TickQueue()).push(this.timing.parse(time), index);
  }

  private search({ length, base, cases, ticks }: Batch, wanted: Uint8Array): void {
    const [keep, goal] = this.operands.map(({ bytes }) => bytes);
    const { first, last } = this.window;
    const { queues } = this;
    const excuse = this.excuse.bytes;
    const strict = this.response.search?.strict === true;
    for (let event = 0; event < length; event++) {
      const index = (this.position = base + event);
      const caseNumber = cases[event];
      const queue = (queues[caseNumber] ??= new TickQueue());
      const now = ticks[event];
      const asks = wanted[event] > excuse[event];
      if (asks && !strict) queue.push(now, index);
      while (queue.size > 0) {
        const waited = now - queue.firstTick;
        const found = goal[event] === 1 && waited >= first && waited <= last;
        if (!found && waited <= last && keep[event] === 1) break;
        this.settle(queue.shift(), caseNumber, found);
      }
      if (asks && strict) queue.push(now, index);
    }
  }

  private settle(index: number, caseNumber: number, found: boolean): void {
    if (found === this.response.negated) this.onFailure(index, caseNumber);
  }
}
