import { sourceOf } from '@tensekit/kernel';
import { checker, counter } from '../../../../packages/algorithms/safety/test/checker';

const check = (input, formula: string, options = {}) => checker.check({ input, formula, procedure: 'ic3', ...options });

it('proves two scramblers equal, which needs their signals merged', async () => {
  const bits = Array.from({ length: 24 }, (_, i) => i);
  const copy = (x: string) =>
    bits.map(
      (i) =>
        `VAR ${x}${i} : boolean; ASSIGN init(${x}${i}) := FALSE; next(${x}${i}) := ` +
        `${x}${(i + 1) % 24} xor (${x}${(i + 7) % 24} & ${x}${(i + 12) % 24}) xor ${i % 5 ? `${x}${(i + 17) % 24}` : 'go'};`,
    );
  const parity = (x: string) => bits.map((i) => x + i).join(' xor ');
  const text = [
    'MODULE main IVAR go : boolean;',
    ...copy('a'),
    ...copy('b'),
    `DEFINE same := (${parity('a')}) = (${parity('b')});`,
  ];
  const result = await check(sourceOf('a.smv', text.join('\n')), 'G same', { semantics: 'reachable' });
  expect(result).toMatchObject({ verdict: 'holds', certified: true });
});

it('finds a deep counterexample, and says where the failure is certain', async () => {
  const { witness, replayed, notes } = await check(counter(50), 'AG n != 40');
  expect([witness.path.length, witness.loop, replayed]).toEqual([50, 0, true]);
  expect(notes).toEqual([expect.stringContaining('certain at step 40')]);
});

it('counts only bad states with a fair future, and then certifies nothing', async () => {
  const text = 'MODULE main VAR n : 0..2; ASSIGN init(n) := 0; next(n) := n = 0 ? {0, 1} : 2; JUSTICE n = 0';
  expect(await check(sourceOf('a.smv', text), 'G n != 1')).toMatchObject({ verdict: 'holds', certified: false });
  expect((await check(sourceOf('a.smv', text), 'G n != 1', { semantics: 'reachable' })).verdict).toBe('fails');
});

it('warns where no path is fair', async () => {
  const { verdict, warnings } = await check(counter(4, 'JUSTICE FALSE'), 'G n = 0');
  expect([verdict, warnings.map(({ code }) => code)]).toEqual(['holds', ['no-fair-path']]);
});

it('reports a bad assignment outside the cone of a property that holds', async () => {
  const input = counter(9, 'VAR m : 0..3; ASSIGN init(m) := 0; next(m) := m + 1;');
  expect(await check(input, 'G n < 9').catch((error) => error)).toMatchObject({
    message: expect.stringMatching(/\b4\b/),
  });
});
