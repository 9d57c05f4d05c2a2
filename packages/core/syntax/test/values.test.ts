import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import {
  add,
  and,
  atom,
  ceil,
  compareFormulas,
  FALSE,
  floor,
  formatRational,
  implies,
  make,
  nearestName,
  not,
  or,
  parseRational,
  rational,
  subformulas,
  TRUE,
} from '../src';

const [p, q] = [atom('p'), atom('q')];

test('decimals are exact', () => {
  expect(add(parseRational('0.1'), parseRational('0.2'))).toEqual(parseRational('3/10'));
  expect(parseRational('1700000000.000000001')).toEqual({ n: 1700000000000000001n, d: 1000000000n });
  expect(parseRational('-2.5e-1')).toEqual(rational(-1, 4));
  expect(['', '.', '1/0', '1e999999', '0x10'].map(parseRational)).toEqual(Array(5).fill(undefined));
  expect([floor(rational(-7, 2)), ceil(rational(-7, 2))]).toEqual([-4n, -3n]);
});

test('a printed fraction reads back', () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: 1, max: 2000 }), (n, d) => {
      expect(parseRational(formatRational(rational(n, d)))).toEqual(rational(n, d));
    }),
    seeded(300),
  );
});

test('the builders fold constants, repeats and contradictions', () => {
  expect(and(p, TRUE, and(q, p))).toBe(make('and', [p, q]));
  expect(or(p, not(p))).toBe(TRUE);
  expect(implies(p, FALSE)).toBe(not(p));
  expect(not(not(p))).toBe(p);
});

test('shared subformulas are visited once, and counted each time', () => {
  let doubled = p;
  for (let level = 0; level < 40; level++) doubled = make('U', [doubled, doubled]);
  expect([subformulas(doubled).length, doubled.size]).toEqual([41, 2 ** 41 - 1]);
  expect(compareFormulas(p, doubled)).toBeLessThan(0);
});

test('a second copy of the package builds the same objects', () => {
  jest.isolateModules(() => expect(jest.requireActual('../src').atom('p')).toBe(p));
});

test('the nearest name allows for swapped letters and case', () => {
  expect(nearestName('og', ['on', 'go', 'stop'])).toBe('go');
  expect(nearestName('READY', ['read', 'ready'])).toBe('ready');
  expect(nearestName('a', [])).toBeUndefined();
});
