import type { Run } from '@tensekit/kernel';
import { formatElapsed, type TimeScale, type Word } from '@tensekit/models';
import { InputError, type Duration } from '@tensekit/syntax';
import type { Cases } from '../cases';
import { Fifo } from '../fifo';
import type { SavedHeld } from '../saved';
import type { Tick, Timing, Window } from '../timing';
import { Gathered } from './gathered';
import type { Rows, Shape } from './shape';

interface Held {
  readonly rows: Rows;
  readonly event: number;
  readonly caseNumber: number;
  tick: Tick;
}

/** Rows in order of time, ready to be judged. */
export interface Released {
  readonly word: Word;
  readonly cases: Int32Array;
}

const byTime = (a: Held, b: Held): number => (a.tick < b.tick ? -1 : a.tick > b.tick ? 1 : 0);

/** Holds each row back until one has come that is later by the lateness, and sorts them stably by time. */
export class Reorder {
  private readonly held = new Fifo<Held>();
  private readonly wait: Window;
  skipped = 0;

  /** `lateness` is in the input's unit. With `skips`, a row that comes too late is passed over. */
  constructor(
    lateness: Duration,
    private readonly skips: boolean,
    private readonly cases: Cases,
    private readonly shape: Shape,
    private readonly timing: Timing,
    private readonly run: Run,
  ) {
    this.wait = timing.windowOf({ lower: lateness, lowerOpen: false, upperOpen: true });
    timing.onRegrid((convert) => {
      for (const row of this.held.toArray()) row.tick = convert(row.tick);
    });
  }

  get size(): number {
    return this.held.size;
  }

  /** Returns the error for a row that comes too late, if there is one. The rows before it have then been taken. */
  take(word: Word, cases: Int32Array): InputError | undefined {
    const ticks = this.timing.ticksOf(word, false);
    const rows = this.shape.compact(word);
    const fresh: Held[] = [];
    let fault: InputError | undefined;
    for (let event = 0; event < word.length && !fault; event++) {
      const row = { rows, event, caseNumber: cases[event], tick: ticks[event] };
      if (row.tick < this.cases.latest[row.caseNumber]) fault = this.refuse(row);
      else fresh.push(row);
    }
    const { items, head } = this.held;
    const first = fresh.reduce((least, { tick }) => (tick < least ? tick : least), Infinity);
    let from = items.length;
    while (from > head && items[from - 1].tick > first) from--;
    for (const row of items.splice(from).concat(fresh).sort(byTime)) this.held.push(row);
    return fault;
  }

  /** Lets go of the rows that have waited long enough, or of all. */
  release(all: boolean): Released | undefined {
    const { held, wait } = this;
    const newest = held.items.at(-1)?.tick ?? 0;
    const rows: Held[] = [];
    while (held.size && (all || newest - held.first.tick >= wait.first)) rows.push(held.shift());
    if (!rows.length) return undefined;
    // What has been let go must not keep its batch alive.
    if (held.head >= held.size) held.replace(held.toArray());
    const picks = { sources: rows.map((row) => row.rows), events: rows.map(({ event }) => event) };
    const times = this.timing.timesOf(rows.map(({ tick }) => tick));
    return {
      word: new Gathered(this.shape, picks, times),
      cases: Int32Array.from(rows, ({ caseNumber }) => caseNumber),
    };
  }

  save(): SavedHeld {
    const { shape, timing } = this;
    return this.held.toArray().map(({ rows, event, caseNumber, tick }) => ({
      ...shape.record(rows, event),
      case: caseNumber,
      time: timing.spell(tick),
    }));
  }

  restore(rows: SavedHeld): void {
    for (const { case: caseNumber, time, ...record } of rows)
      this.held.push({ rows: this.shape.rowsOf([record]), event: 0, caseNumber, tick: this.timing.parse(time) });
  }

  private refuse({ rows, event, caseNumber, tick }: Held): InputError | undefined {
    const { row, line, time } = rows.describe(event);
    const behind = formatElapsed(
      this.timing.lengthOf(this.cases.latest[caseNumber] - tick),
      this.shape.time as TimeScale,
    );
    const place = `row ${row}${line === undefined ? '' : ` (line ${line})`}`;
    const message = `${place} comes too late: its time ${time} is ${behind} before that of a row which has been judged`;
    const hint = 'raise --lateness, or pass over such rows with --skip-bad-rows';
    if (!this.skips) return new InputError({ code: 'time-order', message, hint });
    this.skipped++;
    this.run.warn({ code: 'time-order', message });
    return undefined;
  }
}
