import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { dataChecker } from '../../../../packages/algorithms/data-search/test/checker';
import {
  firstOrder,
  plainHtl,
  richHtl,
  richWords,
  wordOf,
} from '../../../../packages/algorithms/data-search/test/vocabulary';

const checker = dataChecker();
const procedure = 'htl-general';

describe.each([false, true])('looping: %s', (looping) => {
  test.each([
    ['htl', plainHtl()],
    ['htl', richHtl()],
    ['fo', firstOrder(4, ['$.a = $.b', '$.a > $.a', '$.a = b'])],
  ])('agrees with the definition of %s', (logic, formulas) => {
    const property = fc.property(formulas, richWords(looping, 6), (formula, input) => {
      const expected = checker.checkSync({ input, formula, logic, procedure: 'definition' }).verdict;
      expect(['holds', 'fails']).toContain(expected);
      expect(checker.checkSync({ input, formula, logic, procedure }).verdict).toBe(expected);
    });
    fc.assert(property, seeded(150));
  });
});

test('rebinding two variables again and again stays polynomial', () => {
  const steps = Array.from({ length: 30 }, (_, i) => (i % 2 ? 'F+ let x. !~y &' : 'F+ let y. !~x &')).join(' ');
  const input = wordOf(Array.from({ length: 60 }, (_, i) => `p:${i}`).join(' '));
  expect(checker.checkSync({ input, formula: `let x. ${steps} ~x & ~y`, procedure, timeout: 10 }).verdict).toBe(
    'fails',
  );
});

test('a distant deadline on a loop costs nothing, and one beyond reach is unknown', () => {
  const input = { kind: 'word', events: [{ labels: ['p'], time: 0, data: '1' }], loop: { start: 0, period: 2 } };
  const verdict = (formula: string) => checker.checkSync({ input, formula }).verdict;
  expect(verdict('G let x. F[1e12,inf) (p & ~x)')).toBe('holds');
  expect(verdict('let x. F[1e30,inf) (p & ~x)')).toBe('unknown');
});

test.each(['htl-general', 'htl-indexed'])('%s takes a formula that is nearly a thousand deep', (name) => {
  const input = wordOf('p:1 q:2 p:1');
  for (const formula of [
    `let x. F (~x & ${'G F '.repeat(490)} p)`,
    `let x. ${'G O '.repeat(490)} ~x`,
    `let x. ${'F (~x & '.repeat(320)} p ${')'.repeat(320)}`,
  ]) {
    expect(checker.checkSync({ input, formula, procedure: name }).verdict).toBe('holds');
  }
});

describe('on a long log', () => {
  const events = Array.from({ length: 12_000 }, (_, time) => ({ labels: ['p'], time, fields: { n: String(time) } }));
  const input = { kind: 'word', events };

  test.each([
    ['G let x. F n >= x.n', ['quadratic']],
    ['G let x. F[0,5] n >= x.n', []],
    ['let x. G n >= x.n', []],
  ])('%s warns of %j', (formula, codes) => {
    const result = checker.checkSync({ input, formula });
    expect(result).toMatchObject({ verdict: 'holds', procedure });
    expect(result.warnings?.map(({ code }) => code) ?? []).toEqual(codes);
  });
});
