import { createRun } from '@tensekit/kernel';
import { pointwise } from '@tensekit/semantics-pointwise';
import { seeded, words } from '@tensekit/testing';
import fc from 'fast-check';
import {
  checker,
  claimsOf,
  formulaOf,
  modelOf,
  mtlFormulas,
  tptlFormulas,
  word,
} from '../../../../packages/algorithms/sweeps/test/support';

it.each([
  ['F=1 F=1 b', 'a@0 a@1.1 b@2', 'fails'],
  ['F+=0 b', 'a@0 b@0', 'holds'],
  ['F+ a', 'a@0 b@1', 'fails'],
  ['a U+ b', '@0 a@1 b@2', 'holds'],
  ['a U b', '@0 a@1 b@2', 'fails'],
  ['X[0,1) b', 'a@0 b@1', 'fails'],
  ['F (b & let x. O (a & x <= -2))', 'a@0 b@2', 'holds'],
])('%s on %s %s', (formula, text, verdict) => {
  expect(
    checker.checkSync({ input: word(text), formula, semantics: 'pointwise', procedure: 'definition' }).verdict,
  ).toBe(verdict);
});

it('confirms only an event that breaks the property within its bound', async () => {
  const model = await modelOf(word('p@0 p@1 q@2 p@5 p@9'));
  const question = {
    logic: 'mtl',
    semantics: 'pointwise',
    options: {},
    model,
    formula: formulaOf('G[0,6] (p -> F[0,1] q)'),
  };
  const breaches = [0, 1, 2, 3, 4, 5].map((event) => ({ kind: 'breach', event }));
  const confirmed = breaches.map((breach) => pointwise().semantics?.[0].confirm(question, breach, createRun()));
  expect(confirmed).toEqual([true, false, false, true, false, false]);
});

it('points at the missed deadline, and at what came too late', () => {
  const formula = 'G (p -> let x. F (a & F (b & x <= 5)))';
  const nodes = claimsOf(checker.checkSync({ input: word('@0 p@30 a@33 b@37'), formula, explain: true }).explanation);
  expect(nodes.map(({ note }) => note)).toContainEqual(
    expect.stringMatching(/^the deadline passed at 35, and row \d is too late$/),
  );
  expect(nodes.at(-1)).toMatchObject({
    formula: 'x <= 5',
    holds: false,
    note: 'x is 7',
    at: { row: 4, bindings: { x: '30' } },
  });
});

it('replays a breach in a long log from the rows near it', () => {
  const events = Array.from({ length: 50_000 }, (_, time) => ({ time, labels: time === 25_000 ? ['p'] : ['a'] }));
  const result = checker.checkSync({
    input: { kind: 'word', events },
    formula: 'G (p -> let x. F (a & F (p & x <= 50)))',
  });
  expect(result).toMatchObject({ verdict: 'fails', replayed: true });
});

it('explains with leaves that the word bears out', () => {
  const inputs = fc.boolean().chain((looping) => words({ timed: true, looping, maxLength: 4 }));
  const property = fc.property(inputs, fc.oneof(mtlFormulas(false), tptlFormulas(false, 4)), (input, formula) => {
    const { explanation, verdict } = checker.checkSync({ input, formula, semantics: 'pointwise', explain: true });
    expect(explanation?.holds).toBe(verdict === 'holds');
    for (const { formula: text, holds, at } of claimsOf(explanation)) {
      if (/^[pq]$/.test(text)) expect(input.events[Number(at.row) - 1].labels.includes(text)).toBe(holds);
      const [, clock, limit] = /^(.) <= (\S+)$/.exec(text) ?? [];
      if (clock) expect(Number(at.time) - Number(at.bindings?.[clock]) <= Number(limit)).toBe(holds);
    }
  });
  fc.assert(property, seeded(150));
});
