import { seeded, words } from '@tensekit/testing';
import fc from 'fast-check';
import {
  agreed,
  chains,
  checker,
  expectSameAtEachEvent,
  logOfCases,
  tptlFormulas,
  withFineTimes,
  word,
} from '../../../../packages/algorithms/sweeps/test/support';

describe('against the definition, at every event', () => {
  const short = words({ timed: true, maxLength: 10 });
  const cases = fc.array(short, { minLength: 1, maxLength: 5 }).map(logOfCases);
  const lassos = words({ timed: true, looping: true, maxLength: 4 });
  it.each([
    ['chains', fc.oneof(words({ timed: true, maxLength: 70 }), cases, lassos), chains, 150],
    ['words', short, tptlFormulas(false), 150],
    ['lassos', lassos, tptlFormulas(false, 4), 80],
    ['logs with cases', cases, tptlFormulas(false, 4), 40],
    ['times that need BigInts', short.map(withFineTimes), fc.oneof(chains, tptlFormulas(false, 4)), 40],
  ])('%s', (_, inputs, texts, runs) =>
    fc.assert(fc.asyncProperty(inputs as fc.Arbitrary<object>, texts, expectSameAtEachEvent), seeded(runs)),
  );
});

it('judges a binder at the top only at the start', () => {
  const property = fc.asyncProperty(words({ timed: true }), tptlFormulas(false, 4), async (input, formula) => {
    await agreed({ input, formula });
  });
  return fc.assert(property, seeded(60));
});

it('stops each scan where its clock expires', () => {
  const events = Array.from({ length: 40_000 }, (_, time) => ({ time, labels: time % 2 ? ['p', 'q'] : [] }));
  // To scan to the end from each trigger would take 400 million steps, far beyond this timeout.
  const formula = 'G (p -> let x. G (q -> (x > 5 -> Y !p | X !q)))';
  expect(checker.checkSync({ input: { kind: 'word', events }, formula, timeout: 20 }).verdict).toBe('holds');
});

it('tells a missed deadline from an obligation that is still open', () => {
  const input = word('p@0 a@1 p@6 a@7 @8');
  const { violations } = checker.checkSync({ input, formula: 'G (p -> let x. F (a & F (b & x <= 5)))' });
  expect(violations?.samples?.map(({ row, openAtEnd }) => [row, openAtEnd])).toEqual([
    [1, undefined],
    [3, true],
  ]);
});

it('takes deeply nested binders', () => {
  const closed = `${'let x. F (x = 0 & '.repeat(240)}p${')'.repeat(240)}`;
  const open = `let x. ${'F '.repeat(900)}(p & x = 1)`;
  for (const formula of [closed, open])
    expect(checker.checkSync({ input: word('p@0 p@1'), formula }).verdict).toBe('holds');
});
