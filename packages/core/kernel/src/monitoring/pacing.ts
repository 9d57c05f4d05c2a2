import { withChunks, type Source } from '../source';

const TICK_MS = 200;
const NO_BYTES = new Uint8Array(0);

export interface Pace {
  /**
   * Hears that the source had nothing from `since` until `now`, once the reader has given up all that it held.
   * Returns whether it wants to hear again during this wait.
   */
  onQuiet(since: number, now: number): boolean;
  /** Hears that the source has ended, before the reader does. */
  onEnd(): void;
}

/** Passes a source on. It tells when the writer is quiet, and can break off a wait. */
export class Pacer {
  private cause?: Error;
  private wake?: () => void;

  constructor(private readonly pace: Pace) {}

  /** Makes the source throw this. */
  interrupt(cause: Error): void {
    this.cause ??= cause;
    this.wake?.();
  }

  paced(source: Source): Source {
    return withChunks(source, () => this.chunksOf(source.chunks()[Symbol.asyncIterator]()));
  }

  private async *chunksOf(chunks: AsyncIterator<Uint8Array>): AsyncIterable<Uint8Array> {
    let waiting = false;
    try {
      for (;;) {
        const next = chunks.next();
        waiting = true;
        yield* this.waitFor(next);
        waiting = false;
        const { done, value } = await next;
        if (done) return this.pace.onEnd();
        yield value;
      }
    } finally {
      // A source that waits would take the request only after its next chunk.
      const closed = chunks.return?.();
      if (waiting) closed?.catch(() => undefined);
      else await closed;
    }
  }

  private async *waitFor(next: Promise<unknown>): AsyncIterable<Uint8Array> {
    const since = Date.now();
    let arrived = false;
    const arrive = (): void => {
      arrived = true;
      this.wake?.();
    };
    next.then(arrive, arrive);
    // A process that was suspended wakes to its timers before its input, so each tick vouches only for the one before.
    for (let vouched = since, ticking = true; ;) {
      if (!arrived && !this.cause) await this.sleep(ticking);
      if (this.cause) throw this.cause;
      if (arrived) return;
      const now = Date.now();
      if (vouched === since) yield NO_BYTES;
      if (!arrived) ticking = this.pace.onQuiet(since, vouched);
      vouched = Math.max(now, since + 1);
    }
  }

  private async sleep(ticking: boolean): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((resume) => {
      this.wake = resume;
      if (ticking) timer = setTimeout(resume, TICK_MS);
    });
    clearTimeout(timer);
  }
}
