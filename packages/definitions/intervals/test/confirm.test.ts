import { createRun, finishSync, settle, type Options } from '@tensekit/kernel';
import { hsOperators } from '@tensekit/logic-hs';
import { createKripke, type Path } from '@tensekit/models';
import { parse } from '@tensekit/syntax';
import { plugins } from './support';

// 0 stays or goes on to 1, which has p and stays, or to 2, which stays and is unfair.
const model = createKripke({
  names: ['a', 'b', 'c'],
  initial: [0],
  next: [[0, 1, 2], [1], [2]],
  labels: [[], ['p'], []],
  fairness: [[0, 1]],
});

function confirm(semantics: string, text: string, path: Omit<Path, 'kind'>, options: Options = {}) {
  const definition = plugins.flatMap((plugin) => plugin.semantics ?? []).find(({ id }) => id === semantics);
  const question = { logic: 'hs', semantics, model, options, formula: parse(text, hsOperators).formula };
  return finishSync(settle(definition?.confirm(question, { kind: 'path', ...path }, createRun())));
}

describe.each(['state-based', 'computation-tree', 'finite'])('%s', (semantics) => {
  test('confirms a track that breaks the formula, and no other', () => {
    expect(confirm(semantics, '[E] !p', { states: [0, 1] })).toBe(true);
    expect(confirm(semantics, '[E] !p', { states: [0, 0] })).toBe(false);
  });

  test.each([
    ['no initial track', { states: [1, 1] }, {}],
    ['no track', { states: [0, 1, 0] }, {}],
    ['without a fair future', { states: [0, 2] }, {}],
    ['with a forged fair future', { states: [0, 2], onward: { kind: 'path' as const, states: [2], loop: 0 } }, {}],
    ['too short to be judged', { states: [0] }, { strict: true }],
    ['not the one asked about', { states: [0, 1] }, { track: 'a,a' }],
  ])('rejects a path that is %s', (_, path, options) => {
    expect(confirm(semantics, 'false', path, options)).toBe(false);
  });
});

test('a claim about all futures is settled, though they are infinitely many', () => {
  expect(confirm('state-based', '<Bi><E>(length(9) & !<G> p & <Ai><B> p)', { states: [0] })).toBe(true);
  expect(confirm('computation-tree', '[Bi][E] !(p & length(9))', { states: [0] })).toBe(true);
  expect(confirm('computation-tree', '<Bi><E>(p & length(9))', { states: [0] })).toBe(false);
});

test('trace-based needs a fair lasso and the end of a failing interval', () => {
  expect(confirm('trace-based', '<A><E> p', { states: [0], loop: 0, end: 5 })).toBe(true);
  expect(confirm('trace-based', '<A><E> p', { states: [0, 1], loop: 1, end: 0 })).toBe(false);
  expect(confirm('trace-based', '<A><E> p', { states: [0, 2], loop: 1, end: 0 })).toBe(false);
  expect(confirm('trace-based', '<A><E> p', { states: [0], loop: 0 })).toBe(false);
});
