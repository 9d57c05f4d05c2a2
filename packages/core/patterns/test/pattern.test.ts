import { createRun } from '@tensekit/kernel';
import fc from 'fast-check';
import { compilePattern } from '../src';
import { SafePattern } from '../src/pattern';

const LEAVES = String.raw`a a b A . \w \W \d [ab] [^a] \b \B ^ $ \1 \2 \k<n> \x61 \141 \c { \. 😀 \u{1F600} (?:)`.split(
  ' ',
);
const OPENINGS = ['(', '(', '(?:', '(?<n>', '(?=', '(?!', '(?<=', '(?<!'];
const REPEATS = ['*', '+', '?', '*?', '+?', '??', '{2}', '{0,2}', '{1,}?'];

const { pattern: patterns } = fc.letrec<{ pattern: string }>((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 5, depthSize: 'large' },
    fc.constantFrom(...LEAVES),
    fc.tuple(tie('pattern'), fc.constantFrom('', '', '|'), tie('pattern')).map((parts) => parts.join('')),
    fc
      .tuple(fc.constantFrom(...OPENINGS), tie('pattern'), fc.constantFrom('', ...REPEATS))
      .map(([opening, body, repeat]) => `${opening}${body})${repeat}`),
    fc.tuple(fc.constantFrom('a', 'b', '.', '\\w'), fc.constantFrom(...REPEATS)).map((parts) => parts.join('')),
  ),
}));
const texts = fc.array(fc.constantFrom('a', 'a', 'b', 'A', ' ', '1', '\n', '😀'), { maxLength: 7 });

test('the matcher finds what the built-in engine finds, group for group', () => {
  let compared = 0;
  const property = fc.property(
    patterns,
    fc.constantFrom('', 'i', 'm', 's', 'u', 'iu'),
    fc.array(texts, { minLength: 4, maxLength: 4 }),
    (source, flags, samples) => {
      let native: RegExp;
      try {
        native = new RegExp(source, flags);
      } catch {
        return expect(() => compilePattern(source, flags)).toThrow(/is bad/);
      }
      const pattern = new SafePattern(source, flags);
      for (const text of samples.map((characters) => characters.join(''))) {
        const expected = native.exec(text);
        // V8 may start an empty match inside a surrogate pair, which the specification rules out.
        if (flags.includes('u') && expected && /[\udc00-\udfff]/.test(text[expected.index] ?? '')) continue;
        const found = pattern.execSafely(text);
        if (JSON.stringify(found ?? null) !== JSON.stringify(expected))
          expect(found).toEqual(expected && [...expected]);
        compared++;
      }
    },
  );
  fc.assert(property, { seed: 14, numRuns: Number(process.env.PATTERN_RUNS ?? 1500) });
  expect(compared).toBeGreaterThan(3000);
});

test.each(['^(a+)+$', '(a|aa)*b', '(a*)*b', 'a*a*a*a*a*a*b', '(.*a){12}b', '^(\\w+\\s?)*$'])(
  '/%s/ takes steps linear in the text',
  (source) => {
    const stepsOn = (length) => {
      let steps = 0;
      const run = Object.assign(createRun(), { tick: (count = 1) => void (steps += count) });
      expect(compilePattern(source).test(`${'a'.repeat(length)}!`, run)).toBe(false);
      compilePattern(source.replace('b', '[b]')).test(`${'a'.repeat(length)}!`, run);
      return steps;
    };
    expect(stepsOn(4000)).toBeLessThan(4.5 * stepsOn(1000));
  },
);

test('a back-reference runs under the budget', () => {
  const run = createRun({ signal: { aborted: true } });
  expect(() => compilePattern('^(a+)+\\1$').test(`${'a'.repeat(60)}!`, run)).toThrow('cancelled');
});

test('it tells its names and the text that every match holds', () => {
  expect(compilePattern('^Failed (pass)word for (?<user>\\S+)')).toMatchObject({
    literal: 'Failed password for ',
    names: new Map([['user', 2]]),
  });
  expect(compilePattern('abc?d').literal).toBe('ab');
  expect(compilePattern('abc|d').literal).toBeUndefined();
  expect(() => compilePattern('(a{999}){999}')).toThrow('too large');
});
