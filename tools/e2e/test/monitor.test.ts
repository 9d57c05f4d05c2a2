import { spawn, type ChildProcess } from 'node:child_process';
import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { traceFormulas, traceText } from '../../bench/src/inputs/traces';
import { ROOT, scratchFile, TENSE, tense } from '../src/tense';

const RESPONSE = 'G (ask -> F[0,5] answer)';
const running: ChildProcess[] = [];
afterEach(() => running.splice(0).forEach((child) => child.kill('SIGKILL')));
jest.setTimeout(60_000);

/** A monitor that runs beside the test. */
function start(...args: string[]) {
  const child = spawn(process.execPath, [TENSE, 'monitor', ...args], {
    cwd: ROOT,
    env: { ...process.env, NO_COLOR: '1' },
  });
  const output = { stdout: '', stderr: '' };
  running.push(child);
  child.stdin.on('error', () => undefined);
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (data) => (output[name] += data));
  const ended = new Promise((resolve) => child.on('close', (status, signal) => resolve(status ?? signal)));
  const shows = async (text: string) => {
    while (!(output.stdout + output.stderr).includes(text)) {
      if (child.exitCode !== null) throw new Error(`it ended without ${text}: ${output.stdout}${output.stderr}`);
      await new Promise((resume) => setTimeout(resume, 10));
    }
  };
  return { child, output, ended, shows };
}

