import type { Result } from '@tensekit/kernel';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Schedule } from './schedule';
import type { Runner } from './tasks';
import { JobThread, type ThreadSettings } from './thread';

const IDLE_MS = 25;

/** Runs tasks on worker threads, by default one for each core. */
export function threadRunner(settings: ThreadSettings = {}): Runner {
  return {
    async *run(tasks, publish) {
      const count = Math.min(settings.threads ?? availableParallelism(), tasks.length);
      const threads = Array.from({ length: count }, () => new JobThread({ ...settings, threads: count }));
      const schedule = new Schedule(tasks);
      const results = new Map<number, Result | undefined>();
      let wake: (() => void) | undefined;
      let wanted = true;

      async function work(thread: JobThread, number: number): Promise<void> {
        for (let next; wanted && (next = schedule.next(number)) !== 'done';) {
          if (next === 'later') {
            await sleep(IDLE_MS);
            continue;
          }
          const result = await thread.run(tasks[next], (sign) => {
            if (sign.type === 'loaded') schedule.noteLoaded(number);
            if (sign.type === 'progress') publish(sign);
          });
          results.set(next, result);
          wake?.();
        }
      }

      try {
        threads.forEach((thread, number) => void work(thread, number));
        for (const index of tasks.keys()) {
          while (!results.has(index)) await new Promise<void>((resolve) => (wake = resolve));
          yield results.get(index);
          results.delete(index);
        }
      } finally {
        wanted = false;
        for (const thread of threads) thread.close();
      }
    },
  };
}
