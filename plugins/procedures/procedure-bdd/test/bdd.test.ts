import { sourceOf } from '@tensekit/kernel';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { explicit, symbolic } from './checker';
import { ruleModels } from './models';

const check = (text: string, options = {}, checker = symbolic) =>
  checker.checkAll({ input: sourceOf('m.smv', `MODULE main ${text}`), ...options });
const each = (count: number, line: (i: number) => string, between = ' ') =>
  Array.from({ length: count }, (_, i) => line(i)).join(between);

/** Stations that work in turn: each may ask at any time, and is served when the token comes by. */
const stations = (count: number) => `
  IVAR act : 0..${2 * count - 1};
  VAR token : 0..${count - 1}; ${each(count, (i) => `asks${i} : boolean;`)}
  ASSIGN init(token) := 0; next(token) := act < ${count} ? token : (token + 1) mod ${count};
  ${each(count, (i) => `init(asks${i}) := FALSE; next(asks${i}) := case act = ${i} : TRUE; act = ${count + i} : FALSE; TRUE : asks${i}; esac;`)}
  TRANS ${each(count, (i) => `(act = ${i} -> !asks${i}) & (act = ${count + i} -> token = ${i})`, ' & ')}`;

it('counts past the exact doubles', async () => {
  const { input } = await check(stations(50), { stats: true });
  expect(input.states).toBe(String(50n * 2n ** 50n));
});

it('counts the states and steps that the explicit search does', async () => {
  const agrees = fc.asyncProperty(ruleModels, async (text) => {
    const job = { input: sourceOf('m.smv', text), stats: true };
    expect((await symbolic.checkAll(job)).input).toEqual((await explicit.checkAll(job)).input);
  });
  await fc.assert(agrees, seeded(15));
});

it('decides liveness on a model too large to list, and its lasso is replayed', async () => {
  const { results } = await check(`${stations(24)} LTLSPEC G (asks3 -> F !asks3) SPEC AG AF asks3 SPEC AG EF asks3`);
  expect(results).toMatchObject([{ verdict: 'holds' }, { verdict: 'fails', replayed: true }, { verdict: 'holds' }]);
  expect(results[1].witness?.loop).toBeDefined();
});

it('gives a shortest track though it chains the rules', async () => {
  const { results } = await check(`${stations(12)} INVARSPEC !(token = 5 & asks2 & asks9)`);
  expect(results[0].witness?.path).toHaveLength(8);
});

it('proves and certifies an invariant of wide words', async () => {
  const { results } = await check(
    `IVAR given : unsigned word[32]; VAR a : unsigned word[32]; b : unsigned word[32]; sum : unsigned word[32];
     ASSIGN init(a) := 0ud32_0; init(b) := 0ud32_0; init(sum) := 0ud32_0;
       next(a) := given; next(b) := a; next(sum) := given + a;
     INVARSPEC sum = a + b`,
  );
  expect(results).toMatchObject([{ verdict: 'holds', certified: true }]);
});

it('does without the reachable states where they lie too deep', async () => {
  const { results } = await check(`VAR n : unsigned word[40]; odd : boolean;
    ASSIGN init(n) := 0ud40_0; next(n) := n + 0ud40_1; init(odd) := FALSE; next(odd) := !odd;
    INVARSPEC odd = bool(n[0:0])`);
  expect(results).toMatchObject([{ verdict: 'holds', certified: true }]);
});

it('does not certify an invariant that holds only by fairness', async () => {
  const { results } = await check(`VAR lost : boolean; ASSIGN init(lost) := FALSE; next(lost) := {lost, TRUE};
    JUSTICE !lost LTLSPEC G !lost`);
  expect(results).toMatchObject([{ verdict: 'holds', certified: false }]);
});

it('ends a deep search at the limit on states', async () => {
  const counter = 'VAR n : 0..999999; ASSIGN init(n) := 0; next(n) := (n + 1) mod 1000000; INVARSPEC n < 999999';
  const { results } = await check(counter, { maxStates: 100 });
  expect(results).toMatchObject([
    { verdict: 'unknown', message: expect.stringMatching(/--max-states.*within 101 steps/) },
  ]);
});

it('reports an error outside the cone of the property, and none that cannot be reached', async () => {
  const model = (last: number) => `VAR a : boolean; n : 0..5; stops : boolean; ASSIGN next(a) := a;
    init(n) := 0; init(stops) := FALSE; next(stops) := n >= ${last - 1}; next(n) := stops ? n : n + 1; SPEC AG (a -> AX a)`;
  expect((await check(model(5))).results).toMatchObject([{ verdict: 'holds' }]);
  const [{ verdict, message }] = (await check(model(6))).results;
  expect([verdict, message]).toEqual([
    'error',
    (await check(model(6), { stats: true }, explicit).catch((error) => error)).message,
  ]);
});

it.each([
  ['MIN [n = 0, n = 4]', 2],
  ['MAX [n = 0, n = 4]', 3],
  ['MIN [n = 4, n = 4]', 0],
  ['MAX [n = 4, n = 4]', 0],
  ['MAX [n = 0, AX n = 4]', 2],
  ['MIN [n = 4, n = 0]', 'infinity'],
  ['MAX [n = 0, n = 3]', 'infinity'],
  ['MIN [n = 0, n = 5]', 'infinity'],
  ['MAX [n = 0, n = 5]', 'undefined'],
  ['MAX [n = 6, n = 4]', 'undefined'],
])('computes %s as %s', async (delay, value) => {
  // 5 is unfair and 6 cannot be reached, so neither counts.
  const { results } = await check(`VAR n : 0..6; ASSIGN init(n) := 0;
    next(n) := case n = 0 : {1, 3, 5}; n = 1 : 2; n = 5 : 5; TRUE : 4; esac; JUSTICE n != 5 COMPUTE ${delay}`);
  expect(results).toMatchObject([{ verdict: 'computed', value }]);
});

describe('satisfying', () => {
  const model = `IVAR go : boolean; VAR n : 0..6; idle : boolean; ASSIGN init(n) := 0; next(idle) := idle; init(idle) := FALSE;
    next(n) := case n = 0 & go : 3; n = 0 : 1; n = 1 : 2; n = 3 : 4; TRUE : n; esac;`;

  it.each([
    ['SPEC EF n = 2', [0, 1, 2]],
    ['SPEC AX n > 2', [3, 4]],
    ['SPEC n = 6', []],
    ['LTLSPEC F G n = 2', [1, 2]],
    ['LTLSPEC go | X n != 3', [0, 1, 2, 3, 4]],
    ['INVARSPEC n < 4', [0, 1, 2, 3]],
    ['INVARSPEC go -> n = 3', [3]],
  ])('lists the reachable states of %s', async (spec, values) => {
    const { results } = await check(`${model} ${spec}`, { satisfying: true });
    const states = values.map((n) => ({ n, idle: false }));
    expect(results[0].satisfying).toEqual({ count: values.length, reachable: 5, states });
  });

  it('counts all of them, and lists the first', async () => {
    const text = `VAR ${each(60, (i) => `b${i} : boolean;`)} SPEC b0`;
    const [{ satisfying }] = (await check(text, { satisfying: true, maxSatisfying: 2 })).results;
    expect(satisfying).toMatchObject({ count: String(2n ** 59n), states: [{ b59: false }, { b59: true }] });
  });
});
