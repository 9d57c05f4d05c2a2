import { seeded } from '@tensekit/testing';
import { createToolkit } from '@tensekit/toolkit';
import fc from 'fast-check';
import { action, defineModel } from '../src';

const checker = createToolkit();
const check = (definition, formula, options?) => checker.check({ input: defineModel(definition), formula, ...options });
const verdictOf = async (definition, formula) => (await check(definition, formula)).verdict;
const warningsOf = async (definition, formula) =>
  ((await check(definition, formula)).warnings ?? []).map(({ message, hint }) => `${message}; ${hint}`);
const countOf = async (definition) =>
  (await checker.checkAll({ input: defineModel(definition), properties: [], stats: true })).input.states;
/** A model that goes through these states, and stays in the last. */
const through = (...states) => ({
  initial: { at: 0, ...states[0] },
  next: ({ at }) => [{ at: Math.min(at + 1, states.length - 1), ...states[Math.min(at + 1, states.length - 1)] }],
});

describe('order', () => {
  const containers = {
    set: { empty: new Set(), add: (old, name) => new Set([...old, name]), names: (set) => [...set] },
    map: { empty: new Map(), add: (old, name) => new Map([...old, [name, 1]]), names: (map) => [...map.keys()] },
    object: { empty: {}, add: (old, name) => ({ ...old, [name]: 1 }), names: Object.keys },
  };
  /** Three guests arrive in any order. */
  const arrivals = ({ empty, add, names }, more = (_state) => []) => ({
    initial: { guests: empty, seen: new Set(), second: 'nobody' },
    next: (state) => [
      ...['ann', 'bo', 'cy']
        .filter((name) => !names(state.guests).includes(name))
        .map((name) => ({ ...state, guests: add(state.guests, name), seen: new Set([...state.seen, name]) })),
      ...more(state),
    ],
    deadlock: 'loop',
  });

  describe.each(Object.entries(containers))('in a %s', (_name, container) => {
    const secondOf = ({ guests }) => (container.names(guests).length === 3 ? container.names(guests).join() : '');

    test('is dropped where nothing acts on it', async () => expect(await countOf(arrivals(container))).toBe(8));

    test('is kept where next reads it, even long after, and only in that field', async () => {
      const model = arrivals(container, (state) => (secondOf(state) ? [{ ...state, second: secondOf(state) }] : []));
      expect(await verdictOf(model, 'G second != "cy,bo,ann"')).toBe('fails');
      expect(await countOf(model)).toBe(1 + 3 + 6 + 6 + 6);
    });

    test('is kept where a label or a fairness condition reads it', async () => {
      const isReversed = (state) => secondOf(state) === 'cy,bo,ann';
      expect(await verdictOf({ ...arrivals(container), labels: { isReversed } }, 'G !isReversed')).toBe('fails');
      expect(await verdictOf({ ...arrivals(container), fairness: [isReversed] }, 'G seen.size < 3')).toBe('fails');
    });
  });

  test("of a state's own fields, and the sign of a zero, count if they are read", async () => {
    const keys = {
      initial: [
        { a: 0, b: 0 },
        { b: 0, a: 0 },
      ],
      next: (state) => [{ ...state, [Object.keys(state)[0]]: 1 }],
    };
    const zero = { initial: [{ n: 0 }, { n: -0 }], next: ({ n }) => [{ n: n === 0 ? 1 / n : n }] };
    expect([await verdictOf(keys, 'G b = 0'), await verdictOf(zero, 'G n >= 0')]).toEqual(['fails', 'fails']);
    expect(await countOf({ initial: { n: 0 }, next: ({ n }) => [{ n: -n }] })).toBe(1);
  });

  test('gives the verdicts of the model that keeps all of it', () => {
    const edits = [
      (items) => items.slice(1),
      (items) => [...items, 0],
      (items) => [...items, 1],
      (items) => [...items, 2],
      (items) => items.toReversed(),
      (items) => items.filter((item) => item !== 1),
      (_items, others) => others,
      (items, others) => (others.length === 3 && others[1] === 2 ? [] : items),
    ];
    const rules = fc.array(fc.tuple(fc.constantFrom('a', 'b'), fc.nat(edits.length - 1)), {
      minLength: 2,
      maxLength: 5,
    });
    return fc.assert(
      fc.asyncProperty(rules, async (chosen) => {
        const model = {
          initial: { a: new Set([2]), b: new Set([0, 1]) },
          next: (state) =>
            chosen.map(([field, edit]) => ({
              ...state,
              [field]: new Set(edits[edit]([...state[field]], [...state[field === 'a' ? 'b' : 'a']])),
            })),
        };
        for (const formula of ['AG EF a.2', 'EF (b.2 & EX !b.2 & EX b.size = 1)', 'AG (a.0 -> EX a.0) | EF b.size = 0'])
          expect(await verdictOf(model, formula)).toBe(await verdictOf({ ...model, order: 'kept' }, formula));
      }),
      seeded(20),
    );
  });

  test('that shows late gives no verdict, until it is declared', async () => {
    const late = {
      initial: { n: 0, q: new Set(), head: '', padding: Array(2000).fill(0) },
      next(state) {
        if (state.n < 300) return [{ ...state, n: state.n + 1 }];
        if (state.q.size) return [{ ...state, head: [...state.q][0] }];
        return ['xy', 'yx'].map((names) => ({ ...state, q: new Set(names) }));
      },
    };
    expect(await check(late, 'G head != y')).toMatchObject({
      verdict: 'unknown',
      message: expect.stringContaining("order: 'kept'"),
    });
    expect(await verdictOf({ ...late, order: 'kept' }, 'G head != y')).toBe('fails');
  });

  test('of too many members to try is a warning, unless it is declared', async () => {
    const model = {
      initial: { got: new Set() },
      next: ({ got }) => [1, 2, 3, 4, 5, 6, 7, 8].filter((n) => !got.has(n)).map((n) => ({ got: new Set(got).add(n) })),
      deadlock: 'loop',
    };
    expect(await warningsOf(model, 'F got.size = 8')).toEqual([expect.stringContaining('order in "got"')]);
    expect(await warningsOf({ ...model, order: 'ignored' }, 'F got.size = 8')).toEqual([]);
  });
});

