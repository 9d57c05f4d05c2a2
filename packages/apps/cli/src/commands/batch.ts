import type { Journal, Line, Runner } from '@tensekit/batch';
import { countOption, flagOption, millisecondsOption, textOption, type Options, type Result } from '@tensekit/kernel';
import { InputError, type Diagnostic } from '@tensekit/syntax';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { EXIT, sourceNamed, type CommandFlag, type CommandSpec, type Invocation } from '../command';
import { DENY_FLAG, EXPLAIN_FLAG, FORMAT_FLAG, PLUGIN_FLAGS, SHARED_FLAGS } from '../flags';
import { vetOutput } from '../outputs';

const RUNNER_FLAGS: readonly CommandFlag[] = [
  { id: 'jobs', short: 'j', value: 'N', title: 'run so many jobs at once (default: one for each core)' },
  { id: 'redis', value: 'URL', title: 'the Redis server of the queue; "env" takes the URL from TENSE_REDIS' },
  { id: 'queue', value: 'NAME', title: 'the name of the queue in Redis (default tensekit)' },
];

const SUBMITTER_FLAGS: readonly CommandFlag[] = [
  { id: 'expire', value: 'TIME', title: 'how long Redis keeps inputs, results and events (default 7d)' },
  { id: 'patience', value: 'TIME', title: 'how long to wait for a Redis that does not answer (default 1m)' },
];

const OUTPUT_FLAGS: readonly CommandFlag[] = [
  { id: 'output', short: 'o', value: 'FILE', title: 'write the results to this file' },
  { id: 'resume', title: 'keep the results that the output file has, and run the rest' },
];

const usage = (message: string): InputError => new InputError({ code: 'bad-option', message });

function queueOf(options: Options): { url: string; queue?: string } | undefined {
  const given = textOption(options, 'redis');
  const url = given === 'env' ? (process.env.TENSE_REDIS ?? '') : given;
  return url === undefined ? undefined : { url, queue: textOption(options, 'queue') };
}

/** The other flags are defaults for each job. These must not travel with the jobs: one may hold a password. */
function jobDefaults(options: Options): Options {
  const own = [...RUNNER_FLAGS, ...SUBMITTER_FLAGS, ...OUTPUT_FLAGS, ...PLUGIN_FLAGS].map(({ id }) => id);
  return Object.fromEntries(Object.entries(options).filter(([name]) => !own.includes(name)));
}

async function runnerFor({ options, pluginModules }: Invocation): Promise<Runner> {
  const queue = queueOf(options);
  if (!queue)
    return (await import('@tensekit/batch')).threadRunner({
      threads: countOption(options, 'jobs'),
      plugins: pluginModules,
    });
  const output = textOption(options, 'output');
  const batch = output && `${hostname()} ${resolve(output)}`;
  return (await import('@tensekit/queue')).queueRunner({
    ...queue,
    batch,
    resume: flagOption(options, 'resume'),
    keepMs: millisecondsOption(options, 'expire'),
    patienceMs: millisecondsOption(options, 'patience'),
  });
}

async function journalFor(lines: readonly Line[], { options, operands }: Invocation): Promise<Journal | undefined> {
  const { isTask, openJournal } = await import('@tensekit/batch');
  const [output, resume] = [textOption(options, 'output'), flagOption(options, 'resume')];
  if (output === undefined) return resume ? Promise.reject(usage('--resume needs --output FILE')) : undefined;
  const inputs = lines
    .filter(isTask)
    .flatMap(({ input, moreInputs = [] }) => [input, ...moreInputs])
    .flatMap((input) => (input && 'path' in input ? input.path : []));
  vetOutput(output, [operands[0] ?? '', ...inputs]);
  return openJournal(output, lines, resume);
}

/** A job's warnings stay in its line, unless the command's own `--deny-warnings` is to end the run for them. */
const deniedIn = ({ diagnostics, warnings = [] }: Result, options: Options): readonly Diagnostic[] =>
  options.denyWarnings && diagnostics?.[0]?.code === 'denied-warnings' ? warnings : [];

async function runJobs(invocation: Invocation): Promise<number> {
  const { checker, terminal, operands, options } = invocation;
  const { readJobs, resultLine, runBatch } = await import('@tensekit/batch');
  const lines = await readJobs(sourceNamed(operands[0]), checker, jobDefaults(options));
  if (!lines.length)
    terminal.warn({ code: 'no-jobs', message: 'the file holds no job', location: { file: operands[0] ?? '' } });
  const runner = await runnerFor(invocation);
  const journal = await journalFor(lines, invocation);
  let done = journal?.done ?? 0;
  await runBatch(lines.slice(done), runner).forEach((event) => {
    if (event.type === 'result') {
      if (journal) journal.append(event.result);
      else terminal.print(resultLine(event.result, lines[done]));
      for (const warning of deniedIn(event.result, options)) terminal.warn(warning);
      terminal.subject = `${++done} of ${lines.length} jobs done`;
      terminal.progress();
    }
    terminal.follow(event);
  });
  journal?.close();
  return EXIT.holds;
}

async function serve({ terminal, options, pluginModules }: Invocation): Promise<number> {
  const queue = queueOf(options);
  if (!queue) throw usage('a worker needs --redis URL');
  const { startWorker } = await import('@tensekit/queue');
  const running = await startWorker({
    ...queue,
    threads: countOption(options, 'jobs'),
    plugins: pluginModules,
    publish: terminal.follow,
  });
  terminal.remark(`waiting for jobs from ${running.address}`);
  // Ctrl-C ends the process at once, and its jobs go back to the queue. SIGTERM lets them finish.
  await new Promise((stop) => process.once('SIGTERM', stop));
  await running.close();
  return EXIT.holds;
}

export const batch: CommandSpec = {
  name: 'batch',
  operands: '<jobs>',
  summary: "run the jobs of a JSON Lines file, and print one result a line, in the jobs' order",
  flags: [
    ...RUNNER_FLAGS,
    ...SUBMITTER_FLAGS,
    ...OUTPUT_FLAGS,
    { id: 'split', value: 'N', title: 'check the cases of each log in so many shares, side by side' },
    ...SHARED_FLAGS,
    FORMAT_FLAG,
    EXPLAIN_FLAG,
  ],
  examples: [
    'tense batch jobs.jsonl',
    'tense batch jobs.jsonl --timeout 30s --output results.jsonl --resume',
    'tense batch jobs.jsonl --redis redis://localhost:6379',
  ],
  run: runJobs,
};

export const worker: CommandSpec = {
  name: 'worker',
  summary: 'run the jobs that "tense batch --redis" queues, until it is stopped',
  flags: [...RUNNER_FLAGS, DENY_FLAG, ...PLUGIN_FLAGS],
  examples: ['tense worker --redis redis://localhost:6379'],
  run: serve,
};