const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('on a pipe', () => {
  test.each([
    ['CSV', 'time,event\n0,ask\n', '6,other\n', '7,ask\n'],
    ['JSON Lines', '{"time":0,"event":"ask"}\n', '{"time":6,"event":"other"}\n', '{"time":7,"event":"ask"}'],
  ])('a violation in %s shows before the pipe closes, and what is open is settled when it does', async (_, ...rows) => {
    const { child, output, ended, shows } = start('-f', RESPONSE);
    child.stdin.write(rows[0] + rows[1]);
    await shows('row 1,');
    expect(output.stdout).not.toContain('fails');
    child.stdin.end(rows[2]);
    expect(await ended).toBe(1);
    expect(output.stdout).toMatch(
      /row 3, line \d, time 7 \(still open at the end\)[^]*2 rows break it[^]*stdin \(3 events/,
    );
  });

  test('an atom that comes late draws no warning', async () => {
    const { child, output, ended, shows } = start('-f', RESPONSE, '-f', 'G !start');
    child.stdin.write('time,event\n0,start\n');
    await shows('violation');
    child.stdin.end('1,ask\n2,answer\n');
    expect(await ended).toBe(1);
    expect(output.stderr).toBe('');
  });

  test('a closed output pipe ends it quietly, though the input goes on', async () => {
    const { child, output, ended, shows } = start('-f', 'G p');
    child.stdin.write('p\n0\n');
    await shows('violation');
    child.stdout.destroy();
    child.stdin.write('0\n'.repeat(1000));
    expect(await ended).toBe(141);
    expect(output.stderr).toBe('');
  });

  test('--timeout ends a wait, and a violation still counts', async () => {
    const { child, output, ended } = start('-f', 'G p', '-f', 'F p', '--timeout', '2s', '--json');
    child.stdin.write('p\n0\n');
    expect(await ended).toBe(1);
    expect(jsonLines(output.stdout).at(-1).results).toMatchObject([{ verdict: 'fails' }, { verdict: 'unknown' }]);
  });
});

describe('--follow', () => {
  test('waits for the file to grow, and for the rest of a line; Ctrl-C stops it', async () => {
    const file = scratchFile('app.csv', '');
    const { child, output, ended, shows } = start(file, '--follow', '-f', 'G level < 10');
    appendFileSync(file, 'time,level\n0,70\n1,5');
    await shows('partial-line');
    appendFileSync(file, '0\n');
    await shows('row 2, line 3, time 1: 1,50');
    child.kill('SIGINT');
    expect(await ended).toBe(1);
    expect(output.stdout).toMatch(/2 rows break it[^]*stopped before the end/);
    expect(output.stdout.match(/^violation/gm)).toHaveLength(2);
  });

  test('a file that is emptied with no copy is read from its start, with a warning', async () => {
    const file = scratchFile('app.csv', 'p,n\n0,1\n');
    const { shows } = start(file, '--follow', '-f', 'G p');
    await shows('violation');
    writeFileSync(file, '');
    await shows('file-truncated');
    appendFileSync(file, 'p,n\n1,2\n0,3\n');
    await shows('row 3, line 3: 0,3');
  });

  test('a new file with other columns is an error', async () => {
    const file = scratchFile('app.csv', 'p,q\n0,1\n');
    const { output, ended, shows } = start(file, '--follow', '-f', 'G p');
    await shows('violation');
    renameSync(file, `${file}.1`);
    writeFileSync(file, 'q,p\n0,1\n');
    expect(await ended).toBe(2);
    expect(output.stderr).toContain('other columns: q, p instead of p, q');
  });
});

describe('a bad row', () => {
  const input = 'time,event\n0,ask\n9,ask\nsoon,answer\n3,answer\n10,answer\n';

  test('ends the run, after the violations before it', () => {
    const { status, stdout, stderr } = tense(['monitor', '-f', RESPONSE], { input });
    expect(status).toBe(2);
    expect(stdout).toBe(`violation  ${RESPONSE}  row 1, line 2, time 0: 0,ask\n`);
    expect(stderr).toMatch(/row 3 has the time "soon"[^]*stdin:4/);
  });

  test('is reported, counted and passed over with --skip-bad-rows', () => {
    const { status, stdout, stderr } = tense(['monitor', '-', '-f', RESPONSE, '--skip-bad-rows', '--json'], { input });
    expect(status).toBe(1);
    expect(stderr).toMatch(/stdin:4[^]*stdin:5/);
    expect(jsonLines(stdout)).toMatchObject([
      { type: 'violation', name: RESPONSE, row: 1, line: 2, time: '0' },
      { type: 'results', input: { events: 3, skippedRows: 2 }, results: [{ violations: { count: 1 } }] },
    ]);
  });
});

test.each([
  [['-f', RESPONSE, '--clock', 'sun'], 'rows'],
  [['-f', RESPONSE, '--checkpoint', 'state'], 'a pipe cannot be read again'],
  [['-f', 'G size > 3'], 'no column "size"'],
  [[], 'no property to monitor'],
])('%j is refused', (args, reason) => {
  const { status, stdout, stderr } = tense(['monitor', ...args], { input: 'time,event\n0,ask\n' });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(reason);
});

test.each(['response', 'absence', 'recurrence', 'connections'] as const)(
  'on a long %s log it agrees with check',
  (name) => {
    const trace = { name, bound: 100, events: 60_000, broken: true };
    const file = scratchFile('log.csv.gz', gzipSync([...traceText(trace)].join('')));
    const formulas = Object.values(traceFormulas(trace)).flatMap((formula) => ['-f', formula]);
    const [checked, monitored] = ['check', 'monitor'].map((command) => {
      const { input, results } = jsonLines(tense([command, file, ...formulas, '--json']).stdout).at(-1);
      return [
        input.events,
        ...results.map(({ verdict, violations }: Record<string, unknown>) => [verdict, violations]),
      ];
    });
    expect(monitored).toEqual(checked);
    expect(monitored[1][0]).toBe('fails');
  },
);

test.each([
  'F G (r | !r & time != "x") & G F p',
  'G (p -> F q) & F (G time >= 0 | (r & G time != "x"))',
  'G (r -> let x. F (q & F (p & x <= 50)) | G !q | F[0,100] r)',
  'G (r -> let x. Y Y O[0,20] (p & time < x.time) | time < 30)',
])('%s runs on a long stream in a small heap', (formula) => {
  const input = [...traceText({ name: 'response', bound: 10, events: 300_000 })].join('');
  const { status, stderr } = tense(['monitor', '-f', formula], {
    input,
    env: { NODE_OPTIONS: '--max-old-space-size=20' },
    // What is allocated while V8 marks counts as live, and on a busy machine that garbage alone fills such a heap.
    nodeFlags: ['--no-incremental-marking'],
  });
  expect(stderr).not.toMatch(/heap|error/);
  expect([0, 1]).toContain(status);
});

test('a monitor that outgrows a small heap ends in unknown', () => {
  const rows = Array.from({ length: 1_000_000 }, (_, row) => `${row},id${row},1\n`);
  const file = scratchFile('never-closed.csv', `time,id,open\n${rows.join('')}`);
  const { status, stderr } = tense(['monitor', file, '-f', 'G (open -> let x. F (!open & id = x.id))'], {
    env: { NODE_OPTIONS: '--max-old-space-size=96' },
  });
  expect(stderr).toContain('is no longer monitored: the JavaScript heap is full');
  expect(status).toBe(3);
});
