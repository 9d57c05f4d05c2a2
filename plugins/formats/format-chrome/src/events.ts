import {
  addInstants,
  entriesOf,
  recordOf,
  textOf,
  timeOf,
  type Instant,
  type SpanCollector,
} from '@tensekit/span-reader';
import type { Location } from '@tensekit/syntax';

/** A `B`, with its span, or an `E`, with its arguments. */
interface Bracket {
  readonly time: Instant;
  readonly span?: number;
  readonly args?: [string, unknown][];
  readonly line: number;
}

interface Thread {
  readonly lane: number;
  readonly pid: string;
  readonly brackets: Bracket[];
  /** Pairs of a first span and the span after the last. */
  readonly stretches: number[];
  name?: string;
}

const ASYNC_STARTS = new Set(['b', 'S']);
const PER_NANOSECOND = 1e6;

/** Writers compute microseconds in floating point. What they leave below a nanosecond is noise. */
const rounded = ({ whole, nanos }: Instant): Instant =>
  addInstants({ whole, nanos: 0 }, { whole: 0, nanos: Math.round(nanos / PER_NANOSECOND) * PER_NANOSECOND });

/** The events of one file, which is one trace. */
export class Events {
  private readonly threads = new Map<string, Thread>();
  private readonly processNames = new Map<string, string | undefined>();
  private readonly passedOver = new Map<string, { count: number; readonly location: Location }>();
  private readonly trace: string;

  constructor(private readonly spans: SpanCollector) {
    const { file } = spans.location;
    this.trace = spans.files.filter(({ name }) => name === file).length > 1 ? `${file} (${spans.files.length})` : file;
  }

  readonly take = (value: unknown): void => {
    const event = recordOf(value, 'an event', this.spans);
    const { ph: phase } = event;
    if (phase === 'X' || phase === 'B') this.begin(event);
    else if (phase === 'E') this.end(event);
    else if (phase === 'M') this.label(event);
    else if (ASYNC_STARTS.has(String(phase))) this.passOver('asynchronous events are no spans of a thread');
  };

  readonly finish = (): void => {
    const { spans } = this;
    for (const { pid, name, brackets, stretches } of this.threads.values()) {
      this.pair(brackets);
      for (let at = 0; at < stretches.length; at += 2)
        spans.inherit(stretches[at], stretches[at + 1], this.processNames.get(pid), name ? [['thread', name]] : []);
    }
    for (const [reason, { count, location }] of this.passedOver)
      spans.run.warn({
        code: 'passed-over',
        message: `${reason}, so ${count.toLocaleString('en')} ${count === 1 ? 'is' : 'are'} passed over`,
        location,
      });
  };

  private begin(event: Record<string, unknown>): void {
    const { spans } = this;
    const { pid, tid, cat } = event;
    const { lane, brackets, stretches } = this.threadOf(event);
    const time = timeOf(event.ts, 'ts', 0, spans);
    const duration = event.ph === 'X' ? timeOf(event.dur, 'dur', 0, spans) : undefined;
    const span = spans.add({
      trace: this.trace,
      lane,
      name: textOf(event.name),
      start: time && rounded(time),
      end: time && duration && rounded(addInstants(time, duration)),
      attributes: [...this.argsOf(event), ['pid', pid], ['tid', tid], ['cat', cat]],
    });
    if (stretches.at(-1) === span) stretches[stretches.length - 1]++;
    else stretches.push(span, span + 1);
    if (event.ph === 'B' && time) brackets.push({ time: rounded(time), span, line: spans.line });
  }

  private end(event: Record<string, unknown>): void {
    const time = timeOf(event.ts, 'ts', 0, this.spans);
    if (time)
      this.threadOf(event).brackets.push({ time: rounded(time), args: this.argsOf(event), line: this.spans.line });
    else this.passOver('end events without a time end nothing');
  }

  private label(event: Record<string, unknown>): void {
    const name = textOf((event.args as { name?: unknown } | undefined)?.name);
    if (event.name === 'process_name') this.processNames.set(String(event.pid), name);
    else if (event.name === 'thread_name') this.threadOf(event).name = name;
  }

  private pair(brackets: Bracket[]): void {
    const open: number[] = [];
    for (const { time, span, args, line } of brackets.sort(
      (a, b) => a.time.whole - b.time.whole || a.time.nanos - b.time.nanos,
    )) {
      if (span !== undefined) open.push(span);
      else if (open.length) this.spans.amend(open.pop() as number, { end: time, attributes: args });
      else this.passOver('end events without a beginning end nothing', line);
    }
  }

  /** Chrome writes a text instead where it has stripped them. */
  private argsOf({ args }: Record<string, unknown>): [string, unknown][] {
    return typeof args === 'object' && !Array.isArray(args) ? entriesOf(args, '"args"', this.spans) : [];
  }

  private threadOf({ pid, tid }: Record<string, unknown>): Thread {
    const key = `${pid} ${tid}`;
    const thread = this.threads.get(key) ?? { lane: this.threads.size, pid: String(pid), brackets: [], stretches: [] };
    this.threads.set(key, thread);
    return thread;
  }

  private passOver(reason: string, line = this.spans.line): void {
    const tally = this.passedOver.get(reason) ?? {
      count: 0,
      location: { ...this.spans.location, ...(line && { line }) },
    };
    tally.count++;
    this.passedOver.set(reason, tally);
  }
}
