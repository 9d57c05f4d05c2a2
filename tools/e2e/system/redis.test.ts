import { queueRunner } from '@tensekit/queue';
import { Queue, QueueEvents } from 'bullmq';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { freePort, startRedis, startTense, until } from '../src/background';
import { codeBlocks } from '../src/markdown';
import { ROOT, scratchFile, scratchFolder, tense } from '../src/tense';
import {
  jobsFile,
  ordersLog,
  resultsIn,
  slowJobs,
  UNRULY,
  verdictsIn,
  verdictsOfSlowJobs,
  wordWith,
} from '../test/fixtures/jobs';

const PERSISTENT = ['--appendonly', 'yes'];
let running, port, url, folder;

const kept = (process) => (running.push(process), process);
const redis = async (settings) => kept(await startRedis(port, folder, settings));
const worker = () =>
  kept(startTense(['worker', '--redis', url, '--jobs', '2', ...UNRULY], scratchFolder())).says('waiting for jobs');
const lineCount = (file) => (existsSync(file) ? readFileSync(file, 'utf8').split('\n').length - 1 : 0);

beforeEach(async () => {
  [running, port, folder] = [[], await freePort(), scratchFolder()];
  url = `redis://127.0.0.1:${port}`;
});
afterEach(() => Promise.all(running.map((process) => process.stop())));

test.each([
  ['with persistence', PERSISTENT],
  ['that forgets all', []],
])(
  '1,000 jobs get one right result each, through the deaths of a worker, the submitter and a Redis %s',
  async (_name, settings) => {
    const server = await redis(settings);
    const [doomed] = [await worker(), await worker()];
    const file = jobsFile(slowJobs(1000, 20));
    const output = join(dirname(file), 'results.jsonl');
    const submit = () => kept(startTense(['batch', file, '--redis', url, '--output', output, '--resume']));
    const progressed = (more, from = lineCount(output)) =>
      until(`${more} more results are in`, () => lineCount(output) >= from + more);

    const first = submit();
    await progressed(50);
    await server.stop();
    await redis(settings);
    await progressed(50);
    await doomed.stop();
    await first.stop();
    expect(lineCount(output)).toBeLessThan(1000);

    expect(await submit().ended).toBe(0);
    expect(verdictsIn(readFileSync(output, 'utf8'))).toEqual(verdictsOfSlowJobs(1000));
  },
  240_000,
);

test('inputs travel by content, and a log split among workers gives the result of the whole', async () => {
  await redis();
  await Promise.all([worker(), worker()]);
  const log = scratchFile('orders.csv', ordersLog(60_000));
  const jobs = ['G (paid -> F[0,5] shipped)', 'F shipped', 'F ('].map((formula) => ({ formula, input: log }));
  const file = jobsFile([
    ...jobs,
    { formula: 'p', input: 'absent.csv' },
    { formula: 'p', input: scratchFile('empty.csv', '') },
  ]);
  const local = resultsIn(tense(['batch', file]).stdout);
  expect(local.map(({ verdict }) => verdict)).toEqual(['fails', 'fails', 'error', 'error', 'error']);
  expect(resultsIn(tense(['batch', file, '--redis', url, '--split', '4']).stdout)).toEqual(local);
});

test("the example in the package's README runs", async () => {
  await redis();
  const [{ text }] = codeBlocks('packages/apps/queue/README.md');
  const settings = { input: text, cwd: ROOT, env: { ...process.env, TENSE_REDIS: url }, timeout: 60_000 };
  const { status, stdout } = spawnSync(process.execPath, ['--input-type=module'], settings);
  expect([status, String(stdout)]).toEqual([0, 'refill holds\nlate fails\npossible unsat\ntypo error\n']);
});

test('progress comes back over the bus', async () => {
  await redis();
  await worker();
  const events = [];
  const bytes = Buffer.from(JSON.stringify(wordWith('p')));
  const task = {
    job: { task: 'check', formula: 'p', procedure: 'dawdle', dawdle: 1000 },
    input: { name: 'a.json', bytes },
  };
  for await (const result of queueRunner({ url }).run([task], (event) => events.push(event)))
    expect(result.verdict).toBe('holds');
  expect(events).toContainEqual(expect.objectContaining({ type: 'progress', phase: 'dawdling' }));
});

test('a worker reads no path and loads no code that a queued job names', async () => {
  await redis();
  await worker();
  const log = scratchFile('secret.csv', 'event\np\n');
  const marker = join(dirname(log), 'ran');
  const plugin = scratchFile('plugin.cjs', `require('node:fs').writeFileSync(${JSON.stringify(marker)}, '')`);
  const connection = { host: '127.0.0.1', port };
  const [queue, events] = [new Queue('tensekit', { connection }), new QueueEvents('tensekit', { connection })];
  await events.waitUntilReady();
  const job = { task: 'check', formula: 'p', input: log, plugin: [plugin] };
  const replies = [];
  for (const data of [
    { version: 1, job },
    { version: 1, job, input: { name: log, path: log } },
    { version: 2, job },
  ]) {
    replies.push(await (await queue.add('job', data)).waitUntilFinished(events));
  }
  await Promise.all([queue.close(), events.close()]);
  expect(replies.map(({ result }) => result.verdict)).toEqual(['error', 'error', 'error']);
  expect(existsSync(marker)).toBe(false);
});

test('a password is used, and never printed', async () => {
  await redis(['--requirepass', 'right-secret']);
  const file = jobsFile([{ id: 1, formula: 'p', input: wordWith('p') }]);
  url = `redis://:right-secret@127.0.0.1:${port}`;
  const serving = await worker();
  const runs = [url, url.replace('right', 'wrong'), url.replace('right-', 'a/'), url.replace('redis', 'http')].map(
    (given) => tense(['batch', file, '--redis', given]),
  );
  runs.push(tense(['batch', file, `--reddis=${url}`]));
  expect(runs.map(({ status }) => status)).toEqual([0, 2, 2, 2, 2]);
  expect(runs[1].stderr).toContain('refuses the user name or the password');
  expect(await serving.stop('SIGTERM')).toBe(0);
  expect(JSON.stringify([runs, serving.output])).not.toContain('secret');
});

test('a Redis that is absent, or never answers, gets a clear error', async () => {
  const file = jobsFile([{ formula: 'p', input: wordWith('p') }]);
  expect(tense(['batch', file, '--redis', url])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`cannot reach Redis at 127.0.0.1:${port}`),
  });
  const silent = createServer((socket) => socket.resume()).listen(port, '127.0.0.1');
  const waiting = startTense(['worker', '--redis', url]);
  expect([await waiting.ended, waiting.output]).toEqual([2, expect.stringContaining('no answer within')]);
  silent.close();
});
