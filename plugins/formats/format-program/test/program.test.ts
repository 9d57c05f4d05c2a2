import { kripkes, formulas, seeded } from '@tensekit/testing';
import { createToolkit } from '@tensekit/toolkit';
import fc from 'fast-check';
import twoPhaseCommit from '../../../../examples/typescript/two-phase-commit';
import { action, defineModel } from '../src';
import { equal, hashOf } from '../src/values';

const checker = createToolkit();
const check = (input, formula, options) => checker.check({ input, formula, ...options });
const countOf = async (input) => (await checker.checkAll({ input, properties: [], stats: true })).input.states;
const counter = (more) =>
  defineModel({
    initial: { n: 0, on: false },
    next: ({ n, on }) => [action('tick', { n: (n + 1) % 3, on }), action('flip', { on: !on, n })],
    ...more,
  });

test('two-phase commit has the 288 states of its specification, and is consistent', async () => {
  expect(await countOf(twoPhaseCommit)).toBe(288);
  expect((await check(twoPhaseCommit, 'G !(someCommitted & someAborted)')).verdict).toBe('holds');
  expect((await check(twoPhaseCommit, 'G (messages.commit -> known.size = 3 & rm[2] != working)')).verdict).toBe(
    'holds',
  );
});

test('a counterexample names its actions', async () => {
  const { witness, replayed } = await check(counter(), 'G !(n = 1 & on)', { semantics: 'finite' });
  expect(witness).toMatchObject({
    path: [
      { n: 0, on: false },
      { n: 1, on: false },
      { n: 1, on: true },
    ],
    inputs: ['tick', 'flip'],
  });
  expect(replayed).toBe(true);
});

test('actions can be atoms and fairness conditions', async () => {
  expect((await check(counter(), 'G (action = flip & on -> X !on)')).verdict).toBe('holds');
  expect((await check(counter(), 'G F n = 2')).verdict).toBe('fails');
  expect((await check(counter({ fairness: ['tick'] }), 'G F n = 2')).verdict).toBe('holds');
  expect((await check(counter(), 'G action != flop')).warnings).toEqual([
    expect.objectContaining({ hint: 'did you mean "flip"?' }),
  ]);
});

test('a program has the verdicts of the same structure in JSON', () => {
  const texts = formulas({ unary: ['X', 'F', 'G', 'A F', 'E G'], binary: ['U'] });
  return fc.assert(
    fc.asyncProperty(kripkes({ fair: true }), texts, async (json, formula) => {
      const has =
        (atom) =>
        ({ at }) =>
          json.states[at[0]].labels.includes(atom);
      const program = defineModel({
        initial: json.initial.map((name) => ({ at: [name] })),
        next: ({ at }) => json.states[at[0]].next.map((name) => ({ at: [name] })),
        labels: { p: has('p'), q: has('q') },
        fairness: json.fairness.map(
          (names) =>
            ({ at }) =>
              names.includes(at[0]),
        ),
      });
      expect((await check(program, formula)).verdict).toBe((await check(json, formula)).verdict);
    }),
    seeded(100),
  );
});

test('states are equal by structure, whatever the order of fields and members', () => {
  const same = [
    [
      { a: 1, b: [2.5] },
      { b: [2.5], a: 1 },
    ],
    [new Set([1, { a: 2 }]), new Set([{ a: 2 }, 1])],
    [
      new Map([
        [1, 2],
        [3, 4],
      ]),
      new Map([
        [3, 4],
        [1, 2],
      ]),
    ],
    [NaN, NaN],
  ];
  const different = [
    [
      [1, 2],
      [2, 1],
    ],
    [1, '1'],
    [0, false],
    [{ a: undefined }, { b: undefined }],
    [{}, []],
    [{}, new Set()],
    [new Set([1]), new Set([1, 2])],
    [{ a: 1 }, { a: 1, b: 1 }],
  ];
  expect(same.map(([a, b]) => equal(a, b) && hashOf(a) === hashOf(b))).not.toContain(false);
  expect(different.flatMap(([a, b]) => [equal(a, b), equal(b, a)])).not.toContain(true);
});

test('thousands of states are each counted once', async () => {
  expect(
    await countOf(
      defineModel({
        initial: [[0, 0]],
        next: ([a, b]) => [
          [(a + 1) % 70, b],
          [a, (b + 1) % 90],
        ],
      }),
    ),
  ).toBe(6300);
});

test.each([
  [
    'retries',
    {
      initial: { mode: 0, retries: 0 },
      next: ({ mode, retries }) => [
        { mode: (mode + 1) % 5, retries },
        { mode, retries: retries + 1 },
      ],
    },
  ],
  [
    'net.queue',
    {
      initial: { mode: 0, net: { queue: [] } },
      next: ({ mode, net }) => [{ mode: 1 - mode, net: { queue: [...net.queue, 0] } }],
    },
  ],
])('an unbounded model ends in unknown, naming %s', async (field, definition) => {
  expect(await check(defineModel(definition), 'G mode < 9', { maxStates: 2000 })).toMatchObject({
    verdict: 'unknown',
    message: expect.stringContaining(`: "${field}" keeps growing`),
  });
});

test.each([
  [{}, 'G onn', 'did you mean "on"?'],
  [{}, 'G n', '"n" is 0, not true or false'],
  [{ next: (state) => [((state.n += 1), { ...state })] }, 'G n >= 0', 'changed in place'],
  [{ next: ({ n }) => ({ n }) }, 'G n >= 0', 'must return a list'],
  [{ next: ({ n }) => (n ? [] : [{ n: 1 }]) }, 'G n >= 0', 'the state {n: 1} has no successor'],
  [{ next: () => [{ n: new Date(0) }] }, 'G n >= 0', 'an instance of Date'],
  [{ labels: { odd: (state) => state.absent.field } }, 'G odd', 'the label odd failed'],
  [{ initial: [] }, 'G true', 'at least one state'],
])('a fault is reported (%#)', async (more, formula, cause) => {
  expect(await check(counter(more), formula)).toMatchObject({
    verdict: 'error',
    message: expect.stringContaining(cause),
  });
});
