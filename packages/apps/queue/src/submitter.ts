import { failure, type Group, type InputPlace, type Runner, type Task } from '@tensekit/batch';
import { fileSource } from '@tensekit/files';
import { sourceOf, type CheckerEvent, type Result } from '@tensekit/kernel';
import { InputError, isInputError, type Diagnostic } from '@tensekit/syntax';
import { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { randomUUID } from 'node:crypto';
import { addressOf, connect, queueNameOf, SILENCE_MS, unlessAway, type QueueSettings } from './connection';
import { KEEP_SECONDS, renewExpiry } from './expiry';
import type { Message, Reply } from './message';
import { hashOf, Store, type Blob } from './store';

/** How many tasks are in Redis at once. */
const WINDOW = 512;
/** Events only hasten the look at a job: they can be lost in an outage. */
const LOOK_AGAIN_MS = 500;
const NO_WORKER_WARNING_MS = 3000;
const MAX_RESENDS = 5;
const PATIENCE_MS = 60_000;

export interface SubmitterSettings extends QueueSettings {
  /** Names the batch across runs, such as by its output file. With `resume`, its jobs that are queued or done are kept. */
  readonly batch?: string;
  readonly resume?: boolean;
  /** How long an outage of Redis is sat out; a minute by default. */
  readonly patienceMs?: number;
  /** How long Redis keeps inputs, events, and results that nobody has fetched; seven days by default. */
  readonly keepMs?: number;
}

/** Silence is noticed in time for a new connection to be tried before patience ends. */
const silenceOf = ({ patienceMs = PATIENCE_MS }: SubmitterSettings): number => Math.min(SILENCE_MS, patienceMs / 2);

/** One batch on its way through the queue. Redis may run a job twice, or lose it: each result is fetched once, by id. */
class Submission {
  private readonly queue: Queue<Message, Reply>;
  private readonly events: QueueEvents;
  private readonly store: Store;
  private readonly uploads = new Map<string | Group, Blob>();
  /** For each task that is under way, its id in the queue, or its result if it could not be sent. */
  private readonly sent = new Map<number, string | Result>();
  private readonly keepSeconds: number;
  private nextToSend = 0;
  private batchId: string = randomUUID();
  private awaited?: { readonly id: string; wake(): void };

  constructor(
    private readonly redis: Redis,
    private readonly settings: SubmitterSettings,
    private readonly tasks: readonly Task[],
    private readonly publish: (event: CheckerEvent) => void,
  ) {
    const name = queueNameOf(settings);
    this.keepSeconds = settings.keepMs === undefined ? KEEP_SECONDS : Math.ceil(settings.keepMs / 1000);
    this.store = new Store(redis, name, this.keepSeconds);
    const shared = { connection: redis, skipVersionCheck: true };
    this.queue = new Queue<Message, Reply>(name, shared);
    this.events = new QueueEvents(name, { ...shared, blockingTimeout: Math.ceil(silenceOf(settings) / 2) });
    for (const emitter of [this.queue, this.events] as NodeJS.EventEmitter[]) emitter.on('error', () => undefined);
    const hasten = ({ jobId }: { jobId: string }): void => void (jobId === this.awaited?.id && this.awaited.wake());
    this.events.on('completed', hasten).on('failed', hasten);
    this.events.on('progress', ({ jobId, data }) => jobId.startsWith(this.batchId) && publish(data as CheckerEvent));
  }

  async begin(): Promise<void> {
    const { batch, resume } = this.settings;
    if (batch === undefined) return;
    const key = `${this.queue.name}:batch:${hashOf(batch)}`;
    this.batchId = (resume && (await this.redis.get(key))) || this.batchId;
    await this.redis.set(key, this.batchId, 'EX', this.keepSeconds);
  }

  async resultOf(index: number): Promise<Result | undefined> {
    const started = Date.now();
    let warned = index > 0;
    for (let resends = 0; resends <= MAX_RESENDS;) {
      if (this.nextToSend < index + WINDOW / 2) await this.sendUpTo(index + WINDOW);
      const id = this.sent.get(index);
      if (typeof id !== 'string') return id;
      const news = new Promise<void>((wake) => (this.awaited = { id, wake }));
      const job = await this.queue.getJob(id);
      if (job?.finishedOn && !job.returnvalue)
        return failure(this.tasks[index].job.id, 'error', `the queue gave up on the job: ${job.failedReason}`);
      if (job?.finishedOn && !job.returnvalue.inputMissing) return job.returnvalue.result;
      if (!job || job.finishedOn) {
        // Redis has lost data, so whatever was sent after this task is suspect too. Sending a job twice is harmless.
        await job?.remove();
        this.uploads.clear();
        this.nextToSend = index;
        resends++;
        continue;
      }
      if (!warned && Date.now() - started > NO_WORKER_WARNING_MS) warned = await this.warnIfUnserved();
      const timer = setTimeout(() => this.awaited?.wake(), LOOK_AGAIN_MS);
      await news;
      clearTimeout(timer);
    }
    return failure(
      this.tasks[index].job.id,
      'error',
      'Redis keeps losing this job or its input; it may be short of memory',
    );
  }

  /** Called once the result has been passed on, so that a run that is killed before can still fetch it. */
  async forget(index: number): Promise<void> {
    const id = this.sent.get(index);
    this.sent.delete(index);
    if (typeof id === 'string') await this.queue.remove(id);
  }

  renewExpiry(): Promise<void> {
    return renewExpiry(this.redis, this.queue, this.keepSeconds);
  }

  close(): void {
    for (const part of [this.events, this.queue]) part.close().catch(() => undefined);
    this.redis.disconnect();
  }

  private async warnIfUnserved(): Promise<boolean> {
    const message = `no worker has taken a job of the queue "${this.queue.name}" yet`;
    const diagnostic: Diagnostic = { code: 'no-worker', message, hint: 'start one with "tense worker --redis URL"' };
    if (!(await this.queue.getActiveCount())) this.publish({ type: 'warning', diagnostic });
    return true;
  }

  private async sendUpTo(end: number): Promise<void> {
    const jobs: Parameters<Queue<Message, Reply>['addBulk']>[0] = [];
    for (; this.nextToSend < Math.min(end, this.tasks.length); this.nextToSend++) {
      const task = this.tasks[this.nextToSend];
      try {
        const data = await this.messageOf(task);
        // Counted from the end, as a resumed batch is the same list without its start.
        const jobId = `${this.batchId}-${this.tasks.length - this.nextToSend}-${hashOf(JSON.stringify(data)).slice(0, 16)}`;
        // BullMQ drops by this age the results of other batches too, so it is never below the default.
        const kept = { age: Math.max(this.keepSeconds, KEEP_SECONDS) };
        const opts = { jobId, removeOnComplete: kept, removeOnFail: kept };
        jobs.push({ name: 'job', data: { ...data, keepSeconds: this.keepSeconds }, opts });
        this.sent.set(this.nextToSend, jobId);
      } catch (error) {
        if (!isInputError(error)) throw error;
        this.sent.set(this.nextToSend, failure(task.job.id, 'error', error.message));
      }
    }
    if (!jobs.length) return;
    await this.queue.addBulk(jobs);
    await this.renewExpiry();
  }

  private async messageOf({ job, input, moreInputs = [], group, share }: Task): Promise<Message> {
    const more: NonNullable<Message['moreInputs']> = [];
    for (const place of moreInputs) more.push({ ...(await this.upload(place)), name: place.name });
    return {
      version: more.length ? 2 : 1,
      moreInputs: more.length ? more : undefined,
      job,
      share,
      input: input && { ...(await this.upload(input)), name: input.name },
      group:
        group &&
        (await this.once(group, () =>
          this.store.put(() => sourceOf('group', JSON.stringify({ ...group, key: hashOf(group.key) }))),
        )),
    };
  }

  private upload(input: InputPlace): Promise<Blob> {
    if ('bytes' in input) return this.store.put(() => sourceOf(input.name, input.bytes));
    return this.once(input.path, () => this.store.put(() => fileSource(input.path)));
  }

  private async once(key: string | Group, upload: () => Promise<Blob>): Promise<Blob> {
    const blob = this.uploads.get(key) ?? (await upload());
    this.uploads.set(key, blob);
    return blob;
  }
}

/** Gives what a call to Redis gives, unless Redis stays away for too long or refuses the call. */
function patientWith(
  redis: Redis,
  { url, patienceMs = PATIENCE_MS }: SubmitterSettings,
): <T>(call: () => Promise<T>) => Promise<T> {
  const lost = (cause: string): InputError =>
    new InputError({
      code: 'no-redis',
      message: `Redis at ${addressOf(url)} ${cause}`,
      hint: 'with --output, --resume goes on from here',
    });
  return async (call) => {
    const work = call().catch((error: Error) => Promise.reject(lost(`has failed: ${error.message}`)));
    const done = await unlessAway(redis, patienceMs, work);
    if (done) return done.value;
    throw lost(`has not answered for ${patienceMs / 1000} s`);
  };
}

/** Runs tasks on the workers behind a Redis queue. */
export function queueRunner(settings: SubmitterSettings): Runner {
  return {
    async *run(tasks, publish) {
      queueNameOf(settings);
      const redis = await connect(
        settings.url,
        (diagnostic) => publish({ type: 'warning', diagnostic }),
        silenceOf(settings),
      );
      const submission = new Submission(redis, settings, tasks, publish);
      const patiently = patientWith(redis, settings);
      try {
        await patiently(() => submission.begin());
        for (const index of tasks.keys()) {
          yield await patiently(() => submission.resultOf(index));
          await patiently(() => submission.forget(index));
        }
        await patiently(() => submission.renewExpiry());
      } finally {
        submission.close();
      }
    },
  };
}
