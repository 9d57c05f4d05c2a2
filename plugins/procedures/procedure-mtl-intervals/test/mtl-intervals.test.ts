import fc from 'fast-check';
import {
  agreeInDenseTime,
  DENSE_INPUTS,
  checker,
  log,
  mtlFormulas,
  shifted,
  signal,
  word,
} from '../../../../packages/algorithms/sweeps/test/support';

const always = fc
  .tuple(fc.constantFrom('G', 'G+', 'G[1,3)', 'G(0,2]'), mtlFormulas(true, 2))
  .map(([op, body]) => `${op} (${body})`);
const texts = fc.oneof(shifted(mtlFormulas(true)), always);

it.each(DENSE_INPUTS)('agrees with the definition on %s', (_, inputs, share) =>
  agreeInDenseTime(inputs, texts, 160 * share),
);

it('needs the left operand of an until on all of the open interval', () => {
  const verdictOf = (text: string) => checker.checkSync({ input: signal(text), formula: 'p U q' }).verdict;
  expect(verdictOf('p@[0,1) q@[1,2]')).toBe('holds');
  expect(verdictOf('p@[0,1] q@(1,2]')).toBe('fails');
  expect(verdictOf('p@[0,1] p,q@(1,2]')).toBe('holds');
});

it('lets a held value meet an until at the instant that it changes', async () => {
  const result = await checker.check({
    input: log('time,x\n0,0\n2,2\n5,2\n'),
    formula: 'x < 1 U[0,4] x >= 1',
    hold: true,
  });
  expect(result).toMatchObject({ verdict: 'holds', semantics: 'continuous' });
});

it('names the rows in whose time a property is broken, and the first such stretch', () => {
  const result = checker.checkSync({
    input: word('p@0 q@1 p@4 p@5 q@9 p@12 p@13'),
    formula: 'G (p -> F[0,2] q)',
    hold: true,
  });
  expect(result.violations?.samples?.map(({ row, openAtEnd }) => [row, openAtEnd])).toEqual([
    [3, undefined],
    [4, undefined],
    [6, true],
    [7, true],
  ]);
  expect(result.notes?.[0]).toBe('it is first broken during [4, 7)');
});

it('sees nothing between the events of a word, unless they are held', () => {
  const job = { input: word('p@0 p@1'), formula: 'G p', semantics: 'continuous' };
  expect(checker.checkSync(job)).toMatchObject({
    verdict: 'fails',
    notes: ['it is first broken during (0, 1)'],
    replayed: true,
  });
  expect(checker.checkSync({ ...job, hold: true }).verdict).toBe('holds');
});

it('needs no unrolling for a window far ahead in a loop', () => {
  const input = signal('p@[0,1) q@[1,2)', { start: 0, period: 2 });
  expect(checker.checkSync({ input, formula: 'G (p -> F=1000000000001 q)' }).verdict).toBe('holds');
});
