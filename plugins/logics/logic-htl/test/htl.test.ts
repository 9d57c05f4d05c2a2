import { parse, print } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { dataChecker } from '../../../../packages/algorithms/data-search/test/checker';
import { richHtl, wordOf } from '../../../../packages/algorithms/data-search/test/vocabulary';
import { htlOperators } from '../src';

const check = (formula: string) => dataChecker().checkSync({ input: wordOf('p:1'), formula });

test.each([
  ['let x. F (~x & let y. F ~y)', 'future freeze LTL with 1 variable'],
  ['let x. O x', '@-free HTL with 1 variable'],
  ['let x. F let y. @x. F ~y', 'future HTL with 2 variables'],
  ['H p', 'freeze LTL with no variables'],
])('%s is in %s', (formula, name) => {
  expect(check(formula).fragments).toMatchObject([{ name }]);
});

test.each(['F ~x', '@x. p', '(let x. p) & ~x'])('%s has an unbound variable', (formula) => {
  expect(check(formula).diagnostics).toMatchObject([{ code: 'unbound-variable' }]);
});

test('a printed formula parses to the same one', () => {
  const property = fc.property(richHtl(), (text) => {
    const { formula } = parse(text, htlOperators);
    return parse(print(formula, htlOperators), htlOperators).formula === formula;
  });
  fc.assert(property, seeded(300));
});
