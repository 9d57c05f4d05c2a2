import fc from 'fast-check';
import {
  agreeInDenseTime,
  DENSE_INPUTS,
  chains,
  checker,
  shifted,
  signal,
  tptlFormulas,
  word,
} from '../../../../packages/algorithms/sweeps/test/support';

const texts = fc.oneof(
  shifted(tptlFormulas(true, 4)),
  shifted(chains),
  tptlFormulas(true, 3).map((body) => `G (${body})`),
);

it.each(DENSE_INPUTS)('agrees with the definition on %s', (_, inputs, share) =>
  agreeInDenseTime(inputs, texts, 120 * share),
);

it('binds a clock at an instant where nothing happens', () => {
  const formula = 'let x. F+ (x = 1 & let y. F+ (y = 1 & b))';
  expect(checker.checkSync({ input: word('a@0 a@1.1 b@2'), formula, semantics: 'continuous' }).verdict).toBe('holds');
});

it('finds room for each of several clocks inside one stretch', () => {
  const formula = 'F+ let x. F+ let y. F+ let z. F+ (q & x < 1 & y > 0 & z > 0 & O (p & x = 0))';
  expect(checker.checkSync({ input: signal('@[0,0] p@(0,1) @[1,1] q@(1,2)'), formula }).verdict).toBe('holds');
});

it('says exactly when a deadline is missed', () => {
  const input = word('p@0 a@2 b@6 @7');
  const { notes } = checker.checkSync({ input, formula: 'G (p -> let x. F (a & F (b & x < 5)))', hold: true });
  expect(notes).toEqual(['it is first broken during [0, 1]']);
});
