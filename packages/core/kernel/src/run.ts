import type { Diagnostic } from '@tensekit/syntax';
import type { CheckerEvent } from './events';
import { bytesOption, countOption, millisecondsOption, type Options } from './options';
import { settle, type Eventually, type Work } from './work';

export interface Limits {
  readonly milliseconds: number;
  readonly states: number;
  readonly bytes: number;
  readonly formulaSize: number;
}

/** One question's budgets and its line to the bus. The methods that count throw a `Stop` when a budget is spent. */
export interface Run {
  readonly limits: Limits;
  /** Counts work. Cheap enough for a hot loop: it looks at the clock and the memory every few thousand steps. */
  tick(steps?: number): void;
  /** Declares how many states a search holds by now. Costly states may bring a lower default for the limit. */
  countStates(total: number, defaultLimit?: number): void;
  /** Declares a large allocation before it is made: the bytes that it will use, and its size if that is more. */
  reserve(bytes: number, size?: number): void;
  /** The same for objects and strings, which must also fit the JavaScript heap. */
  reserveHeap(bytes: number): void;
  /** May be called often; the bus gets at most ten events a second. */
  progress(phase: string, done: number, unit: string, total?: number): void;
  /** The same warning twice is published once. */
  warn(diagnostic: Diagnostic): void;
  statistic(name: string, value: number, subject?: string): void;
  /** Does something optional in at most so many ticks; gives `undefined` if they do not suffice. */
  within<T>(steps: number, attempt: () => Eventually<T>): Work<T | undefined>;
  /**
   * Calls code that counts no steps, such as the user's. If the host can, it ends the call by force soon after the
   * time is up; no `finally` in it then runs. Too dear for a hot loop.
   */
  interruptibly?<T>(call: () => T): T;
}

const STOP = Symbol.for('tensekit.stop');

/** Ends a run with the verdict `unknown`. The message says why. */
export class Stop extends Error {
  readonly [STOP] = true;

  constructor(message: string) {
    super(message);
    this.name = 'Stop';
  }
}

export function isStop(error: unknown): error is Stop {
  return typeof error === 'object' && error !== null && STOP in error;
}

const SHORTAGE = Symbol('shortage');

export const isShortOfMemory = (error: unknown): boolean => isStop(error) && SHORTAGE in error;

/** What the kernel asks of the machine that it runs on. */
export interface Host {
  /**
   * The bytes in use, and how many more may be taken whatever the options say: in all, where the system caps the
   * process, and on the JavaScript heap.
   */
  memory?(): { readonly used: number; readonly left?: number; readonly heapUsed?: number; readonly heapLeft?: number };
  /** Called whenever memory seems short, so that a run never gives up because of garbage. */
  collectGarbage?(): void;
  /** The memory budget where no option gives one. */
  readonly defaultMemory?: number;
  /** Makes the call, but ends it by force after so long. Gives nothing if it did. */
  callWithin?<T>(milliseconds: number, call: () => T): { readonly value: T } | undefined;
  /** Without them, procedures that run side by side take turns. */
  readonly threads?: Threads;
}

/** A thread whose code hands each message to `serveThread`. Messages are cloned. */
export interface Thread {
  readonly hasEnded: boolean;
  send(message: unknown): void;
  /** The next reply, if one has come, even while the event loop is held up. */
  receive(): unknown;
  /** Resolves when a reply comes, or after a short while. */
  idle(): Promise<void>;
}

export interface Threads {
  /** How many there may be, besides the present one. */
  count(): number;
  /** The same one for the same index, so that it can keep what serves the next question. */
  open(index: number): Thread;
  /** Ends them all, and frees their memory. */
  close(): Promise<void>;
}

export interface RunSettings {
  readonly options?: Options;
  readonly publish?: (event: CheckerEvent) => void;
  readonly signal?: { readonly aborted: boolean };
  readonly host?: Host;
}

/** What runs on one question share. */
export interface Budgets {
  readonly options?: Options;
  /** When the clock started, if before this run. */
  readonly started?: number;
}

interface Settings extends RunSettings, Budgets {
  /** Called at each look at the budgets. */
  readonly onLook?: (now: number) => void;
}

interface Allocation {
  readonly bytes: number;
  readonly size: number;
  readonly onHeap: number;
}

const STEPS_BETWEEN_LOOKS = 4096;
const LOOK_INTERVAL_MS = 25;
const PROGRESS_INTERVAL_MS = 100;
/** Code that counts its steps gets this long to notice by itself that the time is up. */
const GRACE_MS = 500;
/** A repeated collection must leave this share of the memory in use as room, or the run would do little but collect. */
const ROOM_TO_GO_ON = 1 / 32;

function limitsOf(options: Options, host: Host): Limits {
  return {
    milliseconds: millisecondsOption(options, 'timeout') ?? Infinity,
    states: countOption(options, 'maxStates') ?? 50_000_000,
    bytes: bytesOption(options, 'maxMemory') ?? host.defaultMemory ?? 4 * 2 ** 30,
    formulaSize: countOption(options, 'maxFormulaSize') ?? 1_000_000,
  };
}

class BudgetedRun implements Run {
  readonly limits: Limits;
  readonly started: number;
  private readonly warned = new Set<string>();
  private untilLook = STEPS_BETWEEN_LOOKS;
  private steps = 0;
  allowance?: { readonly lastStep: number; readonly spent: Stop };
  private lastMemoryLook = Date.now();
  private lastProgress = 0;
  private collected = false;

