import { createChecker } from '@tensekit/kernel';
import { isAtom, subformulas } from '@tensekit/syntax';
import { seeded, signals, words } from '@tensekit/testing';
import { timedTranslations } from '@tensekit/translate-timed';
import fc from 'fast-check';
import {
  existentialFormulas,
  formulaOf,
  log,
  mtlFormulas,
  plugins,
  signal,
  tptlFormulas,
  word,
} from '../../../../packages/algorithms/sweeps/test/support';

const checker = createChecker({ plugins: [...plugins, timedTranslations()] });
const toMtl = (formula: string, more: object = {}) =>
  checker.translate({ formula, logic: 'tptl', semantics: 'continuous', to: 'mtl', ...more });
const verdictOf = (input: object, formula: string, semantics: string) =>
  checker.checkSync({ input, formula, semantics }).verdict;
const someSignals = fc.array(fc.oneof(signals({ maxSegments: 7 }), signals({ looping: true })), {
  minLength: 3,
  maxLength: 3,
});

function expectSameVerdicts(inputs: object[], before: string, after: string, semantics: string) {
  for (const input of inputs) {
    expect(verdictOf(input, after, semantics)).toMatch(/holds|fails/);
    expect(verdictOf(input, after, semantics)).toBe(verdictOf(input, before, semantics));
  }
}

describe('to TPTL', () => {
  it.each(['pointwise', 'continuous'])('keeps the verdict and leaves no bound, under %s', async (semantics) => {
    const dense = semantics === 'continuous';
    const inputs = dense ? signals() : fc.boolean().chain((looping) => words({ timed: true, looping }));
    const property = fc.asyncProperty(
      fc.oneof(mtlFormulas(dense), tptlFormulas(dense, 4)),
      inputs,
      async (formula, input) => {
        const translated = (
          await checker.translate({ formula, logic: formula.includes('let') ? 'tptl' : 'mtl', semantics, to: 'tptl' })
        ).formula as string;
        expect(subformulas(formulaOf(translated)).filter(({ bound }) => bound)).toEqual([]);
        expectSameVerdicts([input], formula, translated, semantics);
      },
    );
    await fc.assert(property, seeded(100));
  });

  it('captures no atom or column', async () => {
    const { formula } = await checker.translate({ formula: 'F[0,2s] (x & y > 3)', to: 'tptl' });
    expect(formula).toBe('let z. F (x & y > 3 & z <= 2s)');
    expect((await checker.check({ input: log('time,x,y\n0,0,0\n1,1,4\n'), formula: formula as string })).verdict).toBe(
      'holds',
    );
  });
});

it('reads LTL as MTL', async () => {
  expect(await checker.translate({ formula: 'G (p -> Y q)', to: 'mtl' })).toMatchObject({
    formula: 'G (p -> Y q)',
    semantics: 'pointwise',
  });
});

describe('TPTL_F to MTL_F', () => {
  it.each([2, 3])('keeps the verdict and stays in the fragment, with %d eventualities', async (count) => {
    const property = fc.asyncProperty(existentialFormulas(count), someSignals, async (formula, inputs) => {
      const translated = (await toMtl(formula)).formula as string;
      for (const node of subformulas(formulaOf(translated))) {
        expect(
          isAtom(node.op === 'not' ? node.args[0] : node) || ['F', 'and', 'or', 'true', 'false'].includes(node.op),
        ).toBe(true);
      }
      expectSameVerdicts(inputs, formula, translated, 'continuous');
    });
    await fc.assert(property, seeded(count === 2 ? 60 : 25));
  });

  it('keeps three labels in order and inside the deadline, wherever they fall', async () => {
    const formula = 'let x. F+ (a & F+ (b & F+ (c & x < 9)))';
    const translated = (await toMtl(formula)).formula as string;
    const property = fc.property(fc.tuple(fc.nat(20), fc.nat(20), fc.nat(20)), fc.boolean(), (drawn, ordered) => {
      const halves = ordered ? drawn.toSorted((a, b) => a - b) : drawn;
      const events = halves
        .map((time, k) => `${'abc'[k]}@${time / 2}`)
        .sort((a, b) => Number(a.slice(2)) - Number(b.slice(2)));
      const [a, b, c] = halves;
      expect(verdictOf(word(`@0 ${events.join(' ')}`), translated, 'continuous')).toBe(
        0 < a && a < b && b < c && c < 18 ? 'holds' : 'fails',
      );
    });
    fc.assert(property, seeded(150));
  });

  it('does not take two labels at one instant for one after the other', async () => {
    const { formula } = await toMtl('x.(F+ (b & F+ (c & x <= 2)))');
    expect(verdictOf(signal('@[0,1.5) b,c@[1.5,1.5] @(1.5,3]'), formula as string, 'continuous')).toBe('fails');
  });

  it.each([
    ['let x. F (p & x >= 3 & x < 1000)', 'F[3,1000) p'],
    ['let x. F+ let y. F+ (p & y = 1 & x > 0)', 'F(1,inf) p'],
    ['let x. F+ (x < 3)', 'F(0,3) true'],
    ['let x. F (p & x > 30s & x <= 2m)', 'F(30s,120s] p'],
    ['let x. F+ (p & x <= 0)', 'false'],
    ['G (p -> let x. G (x <= 2 -> q))', 'G (p -> !F[0,2] !q)'],
  ])('simplifies %s to %s', async (formula, expected) => {
    expect((await toMtl(formula)).formula).toBe(expected);
  });

  it.each([
    ['x.(F+ (a & x <= 1 & G+ (x <= 1 -> !b)))', {}, /here is G.*prove that under the continuous/],
    ['let x. p U (q & x <= 1)', {}, /here is U/],
    ['let x. F (x > 1 & F x < 2m)', {}, /give each a unit/],
    ['x.(F+ (b & F+ (c & x <= 2)))', { semantics: 'pointwise' }, /prove that under the pointwise/],
  ])('refuses %s %j', async (formula, more, reason) => {
    expect(await toMtl(formula, more)).toMatchObject({ verdict: 'error', message: expect.stringMatching(reason) });
  });

  it('gives up past the size budget, and says how far it got', async () => {
    const result = await toMtl('let x. F+ (a & x > 1 & F+ (b & F+ (c & x < 1000)))', { maxFormulaSize: 2000 });
    expect(result).toMatchObject({ verdict: 'unknown', message: expect.stringMatching(/reached \d+ nodes/) });
  });
});
