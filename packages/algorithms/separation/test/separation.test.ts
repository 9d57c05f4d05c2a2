import { createRun } from '@tensekit/kernel';
import { ltlOperators } from '@tensekit/logic-ltl';
import { parse, print } from '@tensekit/syntax';
import { formulas, seeded, words } from '@tensekit/testing';
import fc from 'fast-check';
import { freshVariables, separate, simplify, withinBudget, type Horizon } from '../src';
import { checker, WITH_PAST } from './keeps-verdict';

const read = (text: string) => parse(text, ltlOperators).formula;
const simplified = (text: string, horizon: Horizon) => print(simplify(read(text), horizon, createRun()), ltlOperators);

test.each([
  ['p U G p', 'G p'],
  ['q | (p & X (p U q))', 'p U q'],
  ['F (q & X true)', 'F q'],
  ['G F p & F p', 'G F p'],
  ['!(p U !q) & H q & q', '(!p R q) & H q'],
])('on infinite words %s is %s', (text, expected) => {
  expect(simplified(text, 'infinite')).toBe(print(read(expected), ltlOperators));
});

test('what holds on one horizon only is used there only', () => {
  expect(simplified('G X true', 'infinite')).toBe('true');
  expect(simplified('G X true', 'finite')).toBe('false');
  expect(simplified('G F p -> F G p', 'finite')).toBe('true');
  expect(['true', 'false']).not.toContain(simplified('G X true', 'any'));
});

test('a difference that no sample word shows is kept', () => {
  const far = `${'X '.repeat(16)}p`;
  expect(simplified(`${far} | X ${far}`, 'finite')).toContain('|');
  expect(simplified('G F (p & X (!p & X (!p & X (!p & X !p)))) & q', 'infinite')).toContain('G F');
});

test('a separation for any horizon is equal at every position of finite and infinite words', async () => {
  const inputs = fc.tuple(words(), words({ looping: true }));
  const property = fc.asyncProperty(formulas(WITH_PAST), inputs, async (text, both) => {
    const separated = print(separate(read(text), 'any', createRun()), ltlOperators);
    for (const input of both) {
      expect((await checker.check({ input, formula: `G ((${text}) <-> (${separated}))` })).verdict).toBe('holds');
    }
  });
  await fc.assert(property, seeded(60));
});

test('the budget names the size that was reached', () => {
  const run = createRun({ options: { maxFormulaSize: 3 } });
  expect(() => withinBudget(read('p U (q U r)'), run)).toThrow('reached 5 nodes, more than 3');
});

test('fresh variables avoid atoms and columns', () => {
  expect(freshVariables(read('x U z = x1'), 3)).toEqual(['y', 'y1', 'z1']);
});
