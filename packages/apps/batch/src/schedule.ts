import type { Task } from './tasks';

/** A group's tasks must have run this long after its load before another thread loads the same input. */
const WORTH_SHARING_MS = 250;

/** The tasks of one group that no thread has taken yet. */
interface Backlog {
  readonly indices: number[];
  taken: number;
  startedAt?: number;
  loadedAt?: number;
}

const hasMore = ({ indices, taken }: Backlog): boolean => taken < indices.length;

/**
 * Decides which thread runs which task. A thread stays with a group, so that its input is loaded once. Only a thread
 * with nothing else to do joins a group, and only once that has spent longer on checking than on loading.
 */
export class Schedule {
  private readonly backlogs: Backlog[] = [];
  private readonly current = new Map<number, Backlog>();
  private started = 0;

  constructor(
    tasks: readonly Task[],
    private readonly now: () => number = Date.now,
  ) {
    const byKey = new Map<string | number, Backlog>();
    tasks.forEach(({ group }, index) => {
      const key = group?.key ?? index;
      if (!byKey.has(key)) byKey.set(key, this.backlogs[this.backlogs.push({ indices: [], taken: 0 }) - 1]);
      byKey.get(key)?.indices.push(index);
    });
  }

  /** The index of the thread's next task; `later` if there may be one for it soon; `done` if all are taken. */
  next(thread: number): number | 'later' | 'done' {
    const own = this.current.get(thread);
    const waiting = [...this.current.values()].filter(hasMore);
    const backlog =
      own && hasMore(own)
        ? own
        : (this.backlogs[this.started++] ?? waiting.find((other) => this.isWorthSharing(other)));
    if (!backlog) return waiting.length ? 'later' : 'done';
    backlog.startedAt ??= this.now();
    this.current.set(thread, backlog);
    return backlog.indices[backlog.taken++];
  }

  noteLoaded(thread: number): void {
    const backlog = this.current.get(thread);
    if (backlog) backlog.loadedAt ??= this.now();
  }

  private isWorthSharing({ startedAt = 0, loadedAt }: Backlog): boolean {
    return loadedAt !== undefined && this.now() - loadedAt >= Math.max(WORTH_SHARING_MS, loadedAt - startedAt);
  }
}