  constructor(readonly settings: Settings) {
    this.started = settings.started ?? Date.now();
    this.limits = limitsOf(settings.options ?? {}, settings.host ?? {});
  }

  tick(steps = 1): void {
    if ((this.untilLook -= steps) <= 0) this.look();
  }

  countStates(total: number, defaultLimit?: number): void {
    const limit = defaultLimit === undefined || this.settings.options?.maxStates ? this.limits.states : defaultLimit;
    if (total > limit) throw new Stop(`more than ${limit.toLocaleString('en')} states; --max-states raises the limit`);
  }

  reserve(bytes: number, size: number = bytes): void {
    if (size >= 2 ** 20) this.lookAtMemory({ bytes, size, onHeap: 0 });
  }

  reserveHeap(bytes: number): void {
    if (bytes >= 2 ** 20) this.lookAtMemory({ bytes, size: bytes, onHeap: bytes });
  }

  progress(phase: string, done: number, unit: string, total?: number): void {
    const now = Date.now();
    if (now - this.lastProgress < PROGRESS_INTERVAL_MS) return;
    this.lastProgress = now;
    this.settings.publish?.({ type: 'progress', phase, done, unit, total });
    this.look();
  }

  warn(diagnostic: Diagnostic): void {
    const key = `${diagnostic.code} ${diagnostic.location?.line} ${diagnostic.message}`;
    if (this.warned.has(key)) return;
    // A monitor may warn for ever, and must not grow.
    if (this.warned.size >= 10_000) this.warned.clear();
    this.warned.add(key);
    this.settings.publish?.({ type: 'warning', diagnostic });
  }

  statistic(name: string, value: number, subject?: string): void {
    this.settings.publish?.({ type: 'statistic', name, value, subject });
  }

  *within<T>(steps: number, attempt: () => Eventually<T>): Work<T | undefined> {
    const outer = this.allowance;
    const own = { lastStep: this.steps + steps, spent: new Stop('the steps allowed for this attempt are spent') };
    if (!outer || own.lastStep < outer.lastStep) this.allowance = own;
    try {
      return yield* settle(attempt());
    } catch (error) {
      if (error === own.spent) return undefined;
      throw error;
    } finally {
      this.allowance = outer;
    }
  }

  interruptibly<T>(call: () => T): T {
    const { host } = this.settings;
    const left = this.started + this.limits.milliseconds - Date.now();
    if (left === Infinity || !host?.callWithin) return call();
    const ended = host.callWithin(Math.max(0, left) + GRACE_MS, call);
    if (!ended) throw this.outOfTime();
    return ended.value;
  }

  private outOfTime(): Stop {
    return new Stop(`no answer within ${this.limits.milliseconds / 1000} s; --timeout raises the limit`);
  }

  private look(): void {
    this.steps += STEPS_BETWEEN_LOOKS - this.untilLook;
    this.untilLook = STEPS_BETWEEN_LOOKS;
    if (this.settings.signal?.aborted) throw new Stop('cancelled');
    const now = Date.now();
    if (now - this.started > this.limits.milliseconds) throw this.outOfTime();
    if (now - this.lastMemoryLook >= LOOK_INTERVAL_MS) {
      this.lastMemoryLook = now;
      this.lookAtMemory({ bytes: 0, size: 0, onHeap: 0 });
    }
    if (this.allowance && this.steps > this.allowance.lastStep) throw this.allowance.spent;
    this.settings.onLook?.(now);
  }

  private lookAtMemory(wanted: Allocation): void {
    const { host } = this.settings;
    let shortage = this.shortage(wanted);
    if (shortage && host?.collectGarbage) {
      host.collectGarbage();
      shortage = this.shortage(wanted, this.collected ? ROOM_TO_GO_ON : 0);
      this.collected = true;
    }
    if (shortage) throw Object.assign(new Stop(shortage), { [SHORTAGE]: true });
  }

  /** Why the allocation cannot be made, if it cannot. */
  private shortage({ bytes, size, onHeap }: Allocation, room = 0): string | undefined {
    const { used, left = Infinity, heapUsed = 0, heapLeft = Infinity } = this.settings.host?.memory?.() ?? { used: 0 };
    if (onHeap + room * heapUsed > heapLeft) {
      return 'the JavaScript heap is full; NODE_OPTIONS=--max-old-space-size=MiB enlarges it';
    }
    if (size + room * used > left) {
      return 'more memory needed than the system allows this process; ulimit -v and -d set that limit';
    }
    if (used + bytes + room * used <= this.limits.bytes) return undefined;
    return `more than ${Math.round(this.limits.bytes / 2 ** 20)} MiB of memory needed; --max-memory raises the limit`;
  }
}

/** A run on its own, for calling a procedure or a semantics directly. A checker makes one for each question. */
export function createRun(settings: RunSettings = {}): Run {
  return new BudgetedRun(settings);
}

/** What a run was made from, if other runs can share its budgets: they cannot share an allowance of steps. */
export function settingsOf(run: Run): Settings | undefined {
  return run instanceof BudgetedRun && !run.allowance ? { ...run.settings, started: run.started } : undefined;
}

/** A run for work that goes on beside that of another, on the same budgets. */
export function forkRun(run: Run, own: Pick<Settings, 'publish' | 'onLook'>): Run {
  return new BudgetedRun({ ...settingsOf(run), ...own });
}
