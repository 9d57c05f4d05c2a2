import { followSource } from '@tensekit/files';
import { flagOption, type InputSummary, type MonitorEvent, type Result, type Source } from '@tensekit/kernel';
import { formatResult, formatSummary, formatViolation } from '@tensekit/report-text';
import { InputError, printable } from '@tensekit/syntax';
import { exitStatus, sourceNamed, takeProperties, type CommandSpec, type Invocation } from '../command';
import { FORMAT_FLAG, PROPERTY_FLAGS, SHARED_FLAGS } from '../flags';
import type { Terminal } from '../terminal';

/** These are about models and intervals. */
const NOT_FOR_STREAMS = ['strict', 'maxStates', 'stats'];

const LINES_PER_WRITE = 256;

/** Writes the violations of one batch of rows together, before the next batch is read. */
class Lines {
  any = false;
  private readonly waiting: string[] = [];

  constructor(private readonly terminal: Terminal) {}

  add(line: string): void {
    this.any = true;
    if (this.waiting.push(line) >= LINES_PER_WRITE) this.flush();
    else if (this.waiting.length === 1) queueMicrotask(this.flush);
  }

  readonly flush = (): void => {
    if (this.waiting.length) this.terminal.print(this.waiting.splice(0).join('\n'));
  };
}

function inputOf({ operands: [path = '-'], options, terminal }: Invocation): Source {
  if (path === '-' || !flagOption(options, 'follow')) return sourceNamed(path);
  return followSource(path, { warn: (diagnostic) => terminal.warn(diagnostic) });
}

function violationLine(event: MonitorEvent & { type: 'violation' }, { style }: Terminal, json: boolean): string {
  const { type, name, violation } = event;
  if (json) return JSON.stringify({ type, name, ...violation });
  return `${style.red('violation')}  ${printable(name)}  ${formatViolation(violation, style)}`;
}

/** The results come last, which may be never, so a property that is no longer watched is said at once. */
function showTrouble(result: Result, terminal: Terminal): Result {
  const { verdict, name, message, diagnostics = [] } = result;
  for (const diagnostic of diagnostics) terminal.error(diagnostic);
  if (verdict === 'unknown') terminal.warn({ code: 'unknown', message: `${name} is no longer monitored: ${message}` });
  return result;
}

async function run(invocation: Invocation): Promise<number> {
  const { checker, terminal } = invocation;
  const { properties, options } = await takeProperties(invocation.options);
  if (!properties.length) {
    const hint = 'give one with -f FORMULA or -p FILE';
    throw new InputError({ code: 'no-formula', message: 'there is no property to monitor', hint });
  }
  const json = flagOption(options, 'json');
  const source = inputOf(invocation);
  const results: Result[] = [];
  let input: InputSummary = {};
  const lines = new Lines(terminal);
  await checker.monitor(source, { ...options, properties }).forEach((event) => {
    if (event.type === 'input') input = event.input;
    else if (event.type === 'violation') lines.add(violationLine(event, terminal, json));
    else results.push(showTrouble(event.result, terminal));
  });
  lines.flush();

  if (json) terminal.print(JSON.stringify({ type: 'results', input, results }));
  else {
    const summary = formatSummary({ name: source.name, input, results }, terminal.style);
    terminal.print(
      (lines.any ? '\n' : '') +
        [...results.map((result) => formatResult(result, terminal.style)), summary].join('\n\n'),
    );
  }
  return exitStatus(results);
}

export const monitor: CommandSpec = {
  name: 'monitor',
  operands: '[input]',
  summary: 'read a stream of rows, and report each violation as soon as it is certain',
  flags: [
    ...PROPERTY_FLAGS,
    ...SHARED_FLAGS.filter(({ id }) => !NOT_FOR_STREAMS.includes(id)),
    FORMAT_FLAG,
    { id: 'follow', title: 'at the end of the file, wait for it to grow' },
    { id: 'hold', title: 'refused: only check has the continuous semantics' },
  ],
  examples: [
    "tense monitor app.jsonl --follow -f 'G (request -> F[0,200ms] response)'",
    "zcat orders.csv.gz | tense monitor -f 'G (open -> let x. F (close & id = x.id))' --json",
  ],
  run,
};
