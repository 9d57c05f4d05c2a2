import { parse, print } from '@tensekit/syntax';
import { expandModalities, hs, hsOperators } from '../src';

const read = (text: string) => parse(text, hsOperators).formula;
const fragments = (text: string) => hs().logics?.[0].fragments?.(read(text), {});

test.each([
  ['p -> q', 'HS[Prop]', 'coNP-complete'],
  ['<B>^3 p', 'HS[B]', 'coNP-complete'],
  ['<L> p & <Li> q', 'HS[A, Ai]', 'coNP-hard and in P^NP'],
  ['<A>(length(2) & p)', 'HS[A, B]', 'P^NP-complete'],
  ['<E>(length(2) & <Ai> p)', 'HS[Ai, E]', 'P^NP-complete'],
  ['<A><Bi> p', 'HS[A, Bi]', 'PSPACE-complete'],
  ['<Di> p', 'HS[Bi, Ei]', 'PSPACE-complete'],
  ['<Oi> p', 'HS[B, Ei]', 'PSPACE-hard and in EXPSPACE'],
  ['<B><E> p', 'HS[B, E]', 'EXPSPACE-hard but decidable'],
])('%s is in %s', (text, name, complexity) => {
  expect(fragments(text)).toEqual([{ name, complexity: `${complexity} under state-based` }]);
});

test('the universal fragment comes first, and has no disjunction of boxes', () => {
  expect(fragments('[B][E](p -> q) & [A] !p')?.map(({ name }) => name)).toEqual(['∀HS[A, Ai, B, E]', 'HS[A, B, E]']);
  expect(fragments('[B] p | [E] p')).toHaveLength(1);
});

test('reads the symbols of the papers', () => {
  expect(read('⟨B̄⟩ p ∧ [Ā] q')).toBe(read('<Bi> p & [Ai] q'));
});

test.each([
  ['[D] p', false, '!<B><E>!p'],
  ['<B>^2 p', false, '<B><B>p'],
  ['<L> p', false, '<A>(!length(1) & <A>p)'],
  ['<A> p', true, '<A>(!length(1) & p)'],
])('expands %s (strict: %s)', (text, strict, expanded) => {
  expect(print(expandModalities(read(text), { strict }), hsOperators)).toBe(print(read(expanded), hsOperators));
});
