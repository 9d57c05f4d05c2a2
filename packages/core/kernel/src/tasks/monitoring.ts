import { InputError, isInputError } from '@tensekit/syntax';
import { guarded } from '../faults';
import { inject, injectable } from '../injection';
import { Inputs, type Streamed } from '../inputs';
import { Inquiry, type Channel } from '../inquiry';
import type { Model, MonitorProcedure, Question, ReadContext } from '../interfaces';
import type { MonitorControl, MonitorJob, MonitorState, WatcherState } from '../jobs';
import type { Stated } from '../language';
import { Session, type Emit } from '../monitoring/session';
import { Watcher } from '../monitoring/watcher';
import { Watchers } from '../monitoring/watchers';
import { Registry } from '../registry';
import { isStop, Stop } from '../run';
import { Solver } from '../solver';
import type { Source } from '../source';
import { finish, type Work } from '../work';
import { Checking, type Posed } from './checking';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Settles as the work does, or with a `Stop` once the time is up, even while the work waits for input. */
function within(milliseconds: number, work: Promise<void>): Promise<void> {
  if (milliseconds > LONGEST_TIMER_MS) return work;
  return new Promise((resolve, reject) => {
    const message = `no answer within ${milliseconds / 1000} s; --timeout raises the limit`;
    const timer = setTimeout(() => reject(new Stop(message)), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

const stale = (difference: string): InputError =>
  new InputError({ code: 'stale-checkpoint', message: `the properties have changed: ${difference}` });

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

  /** Monitors a source until it ends, no property is left, a budget is spent, or it is stopped or aborted. */
  async follow(input: Source, job: MonitorJob, channel: Channel, emit: Emit, control: MonitorControl): Promise<void> {
    const { properties, ...options } = job;
    if (options.semantics === 'all')
      throw new InputError({ code: 'bad-option', message: 'a monitor takes one semantics, not "all"' });
    const reading = new Inquiry(options, channel);
    const stated = await finish(this.checking.state(properties, reading));
    for (const { parsed } of stated) reading.remember(parsed);
    const { resume } = control;
    const context = { options, run: reading.run, formulas: stated.map(({ formula }) => formula) };
    const session = new Session(control, emit, channel.signal);
    const source = session.pacer.paced(input);
    const feed = async (): Promise<void> => {
      if (resume) session.watch = await finish(this.restore(stated, resume, reading, channel));
      const streamed = await finish(
        resume ? this.reopen(source, resume, context) : this.inputs.stream(source, context),
      );
      await session.feed(streamed, (rows) => finish(this.start(job, rows, channel)));
    };
    let cause: unknown;
    await within(reading.run.limits.milliseconds, feed()).catch((error: unknown) => (cause = error));
    session.close();
    const { watch } = session;
    if (cause === undefined) return void (channel.signal?.aborted || watch?.end().forEach(emit));
    if (!isStop(cause)) throw reading.placed(cause);
    if (watch) return (cause === session.stopped ? watch.stop(cause) : watch.abandon(cause)).forEach(emit);
    for (const { labels } of stated)
      emit({ type: 'result', result: new Inquiry(options, channel, labels).fail(cause) });
  }

  private *reopen(source: Source, { format: id, bookmark }: MonitorState, context: ReadContext): Work<Streamed> {
    const format = yield* this.registry.named('formats', id).load();
    if (!format.stream) throw new InputError({ code: 'bad-checkpoint', message: `the format ${id} cannot resume` });
    return { formats: [id], pieces: format.stream(source, { ...context, resume: bookmark }) };
  }

  private *restore(stated: readonly Stated[], state: MonitorState, reading: Inquiry, channel: Channel): Work<Watchers> {
    const names = stated.map(({ labels }) => labels.name);
    const gone = state.properties.find(({ name }) => !names.includes(name));
    if (gone) throw stale(`${gone.name} is no longer among them`);
    const left = [...state.properties];
    const watchers: Watcher[] = [];
    for (const one of stated) {
      const place = left.findIndex(({ name }) => name === one.labels.name);
      if (place < 0) throw stale(`${one.labels.name} is new`);
      watchers.push(yield* this.restored(one, left.splice(place, 1)[0], reading, channel));
    }
    return new Watchers(watchers, state.input);
  }

  private *restored(stated: Stated, saved: WatcherState, reading: Inquiry, channel: Channel): Work<Watcher> {
    // Parsed again, as another release may print it otherwise.
    const [before] = yield* this.checking.state([saved.formula], reading);
    if (before.formula !== stated.formula) throw stale(`${saved.name} was ${saved.formula}`);
    const entry = this.registry.named('procedures', saved.procedure);
    const procedure = (yield* entry.load()) as MonitorProcedure;
    const restored = yield* guarded(entry, () => procedure.restore?.(saved.state));
    if (!restored) throw new InputError({ code: 'bad-checkpoint', message: `${saved.procedure} cannot resume` });
    const options = { ...stated.options, procedure: saved.procedure };
    const [posed] = yield* this.checking.poseAll([{ ...stated, options }], restored.model, channel);
    const { logic, semantics } = posed.question;
    if (semantics !== saved.semantics || (options.logic !== undefined && logic !== saved.logic))
      throw stale(`${saved.name} was read as ${saved.logic} under the ${saved.semantics} semantics`);
    return yield* this.watcher(posed, restored, saved);
  }

  private *watcher(
    { question, inquiry }: Posed,
    starter?: Pick<MonitorProcedure, 'start'>,
    saved?: WatcherState,
  ): Work<Watcher> {
    try {
      const plan = yield* this.solver.announcedPlan('monitor', question, inquiry);
      const procedure = plan.procedure as MonitorProcedure;
      const monitor = yield* guarded(plan.entry, () =>
        (starter ?? procedure).start(plan.question as Question<Model>, inquiry.run),
      );
      const { print } = this.solver.delegate;
      const { logic, semantics, formula } = question;
      const labels = { name: inquiry.name, formula: print(formula), logic, semantics, procedure: procedure.id };
      return new Watcher(monitor, plan, inquiry, saved ?? { ...labels, reported: 0, replayed: 0 }, print);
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
