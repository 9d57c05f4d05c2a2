import { failure, JobThread, type InputPlace, type Task, type ThreadSettings } from '@tensekit/batch';
import type { CheckerEvent } from '@tensekit/kernel';
import { Worker, type Job } from 'bullmq';
import { availableParallelism } from 'node:os';
import { addressOf, connect, queueNameOf, SILENCE_MS, unlessAway, type QueueSettings } from './connection';
import { KEEP_SECONDS, renewExpiry } from './expiry';
import { groupSchema, MESSAGE_VERSION, messageSchema, type Message, type Reply } from './message';
import { Store, type Blob } from './store';

/** A job whose worker has died goes back to the queue after about these two times together. */
const LOCK_MS = 8000;
const STALL_CHECK_MS = 2000;
/** A job that has outlived this many workers is taken to be what kills them. */
const MAX_STALLS = 5;
const KEPT_BLOBS = 4;

export interface WorkerSettings extends QueueSettings, ThreadSettings {
  /** Gets a `result` for each job, and a `warning` for each outage. */
  readonly publish?: (event: CheckerEvent) => void;
}

export interface QueueWorker {
  /** The server, as it may be shown. */
  readonly address: string;
  /** Finishes the running jobs, and takes no more. */
  close(): Promise<void>;
}

class Workshop {
  private readonly idle: { thread: JobThread; group?: string }[];
  private readonly blobs = new Map<string, Uint8Array>();

  constructor(
    private readonly store: Store,
    private readonly settings: WorkerSettings & { readonly threads: number },
  ) {
    const { plugins, threads } = settings;
    this.idle = Array.from({ length: threads }, () => ({ thread: new JobThread({ plugins, threads }) }));
  }

  async answer(queued: Job): Promise<Reply> {
    const { data: message } = messageSchema.safeParse(queued.data);
    if (!message) {
      const reason = `this worker reads only jobs of formats 1 to ${MESSAGE_VERSION}; the submitter may be newer`;
      return { result: failure(queued.data?.job?.id, 'error', reason) };
    }
    const task = await this.taskOf(message);
    if (!task) return { inputMissing: true };
    // BullMQ runs no more jobs at once than there are threads, so one is idle.
    const [bench] = this.idle.splice(
      Math.max(
        0,
        this.idle.findIndex(({ group }) => group === task.group?.key),
      ),
      1,
    );
    try {
      const result = await bench.thread.run(task, (sign) => {
        if (sign.type === 'progress') queued.updateProgress(sign).catch(() => undefined);
      });
      if (result) this.settings.publish?.({ type: 'result', result });
      return { result };
    } finally {
      this.idle.push({ thread: bench.thread, group: task.group?.key });
    }
  }

  close(): void {
    for (const { thread } of this.idle) thread.close();
  }

  private async taskOf({ job, input, moreInputs = [], group, share }: Message): Promise<Task | undefined> {
    const bytes = input && (await this.fetch(input));
    const shared = group && (await this.fetch(group));
    if ((input && !bytes) || (group && !shared)) return undefined;
    const more: InputPlace[] = [];
    for (const { name, ...blob } of moreInputs) {
      const content = await this.fetch(blob);
      if (!content) return undefined;
      more.push({ name, bytes: content });
    }
    const formulas = shared && groupSchema.parse(JSON.parse(Buffer.from(shared).toString())).formulas;
    return {
      job,
      share,
      input: input && bytes && { name: input.name, bytes },
      moreInputs: more,
      group: formulas && { key: [input, ...moreInputs, group].map((blob) => blob?.hash).join(' '), formulas },
    };
  }

  private async fetch(blob: Blob): Promise<Uint8Array | undefined> {
    const bytes = this.blobs.get(blob.hash) ?? (await this.store.get(blob));
    this.blobs.delete(blob.hash);
    if (bytes) this.blobs.set(blob.hash, bytes);
    for (const hash of [...this.blobs.keys()].slice(0, -KEPT_BLOBS)) this.blobs.delete(hash);
    return bytes;
  }
}

/** Takes jobs from the queue until it is closed. It rejects with an `InputError` if Redis cannot be reached. */
export async function startWorker(settings: WorkerSettings): Promise<QueueWorker> {
  const name = queueNameOf(settings);
  const threads = settings.threads ?? availableParallelism();
  const connection = await connect(settings.url, (diagnostic) => settings.publish?.({ type: 'warning', diagnostic }));
  const workshop = new Workshop(new Store(connection, name), { ...settings, threads });
  const worker = new Worker(name, (queued) => workshop.answer(queued), {
    connection,
    skipVersionCheck: true,
    concurrency: threads,
    lockDuration: LOCK_MS,
    stalledInterval: STALL_CHECK_MS,
    maxStalledCount: MAX_STALLS,
    runRetryDelay: 500,
    drainDelay: 1,
    removeOnComplete: { age: KEEP_SECONDS },
    removeOnFail: { age: KEEP_SECONDS },
  });
  // These are outages, which `connect` reports, and lost locks, after which the job runs again.
  worker.on('error', () => undefined);
  let renewing: Promise<void> | undefined;
  const expire = (queued: Job | undefined): void => {
    const seconds = messageSchema.shape.keepSeconds.safeParse(queued?.data?.keepSeconds).data ?? KEEP_SECONDS;
    renewing = renewExpiry(connection, worker, seconds, queued?.id).catch(() => undefined);
  };
  worker.on('completed', expire).on('failed', expire);
  await worker.waitUntilReady();
  return {
    address: addressOf(settings.url),
    async close() {
      // Without Redis no result can be handed in. Its job stays in the queue, for another worker.
      const closed = await unlessAway(
        connection,
        SILENCE_MS,
        worker.close().then(() => renewing),
      );
      if (!closed) void worker.disconnect().catch(() => undefined);
      workshop.close();
      connection.disconnect();
    },
  };
}
