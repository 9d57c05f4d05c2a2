import { InputError, isInputError } from '@tensekit/syntax';
import { guarded } from '../faults';
import { inject, injectable } from '../injection';
import { Inputs } from '../inputs';
import type { InputSummary, Model, Monitor, MonitorProcedure, Outcome, Question } from '../interfaces';
import type { MonitorEvent, MonitorJob, Watch } from '../jobs';
import { Registry } from '../registry';
import type { Violation } from '../results';
import { createRun, isStop, Stop } from '../run';
import { Inquiry, type Channel } from '../inquiry';
import { Solver } from '../solver';
import type { Source } from '../source';
import { finish, finishSync, settle, type Work } from '../work';
import { Checking, type Posed } from './checking';

/** A source that never has to wait still lets the event loop turn so often. */
const SLICE_MS = 100;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

type Emit = (event: MonitorEvent) => void;

/** One property's monitor. After a budget or a fault has ended it, it has its result and takes no more rows. */
class Watcher {
  finished = false;
  private violated = false;

  constructor(
    private readonly monitor: Monitor,
    private readonly plugin: string,
    private readonly inquiry: Inquiry,
  ) {}

  push(rows: Model): MonitorEvent[] {
    return this.step(() => ({ violations: this.monitor.push(rows) }));
  }

  end(): MonitorEvent[] {
    return this.step(() => this.monitor.end());
  }

  /** Ends it before the stream does. What is open stays open, but a violation that was certain still is. */
  abandon(cause: unknown): MonitorEvent[] {
    if (this.finished) return [];
    this.finished = true;
    const notes = isStop(cause) && this.violated && [`the stream was not read to its end: ${cause.message}`];
    return [
      { type: 'result', result: notes ? this.inquiry.finish({ verdict: 'fails', notes }) : this.inquiry.fail(cause) },
    ];
  }

  private step(advance: () => { violations: readonly Violation[]; outcome?: Outcome }): MonitorEvent[] {
    if (this.finished) return [];
    try {
      const { violations, outcome } = finishSync(guarded({ plugin: this.plugin }, advance));
      const { name } = this.inquiry;
      const events = violations.map((violation): MonitorEvent => ({ type: 'violation', name, violation }));
      this.violated ||= events.length > 0;
      if (!outcome) return events;
      const { evidence: _evidence, ...answer } = outcome;
      this.finished = true;
      return [...events, { type: 'result', result: this.inquiry.finish(answer) }];
    } catch (error) {
      return this.abandon(error);
    }
  }
}

class Watchers implements Watch {
  private events = 0;
  private summary: InputSummary = {};
  private summarised = false;

  constructor(private readonly all: readonly Watcher[]) {}

  get finished(): boolean {
    return this.all.every(({ finished }) => finished);
  }

  push(rows: Model): MonitorEvent[] {
    this.summary = finishSync(settle(rows.summarise(createRun(), false)));
    this.events += Number(this.summary.events ?? 0);
    return this.all.flatMap((watcher) => watcher.push(rows));
  }

  end(): MonitorEvent[] {
    return this.close((watcher) => watcher.end());
  }

  abandon(cause: Stop): MonitorEvent[] {
    return this.close((watcher) => watcher.abandon(cause));
  }

  /** The violations of all properties come before any of the results. */
  private close(ending: (watcher: Watcher) => MonitorEvent[]): MonitorEvent[] {
    if (this.summarised) return [];
    this.summarised = true;
    const events = this.all.flatMap(ending);
    const ofType = (wanted: string): MonitorEvent[] => events.filter(({ type }) => type === wanted);
    const input = { ...this.summary, events: this.events };
    return [...ofType('violation'), ...ofType('result'), { type: 'input', input }];
  }
}

