import { queueRunner } from '@tensekit/queue';
import { Queue, QueueEvents } from 'bullmq';
import { Redis } from 'ioredis';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { Background, freePort, startRedis, startTense, until } from '../src/background';
import { codeBlocks } from '../src/markdown';
import { ROOT, scratchFile, scratchFolder, tense, TENSE } from '../src/tense';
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
    {
      formula: 'G !late',
      inputs: ['ok', 'late'].map((event, time) => scratchFile('a.csv', `time,event\n${time},${event}\n`)),
    },
    { formula: 'p', input: 'absent.csv' },
    { formula: 'p', input: scratchFile('empty.csv', '') },
  ]);
  const local = resultsIn(tense(['batch', file]).stdout);
  expect(local.map(({ verdict }) => verdict)).toEqual(['fails', 'fails', 'error', 'fails', 'error', 'error']);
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
    { version: 99, job },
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

test('a Redis that freezes is noticed on both sides, and no job is lost', async () => {
  const server = await redis();
  const [serving, leaving] = [await worker(), await worker()];
  const file = jobsFile(slowJobs(200, 20));
  const output = join(dirname(file), 'results.jsonl');
  const submit = (...more) =>
    kept(startTense(['batch', file, '--redis', url, '--output', output, '--resume', ...more]));
  const hasty = submit('--patience', '4s');
  await until('some results are in', () => lineCount(output) >= 10);
  server.signal('SIGSTOP');
  const left = leaving.stop('SIGTERM');
  expect([await hasty.ended, hasty.output]).toEqual([
    2,
    expect.stringMatching(/error\[no-redis\].*has not answered for 4 s/),
  ]);
  await serving.says('has not answered for 10 s');
  expect(await left).toBe(0);
  server.signal('SIGCONT');
  expect(await submit().ended).toBe(0);
  expect(verdictsIn(readFileSync(output, 'utf8'))).toEqual(verdictsOfSlowJobs(200));
});

test.each([
  [[], 7 * 24 * 3600],
  [['--expire', '30d'], 30 * 24 * 3600],
])('with %j, all that a killed submitter leaves of its jobs expires', async (flags, seconds) => {
  await redis();
  const client = new Redis(port, '127.0.0.1');
  const file = jobsFile([1, 2].map((id) => ({ id, formula: 'p', input: wordWith('p') })));
  const submitter = await kept(startTense(['batch', file, '--redis', url, ...flags])).says('no worker has taken');
  await submitter.stop();
  const serving = await worker();
  while ((await client.zcard('bull:tensekit:completed')) < 2) await client.ping();
  await serving.stop('SIGTERM');
  const keys = (await client.keys('*')).filter((key) => !/:(id|meta|marker|stalled-check)$/.test(key));
  const lives = await Promise.all(keys.map((key) => client.ttl(key)));
  client.disconnect();
  expect(keys.map((key) => key.replace(/[\da-f-]{40,}/, '*')).sort()).toEqual([
    ...['*', '*', 'completed', 'events'].map((name) => `bull:tensekit:${name}`),
    'tensekit:input:*',
  ]);
  expect(lives.map((life) => Math.ceil(life / 600) * 600)).toEqual(keys.map(() => seconds));
});

test('a job that was queued in format 1 is answered', async () => {
  await redis();
  const connection = new Redis(port, '127.0.0.1', { maxRetriesPerRequest: null });
  const log = 'event\np\n';
  const hash = createHash('sha256').update(log).digest('hex');
  await connection.rpush(`tensekit:input:${hash}`, log);
  const [queue, events] = [new Queue('tensekit', { connection }), new QueueEvents('tensekit', { connection })];
  await events.waitUntilReady();
  const input = { hash, size: log.length, name: 'a.csv' };
  const queued = await queue.add('job', { version: 1, job: { id: 7, task: 'check', formula: 'G !p' }, input });
  const [reply] = await Promise.all([queued.waitUntilFinished(events), worker()]);
  await Promise.all([queue.close(), events.close()]);
  connection.disconnect();
  expect(reply.result).toMatchObject({ id: 7, verdict: 'fails' });
});

test('rediss:// in any letter case runs jobs over TLS, and checks the certificate', async () => {
  const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) => join(folder, name));
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  const made = spawnSync('openssl', [
    'req',
    '-x509',
    '-newkey',
    'rsa:2048',
    '-nodes',
    '-keyout',
    key,
    '-out',
    certificate,
    ...subject,
  ]);
  expect(made.status).toBe(0);
  const files = ['--tls-cert-file', certificate, '--tls-key-file', key, '--tls-auth-clients', 'no'];
  await redis(['--port', '0', '--tls-port', String(port), ...files]);
  const args = ['batch', jobsFile([{ formula: 'p', input: wordWith('p') }]), '--redis', `REDISS://127.0.0.1:${port}`];
  expect(tense(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('SELF_SIGNED') });
  const command = [
    `NODE_EXTRA_CA_CERTS=${certificate}`,
    process.execPath,
    TENSE,
    'worker',
    '--redis',
    `Rediss://127.0.0.1:${port}`,
  ];
  await kept(new Background('env', command)).says('waiting for jobs');
  expect(tense(args, { env: { NODE_EXTRA_CA_CERTS: certificate } }).stdout).toContain('"holds"');
});
