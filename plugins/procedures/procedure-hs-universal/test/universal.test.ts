import { json } from '@tensekit/format-json';
import { createChecker } from '@tensekit/kernel';
import { hs } from '@tensekit/logic-hs';
import { stateBased } from '@tensekit/semantics-state-based';
import { hsUniversal } from '../src';

const checker = createChecker({ plugins: [json(), hs(), stateBased(), hsUniversal()] });
const input = { kind: 'kripke', initial: ['s'], atoms: ['p', 'q'], states: { s: { labels: ['p'], next: ['s'] } } };
const check = (formula, options = {}) =>
  checker.checkSync({ input, formula, logic: 'hs', strict: true, procedure: 'hs-universal', ...options });

test.each([
  ['[B] false', 3],
  ['[B][B] false', 4],
  ['[E][B][E] q', 5],
  ['[D]^3 false', 8],
])('the counterexample to %s is longer than the shortest track of its descriptor element', (formula, length) => {
  expect(check(formula)).toMatchObject({
    verdict: 'fails',
    replayed: true,
    witness: { path: Array(length).fill('s') },
  });
});

test.each([
  ['!<B> q', 'holds'],
  ['!(<B> q | <E> !p)', 'holds'],
  ['!(p -> <A> q)', 'holds'],
  ['[G] p & [L] p & [Li] p', 'holds'],
  ['[A] (q | !length(1))', 'holds'],
  ['length(2)', 'fails'],
])('%s is universal once it is written out', (formula, verdict) => {
  expect(check(formula).verdict).toBe(verdict);
});

test.each([
  ['[A] <B> p', '<B> is existential'],
  ['![E] p', 'a negated [E] is existential'],
  ['p & [Bi] p', 'no rule for [Bi]'],
  ['[O] p', '[O] needs Bi'],
  ['[A] p | [B] p', '| makes a disjunction'],
  ['p -> [B] p', '-> makes a disjunction'],
  ['p <-> [B] p', '<-> makes a disjunction'],
  ['!(p & <B> p)', 'a negated & makes a disjunction'],
  ['[B] length(3)', 'length(3) needs <B>'],
  ['!length(2)', 'a negated length(2) needs <B>'],
])('%s is refused: %s', (formula, cause) => {
  expect(check(formula)).toMatchObject({ verdict: 'error', message: expect.stringContaining(cause) });
});

test('a single track is refused', () => {
  expect(check('p', { track: ['s', 's'] })).toMatchObject({
    verdict: 'error',
    message: expect.stringContaining('--track'),
  });
});
