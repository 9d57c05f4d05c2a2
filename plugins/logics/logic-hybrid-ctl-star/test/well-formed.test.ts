import { parse } from '@tensekit/syntax';
import { hybridCtlStar, hybridCtlStarOperators } from '../src';

const fault = (text: string) => hybridCtlStar().logics?.[0].validate?.(parse(text, hybridCtlStarOperators).formula);

test.each([
  'A G (p -> E O q)',
  'let x. G (O x & E F Y x)',
  'let x. G (O x -> A F Y x)',
  'let x. G (!O x | p | !A F Y x)',
  'let x. G (p & O x & (q <-> E X x))',
  'let x. F let y. O x & F y & E X x',
  'E F let x. X let y. O (x & X y)',
])('%s is well-formed', (text) => {
  expect(fault(text)).toBeUndefined();
});

test.each([
  'E F let x. H (!Y true -> A F (x & p))',
  'let x. G (O x | E F x)',
  'let x. G (O x & Y E F x)',
  'let x. G (E F x -> O x)',
  'let x. F let y. O y & E F x',
])('%s lacks a guard', (text) => {
  expect(fault(text)).toMatchObject({
    code: 'ill-formed',
    message: expect.stringContaining('x may name a point in the future'),
  });
});

test('a path quantifier may have one free variable', () => {
  expect(fault('let x. F let y. O x & O y & A O (x & F y)')).toMatchObject({
    message: expect.stringContaining('2 free variables, x and y'),
    about: { op: 'A' },
  });
});
