import { action, defineModel } from '@tensekit/format-program';
import { sourceOf } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';
import fc from 'fast-check';

const checker = createToolkit();

const edges = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.nat(2)), { minLength: 1, maxLength: 3 });
const machines = fc.record({ table: fc.tuple(edges, edges, edges), fairness: fc.subarray(['a', 'b']) });
const modelOf = ({ table, fairness }) =>
  defineModel({
    initial: { n: 0 },
    next: ({ n }) => table[n].map(([name, next]) => action(name, { n: next })),
    fairness: fairness.filter((name) => table[0].some(([own]) => own === name)),
  });

const last = (atom) => `<A>(length(1) & ${atom})`;
const EVERY = ['state-based', 'computation-tree', 'trace-based', 'finite'];
const PAIRS: [hs: string, ltl: string, semantics: string[]][] = [
  ['[G] !(action = a & n = 1)', 'G !(action = a & n = 1)', EVERY],
  ['[G] !(length(2) & <B> action = a & <E> action = b)', 'G !(action = a & X action = b)', EVERY],
  [`${last('action = b')} -> <B><G> action = a`, 'G (action = b -> Y O action = a)', EVERY.slice(0, 3)],
  [`${last('action = a')} -> <L> action = b`, 'G (action = a -> X F action = b)', ['trace-based']],
];

test('HS reads actions as LTL does, and each counterexample is replayed', async () => {
  const seen = new Set();
  const agrees = fc.asyncProperty(machines, async (machine) => {
    const input = await checker.load(modelOf(machine));
    for (const [formula, ltl, readings] of PAIRS) {
      const { verdict } = await checker.check({ input, formula: ltl });
      seen.add(verdict);
      for (const semantics of readings) {
        const result = await checker.check({ input, formula, semantics });
        expect([result.verdict, result.replayed]).toEqual([verdict, verdict === 'fails' || undefined]);
      }
    }
  });
  await fc.assert(agrees, { seed: 12, numRuns: 25 });
  expect([...seen].sort()).toEqual(['fails', 'holds']);
});

const door = modelOf({
  table: [
    [
      ['a', 0],
      ['b', 1],
    ],
    [['c', 1]],
  ],
  fairness: [],
});

test('a future begins with the step of its point, and the result says so', async () => {
  const after = (name) => checker.check({ input: door, formula: `${last(`action = ${name}`)} -> <L> n = 0` });
  expect(await after('a')).toMatchObject({ verdict: 'holds', notes: [expect.stringContaining('reads steps')] });
  expect(await after('b')).toMatchObject({ verdict: 'fails', witness: { path: [{ n: 0 }], inputs: ['b'] } });
});

test.each(['hs-automata', 'hs-descriptors', 'hs-universal'])('%s reads actions', async (procedure) => {
  const result = await checker.check({ input: door, formula: '[B] action = a', strict: true, procedure });
  expect(result).toMatchObject({ verdict: 'fails', replayed: true });
});

test('inputs and next values of SMV are steps too, and explained', async () => {
  const text = 'MODULE main IVAR go : boolean; VAR n : 0..3; ASSIGN init(n) := 0; next(n) := go ? min(n + 1, 3) : n;';
  const check = (formula) => checker.check({ input: sourceOf('m.smv', text), formula, explain: true });
  expect((await check('[G] {next(n) > n -> go}')).verdict).toBe('holds');
  const { witness, explanation } = await check('[G] {go -> n < 1}');
  expect(witness).toEqual({ path: [{ n: 0 }, { n: 1 }], inputs: [{ go: true }, { go: true }] });
  expect(explanation?.because[0].note).toMatch(/go is TRUE.*n is 1|n is 1.*go is TRUE/);
});

test('--track is refused, as it names no steps', async () => {
  const result = await checker.check({ input: door, formula: '[G] action = a', track: ['0'] });
  expect(result.diagnostics?.[0].code).toBe('bad-track');
});
