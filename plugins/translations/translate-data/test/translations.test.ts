import { variablesNeeded } from '@tensekit/data-words';
import { ltl } from '@tensekit/logic-ltl';
import { subformulas, type Formula } from '@tensekit/syntax';
import { formulas, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { dataChecker } from '../../../../packages/algorithms/data-search/test/checker';
import {
  firstOrder,
  LTL,
  plainHtl,
  richHtl,
  richWords,
} from '../../../../packages/algorithms/data-search/test/vocabulary';
import { dataTranslations } from '../src';

const checker = dataChecker(ltl(), dataTranslations());

const uses = (formula: Formula, ...ops: string[]) => subformulas(formula).some(({ op }) => ops.includes(op));
const names = (formula: Formula) => new Set(subformulas(formula).flatMap(({ binds }) => binds ?? [])).size;
const PAST = ['Y', 'Z', 'O', 'H', 'S', 'T'];

const future = formulas({
  unary: ['X', 'WX', 'F', 'G', 'F+', 'G[0,2]', 'F(0,3]'],
  binary: ['U', 'R', 'W', 'U+', 'U[0,2]', 'U[1,3]', 'W[1,2)', 'R(0,2]'],
  binders: ['let'],
  withVariable: ['~$', '$', '$', '$ <= 2', 'a = $.b'],
  depth: 5,
});
const oneVariable = formulas({
  ...LTL,
  unary: [...LTL.unary, '@x.', '@x.', 'let x.'],
  leaves: ['x', 'x', '~x'],
  depth: 3,
}).map((body) => `F let x. ${body}`);
const withFields = formulas({ ...LTL, binders: ['let'], withVariable: ['a = $.b', '$.a < $.b', '$.a = 1'], depth: 4 });

type Row = [
  via: string,
  from: string,
  to: string,
  texts: fc.Arbitrary<string>,
  fits: (after: Formula, before: Formula) => boolean,
];

const rows: Row[] = [
  ['fo-to-htl', 'fo', 'htl', firstOrder(4, ['$.a = $.b']), (after, before) => names(after) <= names(before)],
  [
    'htl-to-fo',
    'htl',
    'fo',
    fc.oneof(plainHtl(3), withFields),
    (after, before) => names(after) <= variablesNeeded(before) + 3,
  ],
  ['htl-without-at', 'htl', 'htl', richHtl(), (after, before) => !uses(after, 'at') && names(after) <= names(before)],
  [
    'htl-without-past',
    'htl',
    'htl',
    richHtl(3),
    (after, before) => !uses(after, ...PAST) && names(after) <= names(before) + 2,
  ],
  [
    'htl-future-to-freeze',
    'htl',
    'freeze-ltl',
    future,
    (after, before) => !uses(after, ...PAST) && names(after) <= names(before),
  ],
  ['htl-one-variable-to-freeze', 'htl', 'freeze-ltl', oneVariable, (after) => names(after) <= 1],
  ['ltl-to-freeze', 'ltl', 'freeze-ltl', formulas(LTL), (after) => names(after) === 0],
];

describe.each(['finite', 'infinite'])('under %s', (semantics) => {
  test.each(rows)('%s keeps the verdict and lands in its fragment', (via, logic, to, texts, fits) => {
    const inputs = fc.array(richWords(semantics === 'infinite', 5), { minLength: 3, maxLength: 3 });
    const source = logic === 'ltl' ? 'htl' : logic;
    const property = fc.asyncProperty(texts, inputs, async (formula, words) => {
      const result = await checker.translate({ formula, logic, semantics, to, via });
      expect(result).toMatchObject({ verdict: 'translated', semantics });
      const translated = result.formula as string;
      const [after, before] = [await checker.parse(translated, { logic: to }), await checker.parse(formula, { logic })];
      expect(fits(after.formula, before.formula)).toBe(true);
      for (const input of words) {
        const expected = checker.checkSync({ input, formula, logic: source, procedure: 'definition' }).verdict;
        expect(checker.checkSync({ input, formula: translated, logic: to }).verdict).toBe(expected);
      }
    });
    return fc.assert(property, seeded(25));
  });
});

test.each([
  ['forall x. p(x) -> exists y. x < y & q(y) & x ~ y', 'htl', 'G (p -> (let x. F+ (q & ~x)))'],
  ['G (p -> let x. F (q & ~x))', 'fo', 'forall x. p(x) -> (exists y. x <= y & q(y) & x ~ y)'],
  ['let x. F (~x & !x)', 'freeze-ltl', 'let x. F+ ~x'],
  ['let x. F (~x & @x. p)', 'freeze-ltl', 'p & (let x. F ~x)'],
])('%s to %s reads well', async (formula, to, expected) => {
  expect((await checker.translate({ formula, to })).formula).toBe(expected);
});

test('names the gap for two variables, and the obstacle for time', async () => {
  const formula = 'let x. F let y. @x. F (~y & F y)';
  expect((await checker.translate({ formula, to: 'freeze-ltl' })).message).toContain('Corollary 3.4');
  expect((await checker.translate({ formula: 'let x. F[0,1] ~x', to: 'fo' })).message).toContain('cannot measure time');
});

test('past the budget it is unknown, with the size reached', async () => {
  const agree = Array.from({ length: 24 }, (_, i) => `(p${i} <-> @x. p${i})`).join(' & ');
  const result = await checker.translate({
    formula: `let x. G (${agree} -> q)`,
    to: 'freeze-ltl',
    maxFormulaSize: 2000,
  });
  expect(result).toMatchObject({ verdict: 'unknown', message: expect.stringMatching(/reached [\d,]+ nodes/) });
});
