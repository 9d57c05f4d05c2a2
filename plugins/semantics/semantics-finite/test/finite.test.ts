import { createWord } from '@tensekit/models';
import { confirms, structure } from '../../../../packages/definitions/path-semantics/test/confirming';
import { finite } from '../src';

const lasso = (...states: number[]) => ({ kind: 'path', states, loop: 0 });

it.each([
  ['a track that breaks the formula', 'G p', { states: [0, 1] }, true],
  ['the track of one state', 'AX true', { states: [0] }, true],
  ['a track with its fair future', 'G p', { states: [0, 1], onward: lasso(1, 2, 0) }, true],
  ['a track that satisfies the formula', 'F q', { states: [0, 1, 2] }, false],
  ['a track with no fair future', 'G p', { states: [0, 3] }, false],
  ['an unfair future', 'G p', { states: [0, 3], onward: lasso(3) }, false],
  ['a lasso', 'G p', lasso(0, 1, 2), false],
])('judges %s', (_, formula, path, expected) => {
  expect(confirms(finite(), structure, formula, { kind: 'path', ...path })).toBe(expected);
});

it('confirms a breach only at an event that breaks the formula', () => {
  const word = createWord({ events: [['p'], ['q'], ['p']].map((labels) => ({ labels })) });
  expect([0, 1, 2, 3].map((event) => confirms(finite(), word, 'G (p -> F q)', { kind: 'breach', event }))).toEqual([
    false,
    false,
    true,
    false,
  ]);
});

it('keeps the cases of a log apart', () => {
  const word = createWord({ events: [['p'], ['q'], ['q']].map((labels) => ({ labels })) });
  const log = Object.assign(Object.create(word), { cases: { count: 2, offsets: Int32Array.of(0, 2, 3), id: String } });
  expect(
    [0, 1, 2].map((caseIndex) => confirms(finite(), log, 'G (q -> O p)', { kind: 'breach', caseIndex, event: 0 })),
  ).toEqual([false, true, false]);
});
