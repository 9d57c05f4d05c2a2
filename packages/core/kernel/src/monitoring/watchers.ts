import type { InputSummary, Model } from '../interfaces';
import type { MonitorEvent, MonitorState, Watch } from '../jobs';
import { createRun, type Stop } from '../run';
import { finishSync, settle } from '../work';
import type { Watcher } from './watcher';

/** The monitors of all properties on one stream. */
export class Watchers implements Watch {
  private summarised = false;

  /** `input` sums up what they have read before. */
  constructor(
    private readonly all: readonly Watcher[],
    private input: InputSummary = { events: 0 },
  ) {}

  get finished(): boolean {
    return this.all.every(({ finished }) => finished);
  }

  get heedsTime(): boolean {
    return this.all.some(({ heedsTime }) => heedsTime);
  }

  push(rows: Model): MonitorEvent[] {
    const summary = finishSync(settle(rows.summarise(createRun(), false)));
    this.input = { ...summary, events: Number(this.input.events) + Number(summary.events ?? 0) };
    return this.all.flatMap((watcher) => watcher.push(rows));
  }

  idle(since: number, now: number): MonitorEvent[] {
    return this.all.flatMap((watcher) => watcher.idle(since, now));
  }

  end(): MonitorEvent[] {
    return this.close((watcher) => watcher.end());
  }

  stop(cause: Stop): MonitorEvent[] {
    return this.close((watcher) => watcher.stop(cause));
  }

  abandon(cause: Stop): MonitorEvent[] {
    return this.close((watcher) => watcher.abandon(cause));
  }

  save(): Pick<MonitorState, 'input' | 'properties'> | undefined {
    const properties = this.all.flatMap((watcher) => watcher.save() ?? []);
    return properties.length === this.all.length ? { input: this.input, properties } : undefined;
  }

  /** The violations of all properties come before any of the results. */
  private close(ending: (watcher: Watcher) => MonitorEvent[]): MonitorEvent[] {
    if (this.summarised) return [];
    this.summarised = true;
    const events = this.all.flatMap(ending);
    const ofType = (wanted: string): MonitorEvent[] => events.filter(({ type }) => type === wanted);
    return [...ofType('violation'), ...ofType('result'), { type: 'input', input: this.input }];
  }
}
