import { seeded, words } from '@tensekit/testing';
import { settlingRounds } from '@tensekit/timed';
import { ONE, rational } from '@tensekit/syntax';
import { createRun, finishSync } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { truthOnWord } from '@tensekit/sweeps';
import fc from 'fast-check';
import { formulaOf, modelOf, mtlFormulas, tptlFormulas } from '../../../algorithms/sweeps/test/support';

const scale = { unitSeconds: ONE, calendar: false };

it.each([
  ['G (p -> F[0,1000] q)', 0],
  ['Y Y p', 2],
  ['O[0,10] p', 8],
  ['let x. F (p & x <= 10)', 6],
])('gives %s %d rounds of length 2', (text, rounds) => {
  expect(settlingRounds(formulaOf(text), { length: rational(2), scale })).toBe(rounds);
});

it('names a round from which truth repeats, however far the loop is written out', async () => {
  const lassos = words({ timed: true, looping: true, maxLength: 3 });
  const property = fc.asyncProperty(
    lassos,
    fc.oneof(mtlFormulas(false), tptlFormulas(false, 4)),
    async ({ events, loop }, text) => {
      const { start, period } = { start: 0, period: '', ...loop };
      const formula = formulaOf(text);
      const settled = settlingRounds(formula, { length: rational(2 * Number(period), 2), scale });
      const round = events.slice(start);
      const rounds = Array.from({ length: 2 * settled + 4 }, (_, k) =>
        round.map(({ labels, time }) => ({ labels, time: Number(time) + k * Number(period) })),
      );
      const written = [...events.slice(0, start), ...rounds.flat()];
      const model = await modelOf({
        kind: 'word',
        events: written,
        loop: { start: written.length - round.length, period },
      });
      const truth = finishSync(truthOnWord(model as Word, formula, createRun())).subarray(
        start + settled * round.length,
      );
      expect(truth.subarray(round.length)).toEqual(truth.subarray(0, -round.length));
    },
  );
  await fc.assert(property, seeded(200));
});
