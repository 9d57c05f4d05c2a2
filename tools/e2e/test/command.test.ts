import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { startTense } from '../src/background';
import { ROOT, scratchFile, tense, TENSE } from '../src/tense';

const PRINTER = 'examples/paths/printer.json';
const endless = () =>
  scratchFile('big.smv', 'MODULE main VAR n : 0..2000000000; ASSIGN init(n) := 0; next(n) := (n + 1) mod 2000000000;');

test.each([
  [['check', PRINTER, '-f', 'AG EF ready'], 0],
  [['check', PRINTER, '-f', 'AG EF ready', '-f', 'G ready'], 1],
  [['sat', '-f', 'F p'], 0],
  [['sat', '-f', 'p & !p'], 1],
  [['equiv', '-f', 'F p', '-f', 'G p'], 1],
  [['plugins'], 0],
  [['--help'], 0],
])('%j exits with %d, and keeps standard error empty', (args, status) => {
  expect(tense(args)).toMatchObject({ status, stderr: '', stdout: expect.stringMatching(/\w/) });
});

test('a spent budget is status 3, unless another property fails', () => {
  const args = ['check', endless(), '--max-states', '1000', '-f', 'G n < 1999999999'];
  expect(tense(args)).toMatchObject({ status: 3, stdout: expect.stringContaining('more than 1,000 states') });
  expect(tense(['check', PRINTER, '-f', 'G ready', '-f', '[B]<E>[B]<E> ready', '--max-automaton', '1']).status).toBe(1);
});

test.each([
  [['check', 'examples/paths/printr.json', '-f', 'p'], 'did you mean "printer.json"?'],
  [['check', PRINTER], 'there is no property to check'],
  [['check', PRINTER, '-f', 'G reday'], '^^^^^ did you mean "ready"?'],
  [['check', PRINTER, '-f', 'G (ready'], 'never closed'],
  [['check', PRINTER, '-f', 'F <B> ready'], 'no logic has both'],
  [['check', PRINTER, '-f', 'F[0,1] ready'], 'time'],
  [['check', PRINTER, '-f', 'ready', '--logic', 'lt'], 'did you mean "ltl"?'],
  [['check', PRINTER, '-f', 'F ready', '--semantics', 'state-based'], 'has no semantics "state-based"'],
  [['check', PRINTER, '-f', 'ready', '--timeout', 'soon'], '--timeout takes a duration'],
  [['check', PRINTER, '-f', 'ready', '--report', PRINTER], 'would overwrite an input'],
  [['check', PRINTER, '-f', 'ready', '--report', 'out.doc'], 'no reporter writes'],
  [['check', PRINTER, '--formla', 'ready'], '--formula'],
  [['chek'], 'check'],
  [['translate', '-f', 'p'], '--to'],
  [[], 'Usage'],
])('%j is refused, without a stack trace', (args, cause) => {
  const { status, stdout, stderr } = tense(args);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(cause)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('an empty file is refused by name', () => {
  expect(tense(['check', scratchFile('empty.smv', '')])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/empty\n.*empty\.smv/),
  });
});

test('all faults of a property file are shown at once, with their lines', () => {
  const { stderr } = tense([
    'check',
    PRINTER,
    '-p',
    scratchFile('a.tense', 'one: G reday\ntwo: true\nthree: F dnoe\n'),
  ]);
  expect(stderr.match(/a\.tense:\d+:\d+/g)).toEqual(['a.tense:1:8', 'a.tense:3:10']);
});

test('a model can come from standard input, and the same input gives the same output', () => {
  const args = ['-f', 'G (job -> F printed)', '--json'];
  const piped = tense(['check', '-', ...args], { input: readFileSync(join(ROOT, PRINTER)) });
  expect(JSON.parse(piped.stdout).results[0]).toMatchObject({
    verdict: 'fails',
    logic: 'ltl',
    semantics: 'infinite',
    replayed: true,
  });
  expect(tense(['check', PRINTER, ...args]).stdout).toBe(piped.stdout);
});

test("--version is the package's", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'packages/apps/cli/package.json'), 'utf8'));
  expect(tense(['--version']).stdout).toBe(`${version}\n`);
});

test('colour is for terminals, or on request', () => {
  const args = ['check', PRINTER, '-f', 'ready'];
  expect(tense(args).stdout).not.toContain('\u001b');
  expect(tense(args, { env: { FORCE_COLOR: '1', NO_COLOR: undefined } }).stdout).toContain('\u001b[32mholds');
});

test('Ctrl-C ends a search', async () => {
  const running = startTense(['check', endless(), '-f', 'G n < 1999999999']);
  await new Promise((wait) => setTimeout(wait, 300));
  expect([await running.stop('SIGINT'), running.output]).toEqual([null, '']);
});

test('a closed output pipe ends the command quietly', () => {
  const properties = scratchFile(
    'many.tense',
    Array.from({ length: 2000 }, (_, index) => `p${index}: G ready\n`).join(''),
  );
  const { stdout, stderr } = spawnSync(
    'bash',
    ['-c', 'node "$@" | head -n 1', '-', TENSE, 'check', join(ROOT, PRINTER), '-p', properties],
    { cwd: dirname(properties), encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } },
  );
  expect([stdout, stderr]).toEqual(['fails  p0: G ready\n', '']);
});
