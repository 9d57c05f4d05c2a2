import { csv } from '@tensekit/format-csv';
import { createChecker, sourceOf, type Result } from '@tensekit/kernel';
import { ltl } from '@tensekit/logic-ltl';
import { mtl } from '@tensekit/logic-mtl';
import { mergeShares, shareOfCases, type Word } from '@tensekit/models';
import { wordSweep } from '@tensekit/procedure-word-sweep';
import { finite } from '@tensekit/semantics-finite';
import { pointwise } from '@tensekit/semantics-pointwise';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';

const checker = createChecker({ plugins: [csv(), ltl(), mtl(), finite(), pointwise(), wordSweep()] });
const rows = fc.array(fc.tuple(fc.nat(9), fc.nat(6), fc.constantFrom('a', 'b', 'c')), {
  minLength: 1,
  maxLength: 200,
  size: 'medium',
});
const properties = fc.constantFrom(
  'G (a -> F b)',
  'G (c -> F[0,2] b)',
  'G (c & Y c -> true)',
  'F a',
  'a U b',
  'G !d',
  'G a',
);

test('the shares of a log, merged, give the result of the whole', async () => {
  await fc.assert(
    fc.asyncProperty(rows, properties, fc.integer({ min: 1, max: 5 }), async (table, formula, count) => {
      const text = ['time,case,event', ...table.map((row) => row.join())].join('\n');
      const log = (await checker.load(sourceOf('log.csv', text), { sort: true })) as Word;
      const check = (input: Word) => checker.check({ input, formula, explain: true });
      const shares = Array.from({ length: count }, (_, index) => shareOfCases(log, index, count) ?? []).flat();
      expect(mergeShares(await Promise.all(shares.map(check)))).toEqual(await check(log));
    }),
    seeded(100),
  );
});

test('an undecided share leaves the whole undecided, unless another fails', () => {
  const holds: Result = { verdict: 'holds', cases: { total: 2, failing: 0, ids: [] } };
  const fails: Result = { verdict: 'fails', cases: { total: 3, failing: 1, ids: ['x'] } };
  const unknown: Result = { verdict: 'unknown', message: 'out of time' };
  expect(mergeShares([holds, unknown])).toEqual(unknown);
  expect(mergeShares([holds, unknown, fails])).toEqual({
    verdict: 'fails',
    cases: { total: 5, failing: 1, ids: ['x'] },
    notes: ['the counts leave out some cases, which were not decided: out of time'],
  });
  expect(mergeShares([fails, { verdict: 'error', message: 'bad' }]).verdict).toBe('error');
});
