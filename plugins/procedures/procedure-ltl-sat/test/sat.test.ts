import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, ltlFormulas, structure } from '../../../../packages/algorithms/path-search/test/checker';

const range = (count: number) => Array.from({ length: count }, (_, index) => index);
const verdictOf = async (formula: string, semantics?: string) => (await checker.sat({ formula, semantics })).verdict;

/** Its paths are all words over p and q. */
const everyWord = {
  ...structure(['s0', 's1 p', 's2 q', 's3 p q'].map((state) => `${state} > s0 s1 s2 s3`)),
  initial: ['s0', 's1', 's2', 's3'],
};

it.each(['infinite', 'finite'])('agrees with checking the negation on all words, under %s', async (semantics) => {
  const agrees = fc.asyncProperty(ltlFormulas(), ltlFormulas(), ltlFormulas(), async (a, b, c) => {
    const formula = `(${a}) & G (${b}) & F (${c})`;
    const { verdict, replayed = true } = await checker.sat({ formula, semantics });
    const negation = checker.checkSync({ input: everyWord, formula: `!(${formula})`, semantics }).verdict;
    expect([verdict, replayed]).toEqual([negation === 'fails' ? 'sat' : 'unsat', true]);
  });
  await fc.assert(agrees, seeded(200));
});

it('finds the long word of a counter', async () => {
  const flips = range(6).map(
    (bit) => `G ((b${bit} <-> X b${bit}) <-> !(${['true', ...range(bit).map((low) => `b${low}`)].join(' & ')}))`,
  );
  const { witness, replayed } = await checker.sat({ formula: flips.join(' & ') });
  expect([(witness?.events as unknown[]).length, replayed]).toEqual([64, true]);
});

it('is not distracted by choices that do not matter', async () => {
  const noise = range(40).map((i) => `G (X a${i} | X X b${i})`);
  expect(await verdictOf([...noise, 'G F p', 'G (p -> X q)', 'G (q -> X (q & !p))'].join(' & '))).toBe('unsat');
});

it('tells finite words from infinite ones', async () => {
  expect([await verdictOf('G X true', 'finite'), await verdictOf('G X true')]).toEqual(['unsat', 'sat']);
  expect([await verdictOf('F WX false', 'finite'), await verdictOf('F WX false')]).toEqual(['sat', 'unsat']);
});

it.each([
  ['F (state = idle & state = busy)', 'unsat'],
  ['state = idle & F state = busy', 'sat'],
  ['G x > 2 & F x < 1', 'unsat'],
  ['G (x > 1 & x < 2) & F x != 1.5', 'sat'],
  ['G {p & q} & F !p', 'unsat'],
  ['G !defined(x) & F x = 1', 'unsat'],
  ['x = 1 | X true', 'sat'],
])('knows that atoms depend on each other: %s is %s', async (formula, verdict) => {
  expect(await checker.sat({ formula })).toMatchObject(verdict === 'sat' ? { verdict, replayed: true } : { verdict });
});