/** Settles as the work does, or with a `Stop` once the time is up, even while the work waits for input. */
function within(milliseconds: number, work: Promise<void>): Promise<void> {
  if (milliseconds > LONGEST_TIMER_MS) return work;
  return new Promise((resolve, reject) => {
    const message = `no answer within ${milliseconds / 1000} s; --timeout raises the limit`;
    const timer = setTimeout(() => reject(new Stop(message)), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** The task `monitor`. */
@injectable()
export class Monitoring {
  constructor(
    @inject(Checking) private readonly checking: Checking,
    @inject(Inputs) private readonly inputs: Inputs,
    @inject(Registry) private readonly registry: Registry,
    @inject(Solver) private readonly solver: Solver,
  ) {}

  /** Plans a monitor for each property. `first` shows what kind of rows will come; it is not yet pushed. */
  *start({ properties, ...options }: MonitorJob, first: Model, channel: Channel): Work<Watchers> {
    const stated = yield* this.checking.state(properties, new Inquiry(options, channel));
    const watchers: Watcher[] = [];
    for (const posed of yield* this.checking.poseAll(stated, first, channel)) watchers.push(yield* this.watcher(posed));
    return new Watchers(watchers);
  }

  /** Monitors a source until it ends, no property is left, a budget is spent, or the channel's signal is aborted. */
  async follow(input: Source, job: MonitorJob, channel: Channel, emit: Emit): Promise<void> {
    const { properties, ...options } = job;
    if (options.semantics === 'all')
      throw new InputError({ code: 'bad-option', message: 'a monitor takes one semantics, not "all"' });
    const reading = new Inquiry(options, channel);
    const stated = await finish(this.checking.state(properties, reading));
    for (const { parsed } of stated) reading.remember(parsed);
    const context = { options, run: reading.run, formulas: stated.map(({ formula }) => formula) };
    let watch: Watchers | undefined;
    let stopped = false;
    const feed = async (): Promise<void> => {
      let sliceStart = Date.now();
      for await (const rows of await finish(this.inputs.stream(input, context))) {
        if (stopped || channel.signal?.aborted) return;
        watch ??= await finish(this.start(job, rows, channel));
        watch.push(rows).forEach(emit);
        if (watch.finished || channel.signal?.aborted) return;
        if (Date.now() - sliceStart < SLICE_MS) continue;
        await new Promise((resume) => setTimeout(resume));
        sliceStart = Date.now();
      }
    };
    try {
      await within(reading.run.limits.milliseconds, feed());
    } catch (error) {
      stopped = true;
      if (!isStop(error)) throw reading.placed(error);
      if (watch) return watch.abandon(error).forEach(emit);
      for (const { labels } of stated)
        emit({ type: 'result', result: new Inquiry(options, channel, labels).fail(error) });
    }
    if (!channel.signal?.aborted) watch?.end().forEach(emit);
  }

  private *watcher({ question, inquiry }: Posed): Work<Watcher> {
    try {
      const plan = yield* this.solver.announcedPlan('monitor', question, inquiry);
      const procedure = plan.procedure as MonitorProcedure;
      const monitor = yield* guarded(plan.entry, () => procedure.start(plan.question as Question<Model>, inquiry.run));
      return new Watcher(monitor, plan.entry.plugin, inquiry);
    } catch (error) {
      const unserved = isInputError(error) && error.diagnostics[0].code === 'no-procedure';
      throw unserved ? this.unserved(question) : inquiry.placed(error);
    }
  }

  private unserved({ logic, semantics, model }: Question<Model>): InputError {
    const monitors = this.registry.all('procedures').filter(({ outline }) => outline.task === 'monitor');
    const listed = (part: 'logics' | 'semantics'): string =>
      [...new Set(monitors.flatMap(({ outline }) => outline[part]))].join(', ');
    const offer = `the monitors take ${listed('logics')} under ${listed('semantics')}; tense check takes the rest`;
    return new InputError({
      code: 'no-procedure',
      message: `${logic} under the ${semantics} semantics cannot be monitored on a ${model.kind} input`,
      hint: monitors.length ? offer : 'no monitor is installed',
    });
  }
}
