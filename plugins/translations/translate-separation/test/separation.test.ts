import { ltlOperators } from '@tensekit/logic-ltl';
import { fold, parse } from '@tensekit/syntax';
import { formulas, kripkes, seeded, words } from '@tensekit/testing';
import fc from 'fast-check';
import {
  FUTURE,
  keepsVerdict,
  PAST_OPERATOR,
  translated,
  WITH_PAST,
} from '../../../../packages/algorithms/separation/test/keeps-verdict';

const STATE = { unary: ['A X', 'E X', 'A F', 'E F', 'A G', 'E G'] };

/** Whether an operator of one tense lies under one of the other. */
function mixesTenses(text: string) {
  return fold<string>(parse(text, ltlOperators).formula, ({ op }, below) => {
    const own = /^[YZOHST]$/.test(op) ? 'past' : /^[A-Z]+$/.test(op) ? 'future' : '';
    const inside = below.join(' ');
    return own && inside.includes(own === 'past' ? 'future' : 'past') ? 'mixed' : `${own} ${inside}`;
  }).includes('mixed');
}

describe.each(['infinite', 'finite'])('on %s paths', (semantics) => {
  const inputs = words({ looping: semantics === 'infinite' });
  const job = { logic: 'ltl', semantics, to: 'ltl' };

  test('future LTL keeps the verdict', () =>
    keepsVerdict({ job, formulas: formulas({ ...WITH_PAST, depth: 4 }), inputs, outside: PAST_OPERATOR }));

  test('the separated form keeps the truth of later positions too', () =>
    keepsVerdict({
      job: { ...job, via: 'ltl-to-separated' },
      formulas: formulas(WITH_PAST),
      inputs,
      context: (formula) => `WX WX (${formula})`,
    }));

  test('the separated form never mixes tenses', async () => {
    expect(mixesTenses('G (p -> O q)')).toBe(true);
    const property = fc.asyncProperty(formulas(WITH_PAST), async (formula) => {
      expect(mixesTenses(await translated(formula, { ...job, via: 'ltl-to-separated' }))).toBe(false);
    });
    await fc.assert(property, seeded(40));
  });

  test.each([
    ['hybrid-ctl-star', { unary: ['A', 'E', 'X', 'F', 'G', 'Y', 'O', 'H'], binary: ['U', 'S'], depth: 4 }],
    ['ltl', WITH_PAST],
    ['ctl', STATE],
  ])('%s to CTL* keeps the verdict', (logic, vocabulary) =>
    keepsVerdict({
      job: { logic, semantics, to: 'ctl-star' },
      formulas: formulas(vocabulary),
      inputs: fc.oneof(kripkes(), kripkes({ fair: true })),
      outside: PAST_OPERATOR,
      runs: 25,
    }),
  );

  test('binders leave hybrid CTL*', () =>
    keepsVerdict({
      job: { logic: 'hybrid-ctl-star', semantics, to: 'ctl-star' },
      formulas: formulas({
        unary: [...FUTURE.unary, 'Y', 'O'],
        binary: ['U', 'S'],
        binders: ['let'],
        withVariable: ['$', 'O $', '(O x & E X (p S x))'],
      }).map((body) => `G let x. ${body}`),
      inputs: kripkes({ maxStates: 3 }),
      outside: /let|\b[xyzYZOHST]\b/,
      runs: 25,
    }));
});

test('a precedence becomes a weak until', async () => {
  expect(await translated('G (grant -> O request)', { to: 'ltl' })).toBe('!grant W request');
});

test('past the budget the answer is unknown, with the size', async () => {
  const formula = 'G ((a S b) U (c S (d U e)))';
  expect(await translated(formula, { to: 'ltl', maxFormulaSize: 12 })).toMatch(/^unknown: .*reached \d+ nodes/);
});
