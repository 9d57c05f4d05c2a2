import { createChecker } from '@tensekit/kernel';
import { finite } from '@tensekit/semantics-finite';
import { formulas, seeded, words } from '@tensekit/testing';
import fc from 'fast-check';
import {
  checker,
  expectSameAtEachEvent,
  log,
  logOfCases,
  mtlFormulas,
  plugins,
  withFineTimes,
  word,
} from '../../../../packages/algorithms/sweeps/test/support';

const ltlFormulas = formulas({
  unary: ['X', 'WX', 'Y', 'Z', 'F', 'G', 'O', 'H', 'F+', 'H+'],
  binary: [...'URWST', 'U+', 'S+'],
  depth: 4,
});
const verdictOf = (input: object, formula: string) => checker.checkSync({ input, formula }).verdict;

describe('against the definition, at every event', () => {
  const short = words({ timed: true, maxLength: 20 });
  it.each([
    ['LTL on lassos', words({ looping: true }), ltlFormulas, 100],
    ['MTL on words longer than a machine word', words({ timed: true, maxLength: 80 }), mtlFormulas(false, 2), 100],
    ['MTL on lassos', words({ timed: true, looping: true }), mtlFormulas(false), 150],
    ['MTL on logs with cases', fc.array(short, { minLength: 1, maxLength: 5 }).map(logOfCases), mtlFormulas(false), 60],
    ['MTL on times that need BigInts', short.map(withFineTimes), mtlFormulas(false), 60],
  ])('%s', (_, inputs, texts, runs) =>
    fc.assert(fc.asyncProperty(inputs as fc.Arbitrary<object>, texts, expectSameAtEachEvent), seeded(runs)),
  );
});

it('adds tenths exactly', () => {
  expect(verdictOf(word('@0 @0.1 b@0.3'), 'F=0.1 F=0.2 b & F=0.3 b')).toBe('holds');
});

it('tells nanoseconds apart across a year', async () => {
  const input = log('time,event\n2024-01-01T00:00:00.000000000Z,a\n2024-12-31T00:00:00.000000001Z,b\n');
  const verdicts = await Promise.all(
    ['F[0,365d] b', 'F(365d,366d] b'].map((formula) => checker.check({ input, formula })),
  );
  expect(verdicts.map(({ verdict }) => verdict)).toEqual(['fails', 'holds']);
});

it('needs no unrolling for a window far ahead in a loop', () => {
  const input = word('p@0 q@1', { start: 0, period: 2 });
  expect(verdictOf(input, 'G (p -> F=1000000000001 q)')).toBe('holds');
  expect(verdictOf(input, 'G (p -> F=1000000000002 q)')).toBe('fails');
});

it('unrolls a loop until the past has settled', () => {
  const input = word('p@0 @1', { start: 1, period: 1 });
  expect(verdictOf(input, 'G O[0,5000] p')).toBe('fails');
  expect(verdictOf(input, 'F G !O[0,5000] p')).toBe('holds');
  expect(checker.checkSync({ input, formula: 'G O[0,5e12] p' })).toMatchObject({
    verdict: 'unknown',
    message: expect.stringContaining('unrolled'),
  });
});

it('tells a missed deadline from an obligation that is still open', () => {
  const { violations } = checker.checkSync({ input: word('p@0 q@3 p@8 p@9 @10'), formula: 'G (p -> F[0,2) q)' });
  expect(violations?.samples?.map(({ row, openAtEnd }) => [row, openAtEnd])).toEqual([
    [1, undefined],
    [3, undefined],
    [4, true],
  ]);
});

it.each(['G p & G !q', 'G F[0,1] p & G !q'])('replays %s on a long log by the row that breaks it', async (formula) => {
  const input = log(`time,p,q\n${'0,1,0\n'.repeat(400_000)}1,1,1\n`);
  expect(await createChecker({ plugins: [...plugins, finite()] }).check({ input, formula })).toMatchObject({
    verdict: 'fails',
    replayed: true,
    notes: ['part 2 of the conjunction fails at row 400001'],
  });
});

it('takes formulas that are very deep or very wide', () => {
  expect(verdictOf(word('p@0 p@1'), `${'F[0,1] '.repeat(990)}p`)).toBe('holds');
  expect(verdictOf(word('p@0 p@1'), Array.from({ length: 10_000 }, (_, k) => `F[0,${k}] p`).join(' & '))).toBe('holds');
});