test.each([
  [[{ n: 1 }, { n: Infinity }], 'F (n > 1e9 & n = Infinity) & G (n < Infinity <-> n = 1) & G n > "-Infinity"'],
  [[{ n: -Infinity, m: 3 }], 'n < m & n < -7 & m > n & !(n >= 0)'],
  [[{ n: NaN }], 'n != 1 & n = NaN & !(n < 1) & !(n >= 1) & !(n < Infinity)'],
  [[{ n: 2n ** 64n }], 'n > 18446744073709551615 & n != 18446744073709551617'],
  [
    [{ who: undefined }, { who: 'bo' }],
    'who = undefined & who != bo & !defined(who) & X (who != undefined & defined(who))',
  ],
  [[{ a: undefined, b: undefined, c: 1 }], 'a = b & a != c & !(a < c) & !(c > a)'],
  [[{ jobs: [] }, { jobs: ['mail'] }], '!jobs.mail & X (jobs.mail & jobs[0] = mail & jobs.length = 1 & jobs.size = 1)'],
  [[{ a: { x: 1, y: 2 }, b: { y: 2, x: 1 }, word: 'abc' }], 'a = b & word.length = 3'],
])('values compare as in JavaScript (%#)', async (states, formula) => {
  const { verdict, warnings } = await check(through(...states), formula);
  expect([verdict, warnings]).toEqual(['holds', undefined]);
});

test.each([
  [[{ mode: 'on' }, { mode: 'paused' }], 'G mode != pasued', 'mode is never "pasued"; there is only "on", "paused"'],
  [[{ mode: 'on' }], 'G {mode != 300}', 'mode is never "300"; there is only "on"'],
  [[...'abcdefg', 'paused'].map((mode) => ({ mode })), 'G mode != pasued', 'did you mean "paused"?'],
  [[{ owner: undefined }], 'G owner != null', 'owner is never "null"'],
  [[{ sent: new Set() }, { sent: new Set(['ack']) }], 'G !sent.ak', 'sent never has "ak"; there is only "ack"'],
  [[{ user: null }, { user: { name: 'bo' } }], 'G user.nmae != bo', 'user never has "nmae"'],
  [
    [
      { door: 'shut', open: 0 },
      { door: 'open', open: 1 },
    ],
    'G door != open',
    'write "open" with the quotes',
  ],
])('an atom that cannot mean what it seems to is a warning (%#)', async (states, formula, text) => {
  expect(await warningsOf(through(...states), formula)).toEqual([expect.stringContaining(text)]);
});

