import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { ROOT, scratchFile, TENSE, tense } from '../src/tense';

const running = [];
afterEach(() => running.splice(0).forEach((child) => child.kill('SIGKILL')));

async function startMonitor(...args) {
  const child = spawn(process.execPath, [TENSE, 'monitor', '--otlp', '0', ...args], {
    cwd: ROOT,
    env: { ...process.env, FORCE_COLOR: undefined },
  });
  running.push(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (output[name] += data));
  const closed = once(child, 'close');
  async function until(name, pattern) {
    while (!pattern.test(output[name]))
      if ((await Promise.race([once(child[name], 'data'), closed.then(() => 'closed')])) === 'closed')
        throw new Error(output.stderr);
    return pattern.exec(output[name])[0];
  }
  const url = await until('stderr', /http:\/\/127\.0\.0\.1:\d+\/v1\/traces/);
  return { url, until, output, stop: async () => (child.kill('SIGINT'), (await closed)[0]) };
}

const spanOf = (traceId, name) => ({
  traceId,
  spanId: '1'.repeat(16),
  name,
  startTimeUnixNano: '1',
  endTimeUnixNano: '2',
});
const bodyOf = (...spans) => JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans }] }] });
const post = (url, body, headers) =>
  fetch(url, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });

test("the SDK's exporters are heard, in JSON and protobuf, gzipped or not", async () => {
  const intact = 'charge -> error & card & amount = -3 & rate = 0.5 & tags contains "é" & <parent> kind = server';
  const monitor = await startMonitor('--settle', '100ms', '--json', '-f', 'let x. [parent] x.end <= end', '-f', intact);
  await promisify(execFile)(process.execPath, [join(__dirname, 'fixtures/export-spans.cjs'), monitor.url]);
  const services = ['json-none', 'json-gzip', 'protobuf-none', 'protobuf-gzip'];
  await monitor.until('stdout', /protobuf-gzip/);
  expect(await monitor.stop()).toBe(1);
  const lines = monitor.output.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.slice(0, -1).map(({ text }) => /^"charge" in (\S+), lasts 1s/.exec(text)[1])).toEqual(services);
  expect(lines.at(-1)).toMatchObject({
    input: { spans: 8, traces: 4 },
    results: [{ verdict: 'fails', cases: { total: 4, failing: 4 } }, { verdict: 'holds' }],
  });
  expect(monitor.output.stderr).not.toMatch(/warning/);
});

test('a span that comes after its trace was judged is counted, and a name that never came gets a warning', async () => {
  const monitor = await startMonitor('--settle', '50ms', '--explain', '-f', 'first -> <any> second', '-f', '!frist');
  expect(await (await post(monitor.url, bodyOf(spanOf('ab', 'first')))).json()).toEqual({});
  await monitor.until('stdout', /violation .* span 1, trace ab.*\n +no span of its trace satisfies second\n +why:/);
  expect(await (await post(monitor.url, bodyOf(spanOf('ab', 'second')))).json()).toMatchObject({
    partialSuccess: { rejectedSpans: 1 },
  });
  expect(await monitor.stop()).toBe(1);
  expect(monitor.output.stdout).toMatch(/\(1 span, 1 trace, 1 late span\): 1 holds, 1 fails/);
  expect(monitor.output.stderr).toMatch(/late-span[^]*"frist" never occurs/);
});

test('bad and large requests get the refusals of the protocol', async () => {
  const { url } = await startMonitor('--settle', '1h', '--max-body', '2K', '--max-open-spans', '2', '-f', 'true');
  const status = async (...request) => (await post(...request)).status;
  const [protobuf, gzip] = [{ 'content-type': 'application/x-protobuf' }, { 'content-encoding': 'gzip' }];
  const large = bodyOf(spanOf('ab', 'x'.repeat(3000)));
  expect([
    await status(url, '{}'),
    await status(url, '', protobuf),
    await status(url, '{"resourceSpans": ['),
    await status(url, 'text'),
    await status(url, new Uint8Array([10, 50, 1]), protobuf),
    await status(url, '{}', gzip),
    await status(url, large),
    await status(url, gzipSync(large), gzip),
    await status(url, bodyOf(...['a', 'b', 'c'].map((name) => spanOf(name, name)))),
    await status(url, '{}', { 'content-type': 'text/plain' }),
    await status(url.replace('traces', 'logs'), '{}'),
    (await fetch(url)).status,
  ]).toEqual([200, 200, 400, 400, 400, 400, 413, 413, 413, 415, 404, 405]);
  expect(await status(url, bodyOf(spanOf('a', 'a'), spanOf('b', 'b')))).toBe(200);
  const full = await post(url, bodyOf(spanOf('c', 'c')));
  expect([full.status, Number(full.headers.get('retry-after')) > 0, (await full.json()).message]).toEqual([
    429,
    true,
    expect.stringMatching(/--max-open-spans/),
  ]);
});

test('on Ctrl-C the open traces get their time, and with no trace there is no verdict', async () => {
  const monitor = await startMonitor('--settle', '300ms', '-f', 'a');
  await post(monitor.url, bodyOf(spanOf('ab', 'a')));
  expect(await monitor.stop()).toBe(0);
  expect(await (await startMonitor('-f', 'a')).stop()).toBe(3);
});

test('a bad formula is refused before it listens', () => {
  const { status, stderr } = tense(['monitor', '--otlp', '0', '-f', 'G a']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error/)]);
});

test('jobs read spans from files and from their own JSON', () => {
  const own = { kind: 'spans', spans: [{ name: 'a', start: 0, end: 2 }] };
  const jobs = [own, join(ROOT, 'examples/spans/traces.json')].map((input) =>
    JSON.stringify({ input, formula: 'duration < 1s' }),
  );
  const { stdout } = tense(['batch', scratchFile('jobs.jsonl', jobs.join('\n'))]);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).verdict),
  ).toEqual(['fails', 'holds']);
});
