import { tptlOperators } from '@tensekit/logic-tptl';
import { print } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, formulaOf, tptlFormulas, word } from '../../../../packages/algorithms/sweeps/test/support';

it.each([
  ['x.(F+ (p & F+ (q & x <= 2)))', ['TPTL_F', 'one clock', 'bounded future']],
  ['let x. F (p & x >= 2)', ['TPTL_F', 'one clock']],
  ['let x. G (x <= 1 -> !q)', ['one clock', 'bounded future']],
  ['let x. F let y. F (x < 3 & y > 1)', ['TPTL_F', 'bounded future']],
  ['let x. F (x < 1 & G p)', ['one clock']],
  ['let x. F let x. F x < 1', ['TPTL_F', 'one clock']],
])('%s lies in %j', (formula, names) => {
  const { logic, fragments } = checker.checkSync({ input: word('p@0 q@1'), formula });
  expect([logic, fragments?.map(({ name }) => name)]).toEqual(['tptl', names]);
});

it.each([
  ['x.(F x <= 1) & p', '(let x. F x <= 1) & p'],
  ['let x. F 2 > x', 'let x. F x < 2'],
  ['let x. F x != 1/3', 'let x. F !(x = 1/3)'],
])('reads %s as %s', (text, same) => {
  expect(formulaOf(text)).toBe(formulaOf(same));
});

it('prints what it can read again', () => {
  const property = fc.property(
    tptlFormulas(false).map(formulaOf),
    (formula) => formulaOf(print(formula, tptlOperators)) === formula,
  );
  fc.assert(property, seeded(100));
});
