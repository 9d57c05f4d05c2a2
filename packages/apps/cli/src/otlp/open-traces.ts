import type { SpanRecord } from '@tensekit/span-reader';
import { Refused } from './receiver';

/** The most bytes of requests that the open traces may stand for. */
const MAX_OPEN_BYTES = 512 * 2 ** 20;
/** The ids of at least so many judged traces are remembered, to tell a late span from a new trace. */
const REMEMBERED = 250_000;

interface OpenTrace {
  readonly records: SpanRecord[];
  bytes: number;
  lastHeard: number;
}

/** The traces that may still get spans. Times are in milliseconds. */
export class OpenTraces {
  spans = 0;
  private bytes = 0;
  /** The one that has been quiet longest comes first. */
  private readonly open = new Map<string, OpenTrace>();
  private judged = [new Set<string>(), new Set<string>()];

  constructor(
    private readonly settle: number,
    private readonly maxSpans: number,
  ) {}

  get count(): number {
    return this.open.size;
  }

  /** When the next trace will have settled, unless it gets a span before. */
  get nextDue(): number | undefined {
    for (const { lastHeard } of this.open.values()) return lastHeard + this.settle;
    return undefined;
  }

  /** Takes all the spans of a request or none, and gives those whose traces were judged before they came. */
  add(records: readonly SpanRecord[], bytes: number, now: number): SpanRecord[] {
    const isLate = ({ trace = '' }: SpanRecord): boolean => this.judged.some((ids) => ids.has(trace));
    const fresh = records.filter((record) => !isLate(record));
    const limit = `${this.maxSpans.toLocaleString('en')} spans; --max-open-spans raises the limit`;
    if (fresh.length > this.maxSpans) throw new Refused(413, `the request has more than ${limit}`);
    const isFull = this.spans + fresh.length > this.maxSpans;
    if (isFull || (this.bytes + bytes > MAX_OPEN_BYTES && this.open.size)) {
      const wait = Math.max(1, Math.ceil(((this.nextDue ?? now) - now) / 1000));
      throw new Refused(
        429,
        `the open traces would have more than ${isFull ? limit : `${MAX_OPEN_BYTES / 2 ** 20} MiB`}`,
        wait,
      );
    }
    const share = Math.floor(bytes / records.length);
    for (const record of fresh) {
      const id = record.trace ?? '';
      const trace = this.open.get(id) ?? { records: [], bytes: 0, lastHeard: now };
      trace.records.push(record);
      trace.bytes += share;
      trace.lastHeard = now;
      this.open.delete(id);
      this.open.set(id, trace);
      this.bytes += share;
    }
    this.spans += fresh.length;
    return records.filter(isLate);
  }

  /** Removes the traces that have been quiet for long enough. */
  takeSettled(now: number): SpanRecord[][] {
    const settled: SpanRecord[][] = [];
    for (const [id, { records, bytes, lastHeard }] of this.open) {
      if (lastHeard + this.settle > now) break;
      settled.push(records);
      this.open.delete(id);
      this.spans -= records.length;
      this.bytes -= bytes;
      if (this.judged[0].add(id).size >= REMEMBERED) this.judged = [new Set(), this.judged[0]];
    }
    return settled;
  }
}
