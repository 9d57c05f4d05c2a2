import { dataChecker } from '../../../../packages/algorithms/data-search/test/checker';
import { wordOf } from '../../../../packages/algorithms/data-search/test/vocabulary';

const check = (formula: string) => dataChecker().checkSync({ input: wordOf('p:1 q:1'), formula, logic: 'freeze-ltl' });

test('compares values, and reports its variables', () => {
  expect(check('let x. F (q & ~x)')).toMatchObject({
    verdict: 'holds',
    logic: 'freeze-ltl',
    fragments: [{ name: 'future freeze LTL with 1 variable' }],
  });
});

test.each(['let x. F @x. p', 'let x. F x'])('%s names a position, which is an error', (formula) => {
  expect(check(formula).verdict).toBe('error');
});
