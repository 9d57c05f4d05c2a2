import { createChecker } from '@tensekit/kernel';
import { existentialSat } from '@tensekit/procedure-existential-sat';
import { seeded, signals, words } from '@tensekit/testing';
import fc from 'fast-check';
import { existentialFormulas, plugins } from '../../../../packages/algorithms/sweeps/test/support';

const checker = createChecker({ plugins: [...plugins, existentialSat()] });

describe.each([
  ['pointwise', words({ timed: true, maxLength: 8 })],
  ['continuous', signals({ maxSegments: 8 })],
])('under %s', (semantics, inputs) => {
  it('gives an example that check accepts, and says unsat only of what no input satisfies', async () => {
    const seen = new Set();
    const some = fc.array(inputs as fc.Arbitrary<object>, { minLength: 4, maxLength: 4 });
    const property = fc.asyncProperty(existentialFormulas(3), some, async (formula, others) => {
      const { verdict, witness } = await checker.sat({ formula, semantics });
      const verdictOn = (input: object) => checker.checkSync({ input, formula, semantics }).verdict;
      seen.add(verdict);
      if (verdict === 'sat') expect(verdictOn(witness as object)).toBe('holds');
      else expect(others.map(verdictOn)).not.toContain('holds');
    });
    await fc.assert(property, seeded(120));
    expect(seen).toEqual(new Set(['sat', 'unsat']));
  });
});

it.each([
  ['let x. F+ (p & x <= 0)', 'sat', 'unsat'],
  ['F=1 p & F=1 !p', 'sat', 'unsat'],
  ['F[1,2] p & F[1,2] !p & F=1 (p & q) & F=2 (p & !q)', 'sat', 'sat'],
  ['F(0,1) (p & F=1 q) & F(0,1) (p & F=1 !q)', 'sat', 'sat'],
  ['p & F[0,1] !p & !G[0,0] p', 'sat', 'unsat'],
  ['let x. F[2,3] F[2,3] x < 4', 'unsat', 'unsat'],
  ['F=1m p & F=60s !p', 'sat', 'unsat'],
  ['F=1 temp > 5 & F=1 temp < 3', 'sat', 'unsat'],
  ['F[0,1] (temp > 5 & temp < 3) | F[0,1] ({a & b} & !a)', 'unsat', 'unsat'],
  ['F[0,1] p | F[0,1] user = "ann"', 'sat', 'sat'],
])('%s is %s pointwise and %s in dense time', async (formula, ...expected) => {
  const results = await Promise.all(
    ['pointwise', 'continuous'].map((semantics) => checker.sat({ formula, semantics })),
  );
  expect(results.map(({ verdict }) => verdict)).toEqual(expected);
  for (const { witness, semantics } of results.filter(({ verdict }) => verdict === 'sat')) {
    expect(checker.checkSync({ input: witness as object, formula, semantics }).verdict).toBe('holds');
  }
});

it('does not try every choice before a part that is hopeless by itself', async () => {
  const choices = Array.from({ length: 40 }, (_, k) => `F[0,${k + 1}] (a${k} | b${k})`);
  const formula = [
    ...choices,
    'F[0,1] ((p | q | r) & (!p | q | r) & (!q | r | r & p) & (!r | p | !p & !r) & (!r | !p | q & !r))',
  ].join(' & ');
  expect((await checker.sat({ formula, timeout: 20 })).verdict).toBe('unsat');
});

it('refuses a formula with G', async () => {
  expect((await checker.sat({ formula: 'G[0,1] p', procedure: 'existential-sat' })).message).toContain(
    'no temporal operator but F',
  );
});
