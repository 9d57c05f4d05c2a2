import { createRun } from '@tensekit/kernel';
import fc from 'fast-check';
import {
  buildDfa,
  complementDfa,
  dfaAccepts,
  liveDfaStates,
  minimiseDfa,
  productDfa,
  reletterDfa,
  type Dfa,
} from '../src/dfa';

const run = createRun();
const dfas = fc.integer({ min: 1, max: 7 }).chain((size) =>
  fc
    .record({
      next: fc.array(fc.nat(size - 1), { minLength: size * 2, maxLength: size * 2 }),
      accepting: fc.array(fc.nat(1), { minLength: size, maxLength: size }),
    })
    .map(({ next, accepting }): Dfa => ({
      letters: 2,
      size,
      next: Int32Array.from(next),
      accepting: Uint8Array.from(accepting),
    })),
);
const words: number[][] = [[]];
for (const word of words) if (word.length < 7) words.push([...word, 0], [...word, 1]);
const language = (dfa: Dfa, prefix: number[] = []) =>
  words.map((word) => +dfaAccepts(dfa, [...prefix, ...word])).join('');
const settings = { seed: 1, numRuns: 60 };

test('minimising keeps the language and leaves one state for each residual', () => {
  fc.assert(
    fc.property(dfas, (dfa) => {
      const minimal = minimiseDfa(dfa, run);
      expect(language(minimal)).toBe(language(dfa));
      const reach = (word: number[]) => word.reduce((state, letter) => dfa.next[state * 2 + letter], 0);
      const prefixes = new Map(words.map((word) => [reach(word), word]));
      expect(minimal.size).toBe(new Set([...prefixes.values()].map((prefix) => language(dfa, prefix))).size);
    }),
    { ...settings, numRuns: 300 },
  );
});

test('product and complement follow the connectives, and minimal automata are canonical', () => {
  fc.assert(
    fc.property(dfas, dfas, (a, b) => {
      const difference = productDfa([a, complementDfa(b)], (x, y) => x && y, run);
      expect(language(difference)).toBe(words.map((word) => +(dfaAccepts(a, word) && !dfaAccepts(b, word))).join(''));
      expect(
        minimiseDfa(
          productDfa([b, a], (_, y) => y, run),
          run,
        ),
      ).toEqual(minimiseDfa(a, run));
      expect(liveDfaStates(difference)[0] === 1).toBe(difference.accepting.includes(1));
    }),
    settings,
  );
});

test('relettering reads each letter as another', () => {
  const endsInOne = buildDfa({ letters: 2, start: 0, key: Number, step: (_, letter) => letter, accepts: Boolean }, run);
  const swapped = reletterDfa(endsInOne, [1, 0, 1], run);
  expect([[0], [1], [1, 2]].map((word) => dfaAccepts(swapped, word))).toEqual([true, false, true]);
});

test('a long counter is minimal already, and a limit stops it', () => {
  const counter = {
    letters: 1,
    start: 0,
    key: Number,
    step: (n: number) => Math.min(n + 1, 50_000),
    accepts: (n: number) => n === 49_999,
  };
  expect(minimiseDfa(buildDfa(counter, run), run).size).toBe(50_001);
  expect(() => buildDfa(counter, run, 1000)).toThrow('more than 1,000 states');
});
