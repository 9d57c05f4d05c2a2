import { InputError } from '@tensekit/syntax';
import type { Streamed } from '../inputs';
import type { Model } from '../interfaces';
import type { MonitorControl, MonitorEvent, MonitorState } from '../jobs';
import { Stop } from '../run';
import { Pacer } from './pacing';
import type { Watchers } from './watchers';

/** A source that never has to wait still lets the event loop turn so often. */
const SLICE_MS = 100;

type Place = Pick<MonitorState, 'format' | 'bookmark'>;

export type Emit = (event: MonitorEvent) => void;

/** One stream on its way through the monitors. */
export class Session {
  watch?: Watchers;
  readonly stopped = new Stop('it was stopped before any row had been read');
  readonly pacer = new Pacer({ onQuiet: (since, now) => this.idle(since, now), onEnd: () => this.rest(true) });
  private place?: Place;
  private closed = false;
  /** Whether `onRest` has been called for the last time. */
  private rested = false;

  constructor(
    private readonly control: MonitorControl,
    private readonly emit: Emit,
    private readonly signal?: { readonly aborted: boolean },
  ) {
    this.place = control.resume && { format: control.resume.format, bookmark: control.resume.bookmark };
    control.stop?.then(() => this.pacer.interrupt(this.stopped));
  }

  private get over(): boolean {
    return this.closed || this.signal?.aborted === true || this.watch?.finished === true;
  }

  async feed({ formats, pieces }: Streamed, start: (first: Model) => Promise<Watchers>): Promise<void> {
    let sliceStart = Date.now();
    for await (const rows of pieces) {
      if (this.over) return;
      if (this.control.onRest && !this.rested) this.place = placeAfter(rows, formats);
      this.watch ??= await start(rows);
      this.watch.push(rows).forEach(this.emit);
      this.rest(false);
      if (this.over) return;
      if (Date.now() - sliceStart < SLICE_MS) continue;
      await new Promise((resume) => setTimeout(resume));
      sliceStart = Date.now();
    }
  }

  /** No more rows are taken. */
  close(): void {
    this.closed = true;
    this.pacer.interrupt(this.stopped);
    this.rest(true);
  }

  private idle(since: number, now: number): boolean {
    if (!this.over && now > since) this.watch?.idle(since, now).forEach(this.emit);
    if (this.over) this.pacer.interrupt(this.stopped);
    this.rest(false);
    return this.control.onRest !== undefined || this.watch?.heedsTime === true;
  }

  private rest(isLast: boolean): void {
    const { watch, place } = this;
    if (this.rested) return;
    this.rested = isLast;
    if (!watch || !place || this.signal?.aborted) return;
    this.control.onRest?.(() => {
      const state = watch.save();
      return state && { ...place, ...state };
    }, isLast);
  }
}

function placeAfter(rows: Model, formats: readonly string[]): Place | undefined {
  if (formats.length === 1 && rows.bookmark) {
    const bookmark = rows.bookmark();
    return bookmark && { format: formats[0], bookmark };
  }
  throw new InputError({
    code: 'no-bookmark',
    message: `this ${formats[0]} input cannot be resumed in the middle, so it can have no checkpoint`,
    hint: 'a checkpoint needs a plain CSV, JSON Lines or text log in UTF-8',
  });
}
