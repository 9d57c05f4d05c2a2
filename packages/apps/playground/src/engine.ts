import type { CheckerEvent } from '@tensekit/kernel';
import type { Ending, Inquiry, Offerings, Reply, Request } from './protocol';

/** From the build: the name of the worker's script. */
declare const WORKER_FILE: string;

export interface Listener {
  event(event: CheckerEvent): void;
  ended(ending: Ending): void;
}

/** The page's end of the worker. It stops a check by ending the worker, which works whatever a procedure is doing. */
export class Engine {
  private worker?: Worker;
  private listener?: Listener;
  private readonly renderings = new Map<number, (reply: { text?: string; failure?: string }) => void>();
  private tickets = 0;

  constructor(private readonly onReady: (offerings: Offerings) => void) {}

  get running(): boolean {
    return this.listener !== undefined;
  }

  /** Takes the place of the check that is running, if one is. */
  check(inquiry: Inquiry, listener: Listener): void {
    this.stop();
    this.listener = listener;
    this.send({ type: 'check', inquiry });
  }

  /** The last check as a reporter renders it: all of it, or its result of this index. */
  render(reporter: string, index?: number): Promise<string> {
    return new Promise((resolve, reject) => {
      const ticket = this.tickets++;
      this.renderings.set(ticket, ({ text, failure }) => {
        this.renderings.delete(ticket);
        if (text === undefined) reject(new Error(failure));
        else resolve(text);
      });
      this.send({ type: 'render', ticket, reporter, index });
    });
  }

  stop(): void {
    if (this.running || this.renderings.size) this.discardWorker();
  }

  private discardWorker(): void {
    this.worker?.terminate();
    this.worker = this.listener = undefined;
    for (const settle of this.renderings.values()) settle({ failure: 'it was stopped' });
  }

  private send(request: Request): void {
    (this.worker ??= this.startWorker()).postMessage(request);
  }

  private startWorker(): Worker {
    const worker = new Worker(new URL(WORKER_FILE, document.baseURI), { type: 'module' });
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      if (worker === this.worker) this.receive(data);
    });
    worker.addEventListener('error', ({ message }) => {
      if (worker !== this.worker) return;
      const { listener } = this;
      this.discardWorker();
      const cause = message ? `broke down: ${message}` : 'could not be loaded; is its server still running?';
      listener?.ended({ errors: [{ code: 'internal', message: `the checker ${cause}` }] });
    });
    return worker;
  }

  private receive(reply: Reply): void {
    const { listener } = this;
    switch (reply.type) {
      case 'ready':
        return this.onReady(reply.offerings);
      case 'event':
        return listener?.event(reply.event);
      case 'rendered':
        return this.renderings.get(reply.ticket)?.(reply);
      case 'ended':
        this.listener = undefined;
        return listener?.ended(reply.ending);
    }
  }
}
