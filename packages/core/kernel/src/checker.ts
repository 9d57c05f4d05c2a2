import { InputError, type Formula } from '@tensekit/syntax';
import { Observable, Subject } from 'rxjs';
import { deniedWarnings } from './denial';
import type { CheckerEvent } from './events';
import { guarded } from './faults';
import { container, Lifecycle, type DependencyContainer, type InjectionToken } from './injection';
import { Inputs } from './inputs';
import type { Model, Reading, Report } from './interfaces';
import type {
  CheckAllJob,
  CheckAllSeveralJob,
  CheckJob,
  CheckSeveralJob,
  EquivJob,
  Input,
  Job,
  MonitorEvent,
  MonitorControl,
  MonitorJob,
  Property,
  SatJob,
  TranslateJob,
  Watch,
} from './jobs';
import { Language } from './language';
import { withoutUndefined } from './objects';
import { flagOption, type Options } from './options';
import { Planner } from './planner';
import type { ExtensionPoint, Extensions, LazyPlugin, Outline, Plugin } from './plugin';
import { Portfolio } from './portfolio/portfolio';
import { CONTAINER, Registry } from './registry';
import type { Result } from './results';
import { Router } from './routes';
import type { Host } from './run';
import { Inquiry, type Channel } from './inquiry';
import { Solver } from './solver';
import type { Source } from './source';
import { Checking } from './tasks/checking';
import { Monitoring } from './tasks/monitoring';
import { Satisfying } from './tasks/satisfying';
import { Translating } from './tasks/translating';
import { finish, finishSync, type Work } from './work';

export interface CheckerSettings {
  readonly plugins: readonly (Plugin | LazyPlugin)[];
  /** Defaults for every job. */
  readonly options?: Options;
  readonly host?: Host;
}

export type Installed<P extends ExtensionPoint> = Outline<Extensions[P]> & { readonly plugin: string };

/** Stops a job when it is aborted; the job then ends in `unknown`. */
type Signal = Channel['signal'];

/** A set of plugins at work. The methods that give a `Result` report bad input as the verdict `error`. */
export interface Checker {
  /** The progress, warnings, statistics and results of all its jobs. */
  readonly events: Observable<CheckerEvent>;
  /** Starts the job on subscription, and stops it on unsubscribing. Its last event is the result. */
  run(job: Job): Observable<CheckerEvent>;
  perform(job: Job, signal?: Signal): Promise<Result>;
  check(job: CheckJob | CheckSeveralJob, signal?: Signal): Promise<Result>;
  /** For a value or a model, with plugins that are not lazy. */
  checkSync(job: CheckJob | CheckSeveralJob): Result;
  /** Reads the input once for all properties. On bad input it rejects with an `InputError` before it checks any. */
  checkAll(job: CheckAllJob | CheckAllSeveralJob, signal?: Signal): Promise<Report>;
  sat(job: SatJob, signal?: Signal): Promise<Result>;
  equiv(job: EquivJob, signal?: Signal): Promise<Result>;
  translate(job: TranslateJob, signal?: Signal): Promise<Result>;
  /** Reads a stream, and reports violations as they become certain. Bad input ends it with an `InputError`. */
  monitor(input: Source, job: MonitorJob, control?: MonitorControl): Observable<MonitorEvent>;
  /** Starts monitors on rows like `first`, which the caller then pushes. It rejects with an `InputError`. */
  watch(first: Model, job: MonitorJob): Promise<Watch>;
  /**
   * Reads an input, for use in several jobs. If their properties are given, it may skip what none of those needs.
   * It rejects with an `InputError` or a `Stop`.
   */
  load(input: Input, options?: Options, properties?: readonly Property[]): Promise<Model>;
  /** Reads a formula, and tells the logic and semantics that `sat` would take. It rejects with an `InputError`. */
  parse(property: Property, options?: Options): Promise<Reading & { readonly formula: Formula }>;
  /** Renders a report with the reporter of this id. */
  render(reporter: string, report: Report, options?: Options): Promise<string>;
  /** What is installed at an extension point. It loads no plugin. */
  installed<P extends ExtensionPoint>(point: P): Installed<P>[];
  /** One installed extension, loaded. */
  extension<P extends ExtensionPoint>(point: P, id: string): Promise<Extensions[P]>;
}

const SERVICES = [
  Registry,
  Language,
  Inputs,
  Router,
  Planner,
  Portfolio,
  Solver,
  Checking,
  Monitoring,
  Satisfying,
  Translating,
];

const processMemory: Host = { memory: () => ({ used: globalThis.process?.memoryUsage?.rss() ?? 0 }) };

