import { createWord } from '@tensekit/models';
import { confirms, structure } from '../../../../packages/definitions/path-semantics/test/confirming';
import { infinite } from '../src';

it.each([
  ['a fair lasso that breaks the formula', 'G p', [0, 1, 2], 0, true],
  ['a nested failure', 'AG (!p -> AX p)', [0, 1, 2], 0, true],
  ['a failure that needs other paths', 'AG EX q', [0], 0, true],
  ['a lasso that satisfies the formula', 'G p', [0], 0, false],
  ['a formula that holds by other paths', 'AG EF q', [0], 0, false],
  ['an unfair loop', 'G p', [0, 1, 2], 2, false],
  ['a step that the model lacks', 'G p', [0, 2], 0, false],
  ['a loop that does not close', 'G p', [0, 1], 0, false],
  ['a start that is not initial', 'G p', [2, 0, 1], 0, false],
  ['a finite track', 'G p', [0, 1], undefined, false],
])('judges %s', (_, formula, states, loop, expected) => {
  expect(confirms(infinite(), structure, formula, { kind: 'path', states, loop })).toBe(expected);
});

it('confirms a breach that comes only in a later round of a loop', () => {
  const word = createWord({ events: [{ labels: ['p'] }, { labels: [] }], loop: { start: 1 } });
  expect(
    ['G (p | Y p)', 'G O p'].map((formula) => confirms(infinite(), word, formula, { kind: 'breach', event: 1 })),
  ).toEqual([true, false]);
});
