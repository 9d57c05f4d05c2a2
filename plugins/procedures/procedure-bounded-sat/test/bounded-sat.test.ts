import { mtl } from '@tensekit/logic-mtl';
import { tptl } from '@tensekit/logic-tptl';
import { mtlIntervals } from '@tensekit/procedure-mtl-intervals';
import { tptlRegions } from '@tensekit/procedure-tptl-regions';
import { continuous } from '@tensekit/semantics-continuous';
import { pointwise } from '@tensekit/semantics-pointwise';
import { formulas, seeded, signals, words } from '@tensekit/testing';
import fc from 'fast-check';
import { dataChecker } from '../../../../packages/algorithms/data-search/test/checker';
import { firstOrder, LTL, plainHtl } from '../../../../packages/algorithms/data-search/test/vocabulary';
import { boundedSat } from '../src';

const checker = dataChecker(mtl(), tptl(), pointwise(), continuous(), mtlIntervals(), tptlRegions(), boundedSat());

const verdictOn = (input: object, formula: string, logic?: string, semantics?: string) =>
  checker.checkSync({ input, formula, logic, semantics, procedure: 'definition' }).verdict;

test.each([
  ['F[3,4] (a & F[2,3] (b & F=5 c)) & G !(a & b) & G (c -> !O[0,4] b)', 'pointwise'],
  ['F(0,1) (a & F(0,1) b) & G[1,inf) !b', 'pointwise'],
  ['p & G (p -> F=3 q) & G (q -> F=4 p) & G !(p & q)', 'pointwise'],
  ['p W[1,2] q & G !q & F !p & !p T(0,inf) p & q R[1,2] !r & F r', 'pointwise'],
  ['G (alarm -> F[200ms,1h] ack) & F alarm', 'pointwise'],
  ['let x. !p U (q & x > 1 & x < 2 & let y. F (p & y = 1/3))', 'pointwise'],
  ['G[0,2] p & F[0,3] !p & F[3,4] (p & O=1 !p)', 'continuous'],
  ['G (p -> F(0,1) !p) & G (!p -> F(0,1) p)', 'continuous'],
  ['G[0,1] (p & let x. F (x >= 2 & x <= 3 & q)) & G[0,2] !q', 'continuous'],
  ['F (open & X open) & G (open -> !close & let x. F (close & ~x) & !O+ (open & ~x))', 'finite'],
  ['let x. F (user != x.user & amount > x.amount & amount < 1 & x.amount > 0.5 & x = 2)', 'finite'],
  ['state = idle & let x. X (state != x.state & !defined(note) & {n > 3 & ok})', 'finite'],
  ['G let x. X (!~x & X !~x)', 'infinite'],
  ['forall x. exists y. x < y & !(x ~ y) & (p(x) <-> !p(y))', 'infinite'],
])('finds a model of %s under %s', async (formula, semantics) => {
  const { verdict, witness, logic } = await checker.sat({ formula, semantics });
  expect(verdict).toBe('sat');
  expect(verdictOn(witness as object, formula, logic, semantics)).toBe('holds');
});

test('prefers few labels and round times', async () => {
  const { witness } = await checker.sat({ formula: 'F[2,5] (a & F(0,3] b)' });
  const events = [
    { labels: [], time: '0' },
    { labels: ['a'], time: '2' },
    { labels: ['b'], time: '3' },
  ];
  expect(witness).toEqual({ kind: 'word', events });
});

test('never answers unsat, and searches as far as the bound says', async () => {
  expect(await checker.sat({ formula: 'let x. F ~x & G !~x' })).toMatchObject({
    verdict: 'unknown',
    message: expect.stringContaining('--bound'),
  });
  const formula = `${'X '.repeat(11)} let x. H+ !~x`;
  expect((await checker.sat({ formula })).verdict).toBe('unknown');
  expect((await checker.sat({ formula, bound: 12 })).verdict).toBe('sat');
  expect((await checker.sat({ formula, bound: 'many' })).verdict).toBe('error');
});

test('leaves formulas without data and time to the exact procedures', async () => {
  expect((await checker.sat({ formula: 'exists x. p(x)' })).diagnostics).toMatchObject([{ code: 'no-procedure' }]);
});

const TIMED = {
  unary: ['F', 'G', 'F+[0,1]', 'G(1,2]', 'F=1', 'O(0,2)', 'H+[1,inf)'],
  binary: ['U', 'U+[1,2]', 'S(0,1]'],
};
const clocked = formulas({
  ...TIMED,
  unary: [...TIMED.unary, ...LTL.unary],
  binders: ['let'],
  withVariable: ['$ < 2', '$ = 1', '$ >= -1'],
});

test.each([
  ['htl', 'finite', plainHtl(), words({ maxLength: 4, data: true }), 4],
  ['htl', 'infinite', plainHtl(3), words({ maxLength: 3, data: true, looping: true }), 3],
  ['fo', 'finite', firstOrder(), words({ maxLength: 4, data: true }), 4],
  ['tptl', 'pointwise', clocked, words({ maxLength: 4, timed: true }), 4],
  ['mtl', 'continuous', formulas(TIMED), signals({ maxSegments: 2 }), 8],
])('in %s under %s it finds a model wherever a short one is known', (logic, semantics, texts, inputs, bound) => {
  const property = fc.asyncProperty(texts, inputs as fc.Arbitrary<object>, async (text, input) => {
    const formula = verdictOn(input, text, logic, semantics) === 'holds' ? text : `!(${text})`;
    expect((await checker.sat({ formula, logic, semantics, bound, procedure: 'bounded-sat' })).verdict).toBe('sat');
  });
  return fc.assert(property, seeded(60));
});
