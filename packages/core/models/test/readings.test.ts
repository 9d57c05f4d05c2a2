import { action, defineModel } from '@tensekit/format-program';
import { sourceOf } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';

const checker = createToolkit();

const smv = () =>
  sourceOf(
    'm.smv',
    `MODULE main VAR n : 0..3; limit : 2..2; on : boolean;
     ASSIGN init(n) := 0; next(n) := min(n + 1, 3); init(on) := TRUE; next(on) := n < 1;`,
  );
const program = () =>
  defineModel({
    initial: { door: { open: false }, queue: [] as number[] },
    next: ({ queue }) => [action('push', { door: { open: true }, queue: [...queue, 7].slice(0, 2) })],
    labels: { short: ({ queue }) => queue.length < 2 },
  });
const listed = () => ({
  kind: 'kripke',
  initial: ['a'],
  states: { a: { labels: ['p'], next: ['b'] }, b: { labels: ['q', 'r'], next: ['b'] } },
});
const log = () => sourceOf('log.csv', 'event,n\na,1\nb,5\n');

const leavesOf = (claim) => (claim.because.length ? claim.because.flatMap(leavesOf) : [claim]);

test.each([
  ['LTL on SMV', smv, 'G n <= limit', {}, /^n is 3, limit is 2$/],
  ['an invariant', smv, 'G {n + 1 <= limit}', { semantics: 'reachable' }, /^n is 2, limit is 2$/],
  ['CTL', smv, 'AG AX n < 2', {}, /^n is 2$/],
  ['hybrid CTL*', smv, 'A G let x. (x -> n < 2)', {}, /^n is 2$/],
  ['HS on tracks', smv, 'n < 2', { logic: 'hs' }, /^not at point 2, where n is 2$/],
  ['HS on a path', smv, '[G] n < 3', { semantics: 'trace-based' }, /n is 3$/],
  ['HS on a log', log, '[G] n < 3', {}, /n is "?5/],
  ['a path into a field', program, 'G queue.length < 2', {}, /^queue is \[7, 7\]$/],
  ['a label', program, 'G short', {}, /queue is \[7, 7\]$/],
  ['an action', program, 'G action != push', {}, /^action is push$/],
  ['listed states', listed, 'G p', {}, /^the state has q, r$/],
])('the values behind an atom are shown: %s', async (_, input, formula, options, note) => {
  const { explanation } = await checker.check({ input: input(), formula, explain: true, ...options });
  expect(leavesOf(explanation).at(-1).note).toMatch(note);
});

test('a Boolean variable needs no remark', async () => {
  const { explanation } = await checker.check({ input: smv(), formula: 'G on', explain: true });
  expect(leavesOf(explanation)).toEqual([expect.not.objectContaining({ note: expect.anything() })]);
});
