import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startTense } from '../src/background';
import { scratchFolder, tense } from '../src/tense';

jest.setTimeout(120_000);

/** Each checkpoint there was written after the first nine rows of its log. None may ever be written again. */
const VERSION_1 = join(__dirname, 'fixtures/checkpoint-1');
const HELD = ['-f', 'G (size > 7 -> F[0,1500ms] size < 5 & H[0,2s] size > 1)', '--hold'];
const MARGIN = ['-f', 'G (ask -> F[0,3s] size > 6)', '--robustness'];

function copyOfFixtures() {
  const cwd = scratchFolder();
  cpSync(VERSION_1, cwd, { recursive: true });
  return cwd;
}

const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const facts = ({
  name,
  verdict,
  violations,
  cases,
  robustness,
}: Record<string, { count?: number; rows?: number[] }>) => [
  name,
  verdict,
  violations?.count,
  violations?.rows,
  cases,
  robustness,
];

test.each([
  ['shop.csv', 'csv', ['-p', 'shop.tense'], []],
  ['shop.log', 'log', ['-p', 'shop.tense'], ['--lateness', '1s']],
  ['shop.csv', 'hold', HELD, []],
  ['shop.jsonl', 'margin', MARGIN, ['--lateness', '1s']],
])('a checkpoint of version 1 resumes %s (%s), with the results of check', (log, name, args, lateness) => {
  const cwd = copyOfFixtures();
  const resumed = tense(['monitor', log, ...args, ...lateness, '--checkpoint', `${name}.checkpoint`, '--json'], {
    cwd,
  });
  const checked = tense(['check', log, ...args, '--sort', '--json'], { cwd });
  const events = jsonLines(resumed.stdout);
  const { input, results } = events.pop();
  expect(resumed.stderr).toBe('');
  expect(input.events).toBe(15);
  expect(results.map(facts)).toEqual(JSON.parse(checked.stdout).results.map(facts));
  expect(events.map(({ id }) => id).join(' ')).toBe(readFileSync(join(cwd, `${name}.ids`), 'utf8').trim());
});

test.each([
  [
    'another property',
    ['-p', 'shop.tense', '-f', 'G !done'],
    /properties have changed: G !done is new\n {2}csv.checkpoint/,
  ],
  [
    'a property that is edited',
    ['-p', 'edited.tense'],
    /properties have changed: answered was G \(ask -> F\[0,3s\] answer\)/,
  ],
  ['other reading options', ['-p', 'shop.tense', '--case', 'none'], /--case was not given, and is "none"/],
])('it is refused with %s, and left as it was', (_, args, reason) => {
  const cwd = copyOfFixtures();
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  const before = read('csv.checkpoint');
  writeFileSync(join(cwd, 'edited.tense'), read('shop.tense').replace('[0,3s]', '[0,4s]'));
  const { status, stdout, stderr } = tense(['monitor', 'shop.csv', ...args, '--checkpoint', 'csv.checkpoint'], { cwd });
  expect([status, stdout, read('csv.checkpoint')]).toEqual([2, '', before]);
  expect(stderr).toMatch(reason);
});

test.each([
  ['of a later version', (text: string) => text.replace('"version":1', '"version":2'), 'has version 2'],
  ['that is cut short', (text: string) => text.slice(0, 500), 'not a whole one'],
  ['that is damaged', (text: string) => text.replace('"rows":9', '"rows":8'), 'damaged or edited'],
])('a checkpoint %s is refused', (_, change, reason) => {
  const cwd = copyOfFixtures();
  writeFileSync(join(cwd, 'state'), change(readFileSync(join(cwd, 'csv.checkpoint'), 'utf8')));
  const { status, stderr } = tense(['monitor', 'shop.csv', '-p', 'shop.tense', '--checkpoint', 'state'], { cwd });
  expect(status).toBe(2);
  expect(stderr).toContain(reason);
});

test('SIGTERM prints the results so far, and the next run has the open obligation and the unfinished line', async () => {
  const cwd = scratchFolder();
  const args = ['monitor', 'app.csv', '-f', 'G (ask -> F[0,5] answer)', '--checkpoint', 'state'];
  writeFileSync(join(cwd, 'app.csv'), 'time,event\n0,ask\n6,answer\n7,ask\n20,a');
  const first = await startTense([...args, '--follow'], cwd).says('violation');
  expect(await first.stop('SIGTERM')).toBe(1);
  expect(first.output).toMatch(/row 1, line 2, time 0 \(id \w{16}\)[^]*1 row breaks it[^]*1 obligation is still open/);
  appendFileSync(join(cwd, 'app.csv'), 'nswer\n');
  expect(tense(args, { cwd }).stdout).toMatch(
    /^violation.*row 3, line 4, time 7 \(not replayed, id \w{16}\): 7,ask\n\nfails[^]*2 rows break it[^]*4 events/,
  );
});
