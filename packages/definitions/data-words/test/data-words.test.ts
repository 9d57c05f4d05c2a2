import { foOperators } from '@tensekit/logic-fo';
import { htlOperators } from '@tensekit/logic-htl';
import { parse, print } from '@tensekit/syntax';
import { hybridOf, settlingOf, variablesNeeded } from '../src';

const hybrid = (text: string) => parse(text, htlOperators).formula;

test.each([
  ['G p', 0],
  ['let x. F p', 0],
  ['let x. F (~x & let y. F (~y & let z. F ~z))', 1],
  ['let x. F let y. F (~x & user = y.user)', 2],
])('%s needs %i variables', (text, count) => {
  expect(variablesNeeded(hybrid(text))).toBe(count);
});

test.each([
  ['forall x. p(x) -> exists y. x < y & x ~ y & q(y)', 'G (p -> let x. F+ (~x & q))'],
  ['exists x. forall y. y = x + 1 -> p(y)', 'F WX p'],
  ['exists x. exists y. x.a > y.b', 'F let x. O F b < x.a'],
])('%s reads as %s', (text, expected) => {
  expect(print(hybridOf(parse(text, foOperators).formula), htlOperators)).toBe(print(hybrid(expected), htlOperators));
});

test('with one variable, the distance at which truth settles grows only linearly', () => {
  const settling = (depth: number) => {
    const formula = hybrid(`let x. ${'F O '.repeat(depth)} x`);
    return settlingOf(formula, { length: 3, within: () => 0 })(formula);
  };
  expect(settling(40) - settling(20)).toBe(2 * (settling(20) - settling(10)));
});
