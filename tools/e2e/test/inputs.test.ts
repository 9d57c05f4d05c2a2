import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT, scratchFile, scratchFolder, tense } from '../src/tense';

const json = (args: string[], settings = {}) => JSON.parse(tense([...args, '--json'], settings).stdout);

test('rotated logs are one, in a command and in a job', () => {
  const cwd = scratchFolder();
  const files = {
    'app.log': '',
    'app.log.1': 'Jan  1 00:00:09 h app[1]: got id=1\n',
    'app.log.2.gz': gzipSync('Dec 31 23:59:58 h app[1]: sent id=1\nDec 31 23:59:59 h app[1]: sent id=2\n'),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const formula = 'G (message contains "sent" -> let x. F[0,11s] (file = "app.log.1" & id = x.id))';
  const { status, stdout, stderr } = tense(['check', ...Object.keys(files), '-f', formula], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining('the input is empty')]);
  expect(stdout).toMatch(/1 row breaks it.*\n.*row 3, line 2 of app\.log\.2\.gz, time Dec 31 23:59:59/);
  writeFileSync(join(cwd, 'jobs.jsonl'), JSON.stringify({ formula, inputs: Object.keys(files) }));
  expect(JSON.parse(tense(['batch', 'jobs.jsonl'], { cwd }).stdout).violations.rows).toEqual([3]);
  const mixed = tense(['check', join(cwd, 'app.log.1'), 'examples/hs/vending.smv', '-f', 'true']);
  expect([mixed.status, mixed.stderr]).toEqual([2, expect.stringContaining('cannot be checked as one')]);
});

test('inspect shows what a log and a model offer', () => {
  const log = json(['inspect', 'examples/logs/auth.log']);
  expect(log).toMatchObject({ formats: ['text'], input: { events: 8, layout: 'syslog', to: 'Jan 1 00:00:05' } });
  expect(log.fields).toContainEqual(expect.objectContaining({ name: 'pid', type: 'number', range: ['2101', '2118'] }));
  const { stdout } = tense(['inspect', '-'], { input: 'MODULE main VAR on : boolean; mode : {idle, busy};' });
  expect(stdout).toMatch(/format +smv[^]*\n +mode .*idle/);
});

test('an object around a list is that list, and --rows picks one', () => {
  const rows = [0, 9].map((minute) => ({ at: `2025-03-01T09:0${minute}:00Z`, event: 'a' }));
  const wrapped = scratchFile('trail.json', JSON.stringify({ Records: rows }));
  expect(json(['check', wrapped, '-f', 'X[0,9m] a'])).toMatchObject({
    input: { events: 2 },
    results: [{ verdict: 'holds' }],
  });
  const paged = scratchFile('page.json', JSON.stringify({ count: 2, data: { items: rows }, links: [] }));
  expect(json(['check', paged, '--rows', 'data.items', '-f', 'G a']).input.events).toBe(2);
  const lines = scratchFile(
    'lines.json',
    `${JSON.stringify({ tags: Array(600).fill({ k: 'v' }), p: true })}\n`.repeat(3),
  );
  expect(json(['check', lines, '-f', 'G p']).input.events).toBe(3);
});

test('Parquet keeps every digit, and a damaged file is a clear error', () => {
  const write = `import { parquetWriteBuffer } from 'hyparquet-writer';
    const schema = [
      { name: 'root', num_children: 4 },
      { name: 'time', type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'NANOS' } },
      { name: 'id', type: 'INT64' },
      { name: 'sum', type: 'INT64', converted_type: 'DECIMAL', scale: 2, precision: 18 },
      { name: 'share', type: 'FLOAT' },
    ].map((element, index) => (index ? { ...element, repetition_type: 'OPTIONAL' } : element));
    const data = [[1740819600000000001n, 1740819601000000000n], [2n ** 53n + 1n, 2n ** 53n], [123456789012345678n, null], [0.1, 0.5]];
    const columnData = data.map((values, index) => ({ name: schema[index + 1].name, data: values }));
    process.stdout.write(new Uint8Array(parquetWriteBuffer({ schema, columnData, rowGroupSize: 1 })));`;
  const { stdout: bytes } = spawnSync(process.execPath, ['--input-type=module', '-e', write], { cwd: ROOT });
  const formula =
    'G (id = 9007199254740993 & sum = 1234567890123456.78 & share = 0.1 & time = "2025-03-01T08:00:00.000000001Z")';
  const { results } = json(['check', scratchFile('log.parquet', bytes), '--zone', 'Europe/Berlin', '-f', formula]);
  expect(results[0].violations.rows).toEqual([2]);
  const cut = tense(['check', '-', '-f', 'true'], { input: bytes.subarray(0, -9) });
  expect([cut.status, cut.stderr]).toEqual([2, expect.stringContaining('error[bad-parquet]')]);
});

test('a log without an event column says so, where a formula uses an event', () => {
  const { stderr } = tense(['check', '-', '-f', 'G !"login failed"'], { input: 'time,msg\n1,login failed\n' });
  expect(stderr).toMatch(/^warning.*--event/m);
});

test.each([
  ['--extract', 'k=text:(a+)+\\1$'],
  ['--pattern', '(?<k>a+)+\\k<k>$'],
])('a regular expression of %s cannot outlast --timeout', (flag, pattern) => {
  const args = ['check', '-', flag, pattern, '--timeout', '300ms', '-f', 'G defined(k)', '--json'];
  expect(JSON.parse(tense(args, { input: `x ${'a'.repeat(60)}!\n` }).stdout).results[0].verdict).toMatch(
    /unknown|fails/,
  );
});