/** An Observable over a task that is told, through its signal, when the subscriber has left. */
function observe<T>(task: (signal: Signal, emit: (event: T) => void) => Promise<unknown>): Observable<T> {
  return new Observable((subscriber) => {
    const signal = {
      get aborted(): boolean {
        return subscriber.closed;
      },
    };
    task(signal, (event) => subscriber.next(event)).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}

class ComposedChecker implements Checker {
  private readonly bus = new Subject<CheckerEvent>();
  readonly events = this.bus.asObservable();
  private readonly scope: DependencyContainer = container.createChildContainer();

  constructor(private readonly settings: CheckerSettings) {
    this.scope.register(CONTAINER, { useValue: this.scope });
    for (const service of SERVICES)
      this.scope.register<unknown>(service, { useClass: service }, { lifecycle: Lifecycle.Singleton });
    for (const plugin of settings.plugins) this.get(Registry).install(plugin);
  }

  run(job: Job): Observable<CheckerEvent> {
    return observe((signal, emit) => finish(this.work(job, this.channel(signal, emit))));
  }

  perform(job: Job, signal?: Signal): Promise<Result> {
    return finish(this.work(job, this.channel(signal)));
  }

  check(job: CheckJob | CheckSeveralJob, signal?: Signal): Promise<Result> {
    return this.perform({ ...job, task: 'check' } as Job, signal);
  }

  checkSync(job: CheckJob | CheckSeveralJob): Result {
    return finishSync(this.work({ ...job, task: 'check' } as Job, this.channel()));
  }

  checkAll(job: CheckAllJob | CheckAllSeveralJob, signal?: Signal): Promise<Report> {
    return finish(this.get(Checking).all(this.withDefaults(job), this.channel(signal)));
  }

  sat(job: SatJob, signal?: Signal): Promise<Result> {
    return this.perform({ ...job, task: 'sat' }, signal);
  }

  equiv(job: EquivJob, signal?: Signal): Promise<Result> {
    return this.perform({ ...job, task: 'equiv' }, signal);
  }

  translate(job: TranslateJob, signal?: Signal): Promise<Result> {
    return this.perform({ ...job, task: 'translate' }, signal);
  }

  monitor(input: Source, job: MonitorJob, control: MonitorControl = {}): Observable<MonitorEvent> {
    return observe((signal, emit) =>
      this.get(Monitoring).follow(input, this.withDefaults(job), this.channel(signal), emit, control),
    );
  }

  watch(first: Model, job: MonitorJob): Promise<Watch> {
    return finish(this.get(Monitoring).start(this.withDefaults(job), first, this.channel()));
  }

  async load(input: Input, options: Options = {}, properties?: readonly Property[]): Promise<Model> {
    const inquiry = new Inquiry(this.withDefaults(options), this.channel());
    const formulas = properties && (await finish(this.get(Checking).readable(properties, inquiry)));
    return finish(this.get(Inputs).load(input, { options: inquiry.options, run: inquiry.run, formulas }));
  }

  async parse(property: Property, options: Options = {}): Promise<Reading & { readonly formula: Formula }> {
    const inquiry = new Inquiry(this.withDefaults(options), this.channel());
    const [stated] = await finish(this.get(Checking).state([property], inquiry));
    inquiry.remember(stated.parsed);
    try {
      const { logic, semantics } = this.get(Language).interpret(stated.formula, undefined, stated.options);
      return { formula: stated.formula, logic: logic.id, semantics: semantics[0] };
    } catch (error) {
      throw inquiry.placed(error);
    }
  }

  async render(reporter: string, report: Report, options: Options = {}): Promise<string> {
    const entry = this.get(Registry).named('reporters', reporter);
    const loaded = await finish(entry.load());
    return finish(guarded(entry, () => loaded.render(report, this.withDefaults(options))));
  }

  installed<P extends ExtensionPoint>(point: P): Installed<P>[] {
    return this.get(Registry)
      .all(point)
      .map(({ outline, plugin }) => ({ ...outline, plugin }));
  }

  async extension<P extends ExtensionPoint>(point: P, id: string): Promise<Extensions[P]> {
    return finish(this.get(Registry).named(point, id).load());
  }

  private get<T>(service: InjectionToken<T>): T {
    return this.scope.resolve(service);
  }

  private withDefaults<T extends Options>(options: T): T {
    return { ...this.settings.options, ...withoutUndefined(options) };
  }

  private channel(signal?: Signal, listener?: (event: CheckerEvent) => void): Channel {
    const publish = (event: CheckerEvent): void => {
      this.bus.next(event);
      listener?.(event);
    };
    return { publish, signal, host: this.settings.host ?? processMemory };
  }

  private work(job: Job, channel: Channel): Work<Result> {
    const { id, task: _task, input: _input, inputs: _inputs, formula: _formula, formulas: _formulas, ...options } = job;
    const inquiry = new Inquiry(this.withDefaults(options), channel, { id });
    return inquiry.conclude(this.answerUnlessDenied(job, inquiry));
  }

  private *answerUnlessDenied(job: Job, inquiry: Inquiry): Work<Result> {
    const denies = flagOption(inquiry.options, 'denyWarnings');
    const result = yield* this.answer(job, inquiry);
    if (denies && inquiry.warnings.length) throw new InputError(deniedWarnings(inquiry.warnings));
    return result;
  }

  private *answer(job: Job, inquiry: Inquiry): Work<Result> {
    switch (job.task) {
      case 'check':
        return yield* this.get(Checking).one(job, inquiry);
      case 'sat':
        return yield* this.get(Satisfying).sat(job, inquiry);
      case 'equiv':
        return yield* this.get(Satisfying).equiv(job, inquiry);
      case 'translate':
        return yield* this.get(Translating).translate(job, inquiry);
      default: {
        const message = `a job's task is check, sat, equiv or translate, not ${JSON.stringify((job as Options).task)}`;
        throw new InputError({ code: 'unknown-task', message });
      }
    }
  }
}

/** Composes a checker from plugins. It throws an `InputError` that names the plugin if two clash or one is unfit. */
export function createChecker(settings: CheckerSettings): Checker {
  return new ComposedChecker(settings);
}
