import { followSource } from '@tensekit/files';
import { flagOption, textOption, type MonitorControl, type Source } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { sourceNamed, takeProperties, type CommandSpec, type Invocation } from '../command';
import { EXPLAIN_FLAG, FORMAT_FLAG, PROPERTY_FLAGS, SHARED_FLAGS } from '../flags';
import { MonitorOutput } from './monitor-output';

/** These are about models and intervals. */
const NOT_FOR_STREAMS = ['strict', 'maxStates', 'stats'];
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function inputOf(path: string, { options, terminal }: Invocation): Source {
  if (path === '-' || !flagOption(options, 'follow')) return sourceNamed(path);
  return followSource(path, { warn: (diagnostic) => terminal.warn(diagnostic) });
}

/** Settles at the first Ctrl-C or SIGTERM. A second one ends the process. */
function interruption(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

async function run(invocation: Invocation): Promise<number> {
  const { checker, terminal, operands } = invocation;
  const { properties, options } = await takeProperties(invocation.options);
  if (!properties.length) {
    const hint = 'give one with -f FORMULA or -p FILE';
    throw new InputError({ code: 'no-formula', message: 'there is no property to monitor', hint });
  }
  const [path = '-'] = operands;
  const file = textOption(options, 'checkpoint');
  const output = new MonitorOutput(terminal, { json: flagOption(options, 'json'), showsIds: file !== undefined });
  const stop = interruption();
  if (options.otlp !== undefined)
    return (await import('../otlp/watch')).watchOtlp({ ...invocation, options }, properties, stop);
  const checkpoint =
    file === undefined ? undefined : await (await import('./checkpoint')).Checkpoint.open(file, path, invocation);
  const source = checkpoint?.source ?? inputOf(path, invocation);
  const control: MonitorControl = {
    stop,
    resume: checkpoint?.resume,
    onRest:
      checkpoint &&
      ((save, isLast): void => {
        output.flush();
        checkpoint.update(save, isLast, output.reported);
      }),
  };
  try {
    await checker.monitor(source, { ...options, properties }, control).forEach(output.take);
  } catch (error) {
    throw checkpoint?.placed(error) ?? error;
  }
  return output.finish(source.name);
}

export const monitor: CommandSpec = {
  name: 'monitor',
  operands: '[input]',
  summary: 'read a stream of rows, and report each violation as soon as it is certain',
  flags: [
    ...PROPERTY_FLAGS,
    ...SHARED_FLAGS.filter(({ id }) => !NOT_FOR_STREAMS.includes(id)),
    FORMAT_FLAG,
    EXPLAIN_FLAG,
    { id: 'follow', title: 'at the end of the file, wait for it to grow, or to be rotated' },
    {
      id: 'checkpoint',
      value: 'FILE',
      title: 'keep the place and the open obligations in this file, and resume from it',
    },
    {
      id: 'otlp',
      value: 'PORT',
      title: 'receive spans as OTLP over HTTP on this port of 127.0.0.1, and judge their traces',
    },
    { id: 'settle', value: 'DURATION', title: 'with --otlp, judge a trace once it has been quiet so long (10s)' },
    { id: 'maxBody', value: 'SIZE', title: 'with --otlp, the largest request (64M)' },
    {
      id: 'maxOpenSpans',
      value: 'N',
      title: 'with --otlp, the most spans that may wait for their traces to settle (250,000)',
    },
  ],
  examples: [
    "tense monitor app.jsonl --follow -f 'G (request -> F[0,200ms] response)'",
    "zcat orders.csv.gz | tense monitor -f 'G (open -> let x. F (close & id = x.id))' --json",
    'tense monitor /var/log/app.log --follow --checkpoint app.state --clock wall -p app.tense',
  ],
  run,
};
