import { createToolkit } from '@tensekit/toolkit';
import { scratchFile, tense } from '../src/tense';
import { jobsFile, resultsIn } from './fixtures/jobs';

const log = scratchFile('log.csv', 'case,event\n1,paid\n1,sent\n2,idle\n');
const DENIED = /^warning\[[^]*^error\[denied-warnings\].*\n$/m;

test.each([
  [['check', log, '-f', 'G !lost'], 'holds'],
  [['check', log, '-f', 'F lost', '--json'], '"verdict":"fails"'],
  [['monitor', log, '-f', 'G !lost'], 'holds'],
  [['inspect', scratchFile('g.dot', 'digraph { a -> a }')], 'kripke'],
  [['translate', '-f', 'X p', '--syntax', 'spin'], 'X p'],
])('%j prints its results, and then the warning ends it', (args, result) => {
  expect(tense([...args, '--deny-warnings'])).toEqual({
    status: 2,
    stdout: expect.stringContaining(result),
    stderr: expect.stringMatching(DENIED),
  });
});

test('without a warning the verdict gives the status', () => {
  const runs = [
    ['check', log, '-f', 'G !paid'],
    ['sat', '-f', 'p'],
    ['equiv', '-f', 'p', '-f', 'p'],
  ];
  expect(runs.map((args) => tense([...args, '--deny-warnings']).status)).toEqual([1, 0, 0]);
});

test('a job that denies its warnings is an error, and the flag also ends the batch', () => {
  const file = jobsFile([
    { id: 1, input: log, formula: 'G !lost', denyWarnings: true },
    { id: 2, input: log, formula: 'G !lost' },
    // Only one of the shares has the trigger, so the other warns.
    { id: 3, input: log, formula: 'G (paid -> F sent)', split: 2, denyWarnings: true },
  ]);
  const [own, all] = [[], ['--deny-warnings']].map((flags) => tense(['batch', file, '-j', '1', ...flags]));
  const denied = { verdict: 'error', diagnostics: [{ code: 'denied-warnings' }], warnings: [{ code: 'unknown-atom' }] };
  expect([own.status, resultsIn(own.stdout)]).toMatchObject([
    0,
    [{ id: 1, ...denied }, { verdict: 'holds' }, { verdict: 'holds' }],
  ]);
  expect([all.status, resultsIn(all.stdout)]).toMatchObject([2, [denied, denied, { verdict: 'holds' }]]);
  expect(all.stderr).toMatch(DENIED);
});

test('so is a job that a program gives', async () => {
  const result = await createToolkit().check({ input: ['paid'], formula: 'G !lost', denyWarnings: true });
  expect(result).toMatchObject({ verdict: 'error', diagnostics: [{ code: 'denied-warnings' }] });
});
