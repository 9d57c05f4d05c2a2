import { nodeHost, type PluginModule } from '@tensekit/files';
import type { Thread, Threads } from '@tensekit/kernel';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { MessagePort, Worker } from 'node:worker_threads';

export interface ThreadData {
  readonly port: MessagePort;
  readonly plugins: readonly PluginModule[];
}

const IDLE_MS = 50;
/** Some engines recurse as deep as a model has bits. */
const STACK_MIB = 32;

// It takes milliseconds to load, and a quick run never needs it.
const workers = (): typeof import('node:worker_threads') => createRequire(process.execPath)('node:worker_threads');

class WorkerThread implements Thread {
  hasEnded = false;
  private readonly inbox: unknown[] = [];
  private readonly port: MessagePort;
  private readonly worker?: Worker;
  private wake?: () => void;
  private waiting?: Promise<void>;

  constructor(plugins: readonly PluginModule[]) {
    const { port1, port2 } = new (workers().MessageChannel)();
    const end = (): void => void (this.hasEnded = true);
    this.port = port1.on('message', (reply: unknown) => {
      this.inbox.push(reply);
      this.wake?.();
    });
    port1.unref();
    try {
      this.worker = new (workers().Worker)(
        `require(${JSON.stringify(join(__dirname, 'launcher.cjs'))}).launchThread()`,
        {
          eval: true,
          workerData: { port: port2, plugins } satisfies ThreadData,
          transferList: [port2],
          resourceLimits: { stackSizeMb: STACK_MIB },
          // Without these, Node opens the standard streams to pass the thread's on.
          stdout: true,
          stderr: true,
        },
      );
      this.worker.on('error', end).on('exit', end).unref();
    } catch {
      end();
    }
  }

  send(message: unknown): void {
    try {
      this.port.postMessage(message);
    } catch {
      // What cannot be cloned is done at home.
      this.hasEnded = true;
    }
  }

  receive(): unknown {
    return this.inbox.shift() ?? workers().receiveMessageOnPort(this.port)?.message;
  }

  idle(): Promise<void> {
    if (this.inbox.length) return Promise.resolve();
    return (this.waiting ??= new Promise((resolve) => {
      const timer = setTimeout(() => this.wake?.(), IDLE_MS);
      this.wake = (): void => {
        clearTimeout(timer);
        this.wake = this.waiting = undefined;
        resolve();
      };
    }));
  }

  async close(): Promise<void> {
    this.port.close();
    await this.worker?.terminate();
  }
}

/** A thread for each further core, started when it is first needed. `TENSE_THREADS` limits how many run in all. */
export function workerThreads(plugins: readonly PluginModule[]): Threads {
  const started: WorkerThread[] = [];
  return {
    count() {
      // Under `ulimit -v` or `-d`, a thread that cannot reserve its memory kills the process.
      if (nodeHost().memory?.().left !== Infinity) return 0;
      return Math.max(0, Math.floor(Number(process.env.TENSE_THREADS) || availableParallelism()) - 1);
    },
    open: (index) => (started[index] ??= new WorkerThread(plugins)),
    close: async () => void (await Promise.all(started.splice(0).map((thread) => thread.close()))),
  };
}
