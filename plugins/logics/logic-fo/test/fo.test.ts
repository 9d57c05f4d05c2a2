import { parse, print } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { dataChecker } from '../../../../packages/algorithms/data-search/test/checker';
import { firstOrder, wordOf } from '../../../../packages/algorithms/data-search/test/vocabulary';
import { foOperators } from '../src';

const check = (formula: string, input: object = wordOf('p:1')) =>
  dataChecker().checkSync({ input, formula, logic: 'fo' });

test.each([
  ['exists x. exists y. x < y & exists z. y < z', 'FO with 2 variables'],
  ['forall x. x ~ x', 'FO on data words with 1 variable'],
])('%s is in %s', (formula, name) => {
  expect(check(formula).fragments).toMatchObject([{ name }]);
});

test.each([
  ['exists x. p', 'an atom needs a position'],
  ['exists x. data = x.data', 'a column needs a position'],
  ['exists x. p(y)', 'not bound'],
])('%s is refused: %s', (formula, cause) => {
  expect(check(formula).message).toContain(cause);
});

test('a Kripke structure has no data to compare', () => {
  const model = { kind: 'kripke', initial: ['s'], states: { s: { labels: [], next: ['s'] } } };
  expect(check('forall x. x ~ x', model).verdict).toBe('error');
});

test('a printed formula parses to the same one', () => {
  const property = fc.property(firstOrder(4, ['$.a < $.b']), (text) => {
    const { formula } = parse(text, foOperators);
    return parse(print(formula, foOperators), foOperators).formula === formula;
  });
  fc.assert(property, seeded(300));
});
