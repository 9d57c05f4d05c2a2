// BullMQ removes old results only when a newer job ends, and old events only when there are many. So an idle queue
// would keep both for ever, and Redis itself is told to let them expire.
import type { Redis } from 'ioredis';

/** How long inputs, events, and results that nobody has fetched stay in Redis, unless the submitter says otherwise. */
export const KEEP_SECONDS = 7 * 24 * 3600;

/** Gives a finished job, and what the queue keeps about all jobs, so long to live from now. */
export async function renewExpiry(
  redis: Redis,
  queue: { toKey(name: string): string },
  seconds: number,
  jobId?: string,
): Promise<void> {
  const pipeline = redis.pipeline();
  for (const name of ['events', 'completed', 'failed', ...(jobId === undefined ? [] : [jobId])])
    pipeline.expire(queue.toKey(name), seconds);
  // An event's id is its time. A server before 6.2 refuses this command alone.
  await pipeline.xtrim(queue.toKey('events'), 'MINID', Math.max(0, Date.now() - seconds * 1000)).exec();
}