test('a number that is never reached, or a value that is, is no warning', async () => {
  expect(await warningsOf(through({ n: 0, on: false, mode: 'a' }), 'G (n != 5 & on != true & mode = a)')).toEqual([]);
});

test('a violation that only fairness hides is a warning', async () => {
  const model = {
    initial: { pc: 'work' },
    next: ({ pc }) => (pc === 'work' ? [action('tick', { pc }), action('slip', { pc: 'stuck' })] : [{ pc }]),
    fairness: ['tick'],
  };
  for (const formula of [
    'G pc != stuck',
    'AG pc != stuck & AG EF pc = work',
    'G X pc = work',
    'G pc = work & G F pc = work',
  ])
    expect(await warningsOf(model, formula)).toEqual([expect.stringContaining('no fair path goes on')]);
  expect(await warningsOf(model, 'G F pc = work')).toEqual([]);
});

describe('what cannot be checked faithfully is refused', () => {
  enum Light {
    Red,
    Green,
  }
  const toggle = { initial: { n: 0 }, next: ({ n }) => [{ n: 1 - n }] };
  const { random } = Math;
  const TOKENS = [{ id: 1 }, { id: 1 }];
  let calls = 0;

  test.each([
    [through({ light: Light.Red }, { light: Light.Green }), 'G light != Green', 'numeric enum'],
    [through({ ids: [7] }), 'G !ids.7', 'list of numbers'],
    [toggle, 'G n + 1 < 5', 'label'],
    [{ ...toggle, labels: { p: async () => Promise.reject(new Error('late')) } }, 'G p', 'must not be async'],
    [{ ...toggle, labels: { p: ({ n }) => n } }, 'G !p', 'returned 0, not true or false'],
    [{ ...toggle, fairness: [() => undefined] }, 'F n = 7', 'returned undefined'],
    [{ ...toggle, labels: { p: () => Math.random() < 2 } }, 'G p', 'the label p is not pure: it calls Math.random()'],
    [{ ...toggle, initial: { n: 0 }, labels: { p: (state) => ++state.n > 0 } }, 'G p', 'changed in place'],
    [{ ...toggle, next: async (state) => [state] }, 'G n = 0', 'not be async'],
    [{ ...toggle, next: () => [{ n: Math.random() < 1e-9 ? 1 : 0 }] }, 'G n = 0', 'calls Math.random()'],
    [{ ...toggle, next: () => [{ n: Date.now() < 0 ? 1 : 0 }] }, 'G n = 0', 'calls Date.now()'],
    [{ ...toggle, next: () => [{ n: new Date().getFullYear() < 0 ? 1 : 0 }] }, 'G n = 0', 'calls new Date()'],
    [{ ...toggle, next: () => [{ n: random() }] }, 'G n < 1', 'not pure'],
    [{ ...toggle, next: () => [{ n: ++calls % 9 ? 0 : 1 }] }, 'G n = 0', 'two calls gave different steps'],
    [{ ...toggle, next: (state) => [state.n > 0 && state] }, 'G n = 0', 'is false'],
    [{ ...toggle, next: ({ n }) => [{ n: 1 - n, [Symbol('secret')]: n }] }, 'G n < 2', 'Symbol(secret)'],
    [
      { initial: TOKENS.map((held) => ({ held, n: 0 })), next: ({ held }) => [{ held, n: TOKENS.indexOf(held) }] },
      'G n = 0',
      'compare objects by their ids',
    ],
  ])('%#', async (definition, formula, text) => {
    expect(await check(definition, formula, { maxStates: 500 })).toMatchObject({
      verdict: 'error',
      message: expect.stringContaining(text),
    });
    expect(Math.random).toBe(random);
  });

  test('and a throw has its place', async () => {
    const { diagnostics } = await check({ ...toggle, next: (state) => [state.absent.field] }, 'G n = 0');
    expect(diagnostics[0].location).toMatchObject({ file: __filename, line: expect.any(Number) });
  });
});

test('a view that leaves out what next reads is a warning', async () => {
  const model = {
    initial: { shown: 0, n: 0 },
    next: ({ n }) => [{ shown: n > 1 ? 1 : 0, n: n + 1 }],
    view: ({ shown }) => ({ shown }),
  };
  expect(await warningsOf(model, 'G shown = 0')).toEqual([expect.stringContaining('equal in the view')]);
});
