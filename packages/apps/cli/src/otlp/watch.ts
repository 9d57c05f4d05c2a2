// `tense monitor --otlp PORT`: receives spans, and judges each trace once it has been quiet for a while.
import {
  badOption,
  bytesOption,
  countOption,
  flagOption,
  millisecondsOption,
  type Explanation,
  type Options,
  type Property,
  type Violation,
} from '@tensekit/kernel';
import { formatDetails, formatResult, formatSummary } from '@tensekit/report-text';
import type { SpanRecord } from '@tensekit/span-reader';
import { InputError, printable } from '@tensekit/syntax';
import { setTimeout as pause } from 'node:timers/promises';
import { exitStatus, type Invocation } from '../command';
import type { Terminal } from '../terminal';
import { OpenTraces } from './open-traces';
import { Receiver, type Inbox, type Refused } from './receiver';
import { TraceJudge } from './trace-judge';

/** OpenTelemetry's SDKs send a batch every five seconds. */
const SETTLE_MS = 10_000;
const MAX_BODY = 64 * 2 ** 20;
const MAX_OPEN_SPANS = 250_000;
const LOOK_INTERVAL_MS = 50;
const FOR_FILES = ['follow', 'checkpoint', 'format'];

function portOf(options: Options): number {
  if (/^\d+$/.test(String(options.otlp)) && Number(options.otlp) < 65_536) return Number(options.otlp);
  throw badOption('otlp', 'a port from 0 to 65535', options.otlp);
}

function violationText(
  name: string,
  violation: Violation,
  explanation: Explanation | undefined,
  { style }: Terminal,
): string {
  const violations = { count: 1, rows: [violation.row], samples: [violation] };
  const [, first, ...blame] = formatDetails({
    verdict: 'fails',
    violations,
    explanation,
    nouns: { row: 'span', case: 'trace' },
  }).split('\n');
  return [`${style.red('violation')}  ${printable(name)}  ${first.trim()}`, ...blame.map((line) => `  ${line}`)].join(
    '\n',
  );
}

/** Passes spans on to the open traces, and counts what does not get there. */
class Arrivals implements Inbox {
  readonly counts = { lateSpans: 0, refusedRequests: 0 };

  constructor(
    private readonly open: OpenTraces,
    private readonly terminal: Terminal,
  ) {}

  take(records: readonly SpanRecord[], bytes: number): number {
    const late = this.open.add(records, bytes, performance.now());
    if (late.length && !this.counts.lateSpans) {
      const message = `the span ${JSON.stringify(late[0].name ?? '')} came after its trace ${late[0].trace} was judged`;
      this.terminal.warn({
        code: 'late-span',
        message,
        hint: 'late spans are only counted; a longer --settle waits for them',
      });
    }
    this.counts.lateSpans += late.length;
    return late.length;
  }

  onRefusal({ status, message }: Refused): void {
    // An SDK that is given this address sends its logs and metrics here too.
    if (status === 404 || status === 405) return;
    this.counts.refusedRequests++;
    this.terminal.warn({ code: 'refused-request', message: `a request got the status ${status}: ${message}` });
  }
}

/** Runs until `stop` settles and the open traces have had their time, and gives the exit status. */
export async function watchOtlp(
  { checker, terminal, operands, options }: Invocation,
  properties: readonly Property[],
  stop: Promise<void>,
): Promise<number> {
  if (operands[0] !== undefined || FOR_FILES.some((id) => options[id]))
    throw new InputError({
      code: 'bad-option',
      message: '--otlp is the input, so it takes no file, --follow, --checkpoint or --format',
    });
  const [port, json, settle] = [
    portOf(options),
    flagOption(options, 'json'),
    millisecondsOption(options, 'settle') ?? SETTLE_MS,
  ];
  const judge = new TraceJudge(
    checker,
    { ...options, properties },
    {
      warn: (diagnostic): void => terminal.warn(diagnostic),
      violation: (name, violation, explanation): void =>
        terminal.print(
          json
            ? JSON.stringify({ type: 'violation', name, ...violation, explanation })
            : violationText(name, violation, explanation, terminal),
        ),
    },
  );
  await judge.prepare();
  const open = new OpenTraces(settle, countOption(options, 'maxOpenSpans') ?? MAX_OPEN_SPANS);
  const arrivals = new Arrivals(open, terminal);
  const receiver = new Receiver(arrivals, bytesOption(options, 'maxBody') ?? MAX_BODY);
  const address = await receiver.listen(port);
  terminal.remark(`listening on ${address}`);

  let deadline = Infinity;
  void stop.then(() => {
    deadline = performance.now() + settle;
    if (open.count) terminal.remark(`waiting up to ${settle / 1000} s for the open traces to settle`);
  });
  try {
    for (let now = 0; now < deadline && (deadline === Infinity || open.count);) {
      // What came while the last traces were judged is heard during the pause, before a trace counts as quiet.
      now = performance.now();
      await pause(LOOK_INTERVAL_MS);
      const settled = open.takeSettled(now);
      if (settled.length) await judge.judge(settled);
    }
  } finally {
    receiver.close();
  }

  const { spans, traces } = judge;
  const missed = Object.entries({ ...arrivals.counts, openTraces: open.count }).filter(([, count]) => count);
  const input = { spans, traces, ...Object.fromEntries(missed) };
  const unsettled = `${open.count} ${open.count === 1 ? 'trace was' : 'traces were'} still getting spans at the end`;
  const results = judge.results(open.count ? unsettled : traces ? undefined : 'no trace came');
  if (json) terminal.print(JSON.stringify({ type: 'results', input, results }));
  else {
    const parts = results.map((result) => formatResult({ ...result, violations: undefined }, terminal.style));
    terminal.print(
      ['', ...parts, formatSummary({ name: address, input, results }, terminal.style)].join('\n\n').slice(1),
    );
  }
  return exitStatus(results);
}
