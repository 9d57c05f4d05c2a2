import { formulas, words } from '@tensekit/testing';
import {
  keepsVerdict,
  PAST_OPERATOR,
  translated,
  WITH_PAST,
} from '../../../../packages/algorithms/separation/test/keeps-verdict';

const sentences = formulas({
  atoms: [],
  binders: ['exists', 'forall'],
  withVariable: ['p($)', 'q($)', '(p | !q)($)', '$ < $', '$ <= $', '$ = $', '$ = $ + 1'],
  depth: 5,
});

describe.each(['infinite', 'finite'])('on %s words', (semantics) => {
  const inputs = words({ looping: semantics === 'infinite' });

  test('FO to LTL keeps the verdict, and leaves no past', () =>
    keepsVerdict({
      job: { logic: 'fo', semantics, to: 'ltl' },
      formulas: sentences,
      inputs,
      outside: PAST_OPERATOR,
      runs: 60,
    }));

  test('LTL to FO keeps the verdict, in three variables', () =>
    keepsVerdict({
      job: { logic: 'ltl', semantics, to: 'fo' },
      formulas: formulas(WITH_PAST),
      inputs,
      outside: /~|[xyz]\d/,
    }));
});

test.each([
  ['forall x. p(x) -> exists y. x <= y & q(y)', 'G (p -> F q)'],
  ['exists x. exists y. y = x + 1 & p(x) & q(y)', 'F (p & X q)'],
  ['forall x. exists y. x < y & p(y)', 'G F p'],
])('%s is %s', async (sentence, expected) => {
  expect(await translated(sentence, { to: 'ltl' })).toBe(expected);
});

test('a sentence that compares data is refused', async () => {
  expect(await translated('exists x. exists y. x < y & x ~ y', { to: 'ltl' })).toMatch(
    /^error: .*cannot compare the data/,
  );
});

test('variables do not capture atoms', async () => {
  expect(await translated('G x', { to: 'fo' })).toBe('forall y. x(y)');
});
