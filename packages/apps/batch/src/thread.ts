import type { PluginModule } from '@tensekit/files';
import { millisecondsOption, type CheckerEvent, type Result } from '@tensekit/kernel';
import { join } from 'node:path';
import { Piscina } from 'piscina';
import { failure, type Group, type Task } from './tasks';

export interface ThreadSettings {
  readonly plugins?: readonly PluginModule[];
  /** How many threads share the machine's memory. */
  readonly threads?: number;
}

/** What a thread is sent. A group's formulas are sent once, not with each of its tasks. */
export interface Order {
  readonly settings?: ThreadSettings;
  readonly task?: Task;
  readonly grouped?: boolean;
  readonly group?: Group;
}

/** What a thread sends while it works. */
export type Sign = { readonly type: 'alive' | 'loaded' } | Extract<CheckerEvent, { type: 'progress' }>;

/** How long a job may give no sign of life: beyond its timeout, or in all if it has none. */
const GRACE_MS = 2000;
const SILENCE_MS = 60_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function patienceFor({ job }: Task): number {
  try {
    const timeout = millisecondsOption(job, 'timeout');
    return timeout === undefined ? SILENCE_MS : Math.min(timeout + GRACE_MS, LONGEST_TIMER_MS);
  } catch {
    // The job itself reports its bad timeout.
    return SILENCE_MS;
  }
}

/** One worker thread. A task that hangs in it or kills it gets a result, and the next task a new thread. */
export class JobThread {
  private pool?: Piscina;
  private groupKey?: string;

  constructor(private readonly settings: ThreadSettings = {}) {}

  /** One task at a time. It gives nothing for a share that holds no case. */
  async run(task: Task, onSign: (sign: Sign) => void): Promise<Result | undefined> {
    const { group, ...rest } = task;
    const patience = patienceFor(task);
    const hang = new AbortController();
    let watchdog: NodeJS.Timeout | undefined;
    try {
      const pool = this.pool ?? (await this.start());
      watchdog = setTimeout(() => hang.abort(), patience);
      pool.removeAllListeners('message').on('message', (sign: Sign) => {
        watchdog?.refresh();
        onSign(sign);
      });
      const order: Order = {
        task: rest,
        grouped: Boolean(group),
        group: group?.key === this.groupKey ? undefined : group,
      };
      this.groupKey = group?.key ?? this.groupKey;
      return await pool.run(order, { signal: hang.signal });
    } catch (error) {
      this.close();
      const { id } = task.job;
      if (hang.signal.aborted)
        return failure(id, 'unknown', `the job gave no sign of life for ${patience / 1000} s, and was stopped`);
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY')
        return failure(id, 'unknown', 'the job ran out of memory');
      return failure(id, 'error', `the job ended its worker thread: ${(error as Error | undefined)?.message ?? error}`);
    } finally {
      clearTimeout(watchdog);
      watchdog = undefined;
    }
  }

  close(): void {
    // A thread that is stuck in a system call ends late or never, so nobody waits for it.
    this.pool?.destroy().catch(() => undefined);
    this.pool = this.groupKey = undefined;
  }

  private async start(): Promise<Piscina> {
    // A pool of one, as a task must find the thread that has its input loaded.
    const pool = new Piscina({
      filename: join(__dirname, 'batch-worker.cjs'),
      name: 'obey',
      minThreads: 1,
      maxThreads: 1,
      atomics: 'disabled',
      // By default each thread reserves 512 MiB of addresses for its code, which `ulimit -v` counts.
      resourceLimits: { codeRangeSizeMb: 128 },
    });
    this.pool = pool;
    pool.on('error', () => this.pool === pool && this.close());
    await pool.run({ settings: this.settings } satisfies Order);
    return pool;
  }
}
