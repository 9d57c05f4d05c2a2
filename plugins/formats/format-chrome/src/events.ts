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
  readonly name?: string;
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

const ODDITIES = {
  async: ['passed-over', 'an asynchronous event is no span of a thread, so it is passed over'],
  strayEnd: ['passed-over', 'an end event has no time or no beginning, so it is passed over'],
  otherName: [
    'mismatched-end',
    'an end event has another name than the innermost open span, which it ends all the same',
  ],
} as const;

type Oddity = keyof typeof ODDITIES;

const ASYNC_STARTS = new Set(['b', 'S']);
const PER_NANOSECOND = 1e6;

/** Writers compute microseconds in floating point. What they leave below a nanosecond is noise. */
const rounded = ({ whole, nanos }: Instant): Instant =>
  addInstants({ whole, nanos: 0 }, { whole: 0, nanos: Math.round(nanos / PER_NANOSECOND) * PER_NANOSECOND });

/** The events of one file, which is one trace. */
export class Events {
  private readonly threads = new Map<string, Thread>();
  private readonly processNames = new Map<string, string | undefined>();
  private readonly oddities = new Map<Oddity, { count: number; readonly location: Location }>();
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
    else if (ASYNC_STARTS.has(String(phase))) this.note('async');
  };

  readonly finish = (): void => {
    const { spans } = this;
    for (const { pid, name, brackets, stretches } of this.threads.values()) {
      this.pair(brackets);
      for (let at = 0; at < stretches.length; at += 2)
        spans.inherit(stretches[at], stretches[at + 1], this.processNames.get(pid), name ? [['thread', name]] : []);
    }
    for (const [oddity, { count, location }] of this.oddities) {
      const [code, what] = ODDITIES[oddity];
      const others = count > 1 ? `; the same goes for ${(count - 1).toLocaleString('en')} more` : '';
      spans.run.warn({ code, message: what + others, location });
    }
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
    if (event.ph === 'B' && time)
      brackets.push({ time: rounded(time), name: textOf(event.name), span, line: spans.line });
  }

  private end(event: Record<string, unknown>): void {
    const time = timeOf(event.ts, 'ts', 0, this.spans);
    if (time)
      this.threadOf(event).brackets.push({
        time: rounded(time),
        name: textOf(event.name),
        args: this.argsOf(event),
        line: this.spans.line,
      });
    else this.note('strayEnd');
  }

  private label(event: Record<string, unknown>): void {
    const name = textOf((event.args as { name?: unknown } | undefined)?.name);
    if (event.name === 'process_name') this.processNames.set(String(event.pid), name);
    else if (event.name === 'thread_name') this.threadOf(event).name = name;
  }

  private pair(brackets: Bracket[]): void {
    const open: Bracket[] = [];
    for (const bracket of brackets.sort((a, b) => a.time.whole - b.time.whole || a.time.nanos - b.time.nanos)) {
      const { time, name, args, line } = bracket;
      if (bracket.span !== undefined) {
        open.push(bracket);
        continue;
      }
      const begun = open.pop();
      if (begun?.span === undefined) this.note('strayEnd', line);
      else this.spans.amend(begun.span, { end: time, attributes: args });
      if (begun && name && name !== begun.name) this.note('otherName', line);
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

  private note(oddity: Oddity, line = this.spans.line): void {
    const tally = this.oddities.get(oddity) ?? {
      count: 0,
      location: { file: this.spans.location.file, ...(line && { line }) },
    };
    tally.count++;
    this.oddities.set(oddity, tally);
  }
}
