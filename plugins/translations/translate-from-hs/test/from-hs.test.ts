import { formulas, kripkes, words } from '@tensekit/testing';
import fc from 'fast-check';
import { keepsVerdict, PAST_OPERATOR, translated } from '../../../../packages/algorithms/separation/test/keeps-verdict';

const RELATIONS = ['G', ...['A', 'B', 'E', 'L', 'D', 'O'].flatMap((letter) => [letter, `${letter}i`])];
const unary = [...RELATIONS.flatMap((relation) => [`<${relation}>`, `[${relation}]`]), '<B>^2', '[Ei]^2'];
const intervals = (depth: number) => formulas({ unary, leaves: ['length(1)', 'length(3)'], depth });
const structures = fc.oneof(kripkes({ maxStates: 3 }), kripkes({ maxStates: 3, fair: true }));

describe.each([false, true])('with strict %s', (strict) => {
  describe.each([
    ['trace-based', words({ looping: true, maxLength: 4 })],
    ['finite', words()],
  ])('%s HS', (semantics, inputs) => {
    const job = { logic: 'hs', semantics, strict };

    test('to FO keeps the verdict, in three variables', () =>
      keepsVerdict({ job: { ...job, to: 'fo' }, formulas: intervals(2), inputs, outside: /~|[xyz]\d/, runs: 25 }));

    test('to LTL keeps the verdict, and leaves no past', () =>
      keepsVerdict({ job: { ...job, to: 'ltl' }, formulas: intervals(2), inputs, outside: PAST_OPERATOR, runs: 25 }));
  });

  describe.each(['infinite', 'finite'])('computation-tree HS to %s', (toSemantics) => {
    const job = { logic: 'hs', semantics: 'computation-tree', toSemantics, strict };
    const trial = { formulas: intervals(2), inputs: structures, runs: 15 };

    test('hybrid CTL* keeps the verdict', () => keepsVerdict({ ...trial, job: { ...job, to: 'hybrid-ctl-star' } }));

    test('CTL* keeps the verdict', () =>
      keepsVerdict({ ...trial, job: { ...job, to: 'ctl-star' }, outside: /let|\b[xyYZOHST]\b/ }));
  });
});

test('the way to LTL through FO keeps the verdict', () =>
  keepsVerdict({
    job: { logic: 'hs', semantics: 'trace-based', to: 'ltl', via: 'hs-to-fo,fo-to-ltl' },
    formulas: intervals(2),
    inputs: structures,
    outside: PAST_OPERATOR,
    runs: 20,
  }));

test.each([
  ['<L><A>q', 'trace-based', 'ltl', 'G F q'],
  ['<Bi><E>p', 'computation-tree', 'ctl-star', 'A G E X F p'],
])('%s, %s, is in %s %s', async (formula, semantics, to, expected) => {
  expect(await translated(formula, { semantics, to })).toBe(expected);
});

test.each(['ltl', 'ctl-star'])('state-based HS has a proven gap to %s', async (to) => {
  expect(await translated('<Ai>p', { semantics: 'state-based', to })).toMatch(/^error: .*Proposition [45]/);
});

test.each(['<B>^1000000 p', 'length(1000000)'])('%s is too deep to write out', async (formula) => {
  for (const to of ['fo', 'ltl'])
    expect(await translated(formula, { logic: 'hs', to })).toMatch(/^unknown: .*nests deeper/);
});
