import { sourceOf } from '@tensekit/kernel';
import { mergeShares, shareOfCases } from '@tensekit/models';
import { checker } from './checker';

const check = (input, formula: string, options = {}) => checker.check({ input, formula, ...options });
const rowsBreaking = async (input, body: string, options = {}) => {
  const result = await check(input, `G (${body})`, options);
  expect(result.verdict === 'holds' || result.replayed).toBe(true);
  return result.violations?.rows;
};
const codesOf = async (input, formula: string) => {
  const { warnings = [], diagnostics = [] } = await check(input, formula);
  return [...diagnostics, ...warnings].map(({ code }) => code);
};
const column = (...values) => values.map((v) => ({ v }));

describe('comparisons have types', () => {
  test.each([
    ['v > 1s', ['850ms', '1m30s', '2 min', '1000001µs', 'PT0.5S', '00:00:02', '0'], [1, 5, 7]],
    ['v > 90', ['1m30s', '1m31s'], [1]],
    ['v = 1d', ['1d', '24h'], [2]],
    ['v >= "2025-03-01 10:30"', ['2025-03-01T10:00:00Z', '2025-03-01T09:00:00-02:00', '2 March 2025 00:00'], [1]],
    ['v < "2025-03"', ['2025-02-28T23:59:59.999999999Z', '2025-03-01'], [2]],
    ['v < "b"', ['a', 'c'], [2]],
    ['v + 0.2 = 0.3', ['0.1', '0.10000000000000001'], [2]],
    ['v - 1 = 9007199254740992', ['9007199254740993', '9007199254740992'], [2]],
    ['v * v * v / v / v = v', ['123456789.123', '0'], [2]],
    ['v * 1ms > 200ms', [900, 100], [2]],
    ['v !~ /a/', ['a', 'b', ''], [1, 3]],
  ])('%s', async (body, values, rows) => {
    expect(await rowsBreaking(column(...values), body)).toEqual(rows);
  });

  test('the time column compares as instants, for = too', async () => {
    const log = [
      { time: '2025-03-01T10:00:00+01:00', due: '2025-03-01T10:30:00+02:00' },
      { time: '2025-03-01T09:00:00Z', due: '2025-03-01 09:00' },
    ];
    expect(await rowsBreaking(log, 'time <= due')).toEqual([1]);
    expect(await rowsBreaking(log, 'time = due')).toEqual([1]);
    expect(await rowsBreaking(log, 'time < "2025-03-01T11:00:00+02:00"')).toEqual([1, 2]);
    expect(await rowsBreaking(log, 'let x. G time = x.time')).toEqual([]);
    expect(await rowsBreaking(log, 'time - due <= 29m')).toEqual([1]);
  });

  test.each(['v > 200ms', 'v / 2 + 1s > 3', 'avg[0,inf)(v) <= 1s', 'let x. F v - x.v < 1s', 'let x. x.v > 1s'])(
    'a unit against plain numbers is an error: %s',
    async (formula) => expect(await codesOf(column(900), formula)).toEqual(['unit']),
  );

  test.each([
    ['level = error', [{ level: 'info' }, { level: 'error', error: 'timeout' }], ['column-or-value']],
    ['level in {error, info}', [{ level: 'info' }, { level: 'error', error: 'timeout' }], ['column-or-value']],
    ['level = "error"', [{ level: 'error', error: 'timeout' }], []],
    ['level = error', [{ level: 'info', error: 'timeout' }], []],
    ['v > 1s', column('2s', 'slow'), ['other-type']],
    ['v > 1s', column('2s', 900), ['unit']],
    ['v > "2025-02-30"', column('2025-03-01'), ['other-type']],
    ['v + 1 > 2', column(1, 'many'), ['not-a-number']],
    ['v + w > 2', column(1), ['unknown-column']],
    ['count[0,5](v > 0) > 1', column(1), ['no-times']],
  ])('%s on %j says %j', async (formula, log, codes) => expect(await codesOf(log, formula)).toEqual(codes));
});

const TICKS = [0, 1, 1, 3, 7].map((time, index) => ({ time, event: index % 2 ? 'q' : 'p', v: index }));
const LASSO = { kind: 'word', events: [{ labels: ['p'], time: 0, fields: { v: '3' } }], loop: { start: 0, period: 1 } };
const KRIPKE = { kind: 'kripke', initial: ['s'], states: { s: { labels: ['p'], next: ['s'] } } };

test.each([
  [KRIPKE, 'G v + 1 > 2', {}, 'only be checked on logs'],
  [KRIPKE, 'G {v contains "a"}', {}, 'only on logs'],
  [LASSO, 'G count[0,1](p) > 0', {}, 'a word that ends'],
  [LASSO, 'G p', { openEnd: true }, '--open-end has no meaning'],
  [TICKS, 'G count[0,1](p) > 0', { hold: true }, 'ranges over rows'],
  [TICKS, 'G count[0,1](p) > 0', { logic: 'ltl' }, 'has no window'],
  [TICKS, 'forall x. forall y. x.v - y.v < 9', {}, 'fields can only be compared'],
])('what cannot take a term refuses it (%#)', async (input, formula, options, message) => {
  expect(await check(input, formula, options)).toMatchObject({
    verdict: 'error',
    message: expect.stringContaining(message),
  });
});

test('a test of the time column bounds a search as a clock does', async () => {
  const log = Array.from({ length: 12_000 }, (_, time) => ({ time }));
  const { verdict, warnings } = await check(log, 'G let x. !F+ (time = x.time | time - x.time < 0.5)');
  expect([verdict, warnings]).toEqual(['holds', undefined]);
});

test('a regular expression ends with the run', async () => {
  const result = await check(column(`${'a'.repeat(80)}!`), 'G v =~ /^(a+)+\\1$/', { timeout: '1ms' });
  expect(result).toMatchObject({ verdict: 'unknown', message: expect.stringContaining('--timeout') });
});

test('an explanation gives the values, and the rows of a window', async () => {
  const { explanation } = await check(TICKS, 'G sum[0,2](v where q) - v < 1', { explain: true });
  expect(explanation?.because[0].note).toBe(
    'sum[0,2](v where q) is 4 (rows 2, 4), v is 3, sum[0,2](v where q) - v is 1',
  );
});

test.each([
  ['G (p -> F[0,1] q)', {}, 'fails', [3], 1],
  ['G (p -> F[0,2] q)', {}, 'holds', [], 1],
  ['G (p -> let x. F[0,1] v > x.v + 0)', {}, 'fails', [3], 1],
  ['G (p -> F(0,1] q)', { semantics: 'continuous' }, 'fails', [2, 3], 1],
  ['G v < 9', {}, 'holds', [], 0],
  ['F v > 9', {}, 'holds', undefined, 1],
  ['G (p -> F q) & G v != 3', {}, 'fails', undefined, 0],
])('with an open end, %s %j', async (formula, options, verdict, rows, open) => {
  const result = await check(TICKS, formula, { openEnd: true, ...options });
  expect([result.verdict, result.violations?.rows, result.openAtEnd]).toEqual([verdict, rows, open]);
});

test.each([
  [TICKS, 'G v <= 6', {}, 2],
  [TICKS, 'G (q -> F[0,3] v >= 3.5)', {}, -0.5],
  [TICKS, 'G (v = 9 | p)', {}, -8],
  [TICKS, 'G[0,1] F[2,2] v > 1', {}, '-inf'],
  [TICKS, 'F p', {}, 'inf'],
  [TICKS, 'G[0,1] F[2,2] v > 0.5', { hold: true }, 1.5],
  [TICKS, 'G[4,5] !(v >= 2)', { hold: true }, -1],
  [TICKS, 'G[4,5] !(v >= 2)', { semantics: 'continuous' }, 'inf'],
  [TICKS, 'let x. G (x <= 3 -> v < 5)', {}, 2],
  [LASSO, 'G F (v > 1 <-> p)', {}, 2],
])('robustness (%#) of %s', async (input, formula, options, robustness) => {
  expect((await check(input, formula, { robustness: true, ...options })).robustness).toBe(robustness);
});

test('a property that gets no robustness says so', async () => {
  const { robustness, warnings } = await check(TICKS, 'G let x. G v >= x.v', { robustness: true });
  expect([robustness, warnings?.map(({ code }) => code)]).toEqual([undefined, ['no-robustness']]);
});

test('the shares of a log give the answer of the whole', async () => {
  const text = 'case,time,event,v\na,0,p,5\na,9,p,1\nb,0,p,7\nc,0,p,2\nc,1,q,3\n';
  const log = await checker.load(sourceOf('log.csv', text));
  const ask = (input) => check(input, 'G (sum[0,9](v) < 7 & (p -> F[0,2] v > 2))', { openEnd: true, robustness: true });
  const whole = await ask(log);
  expect(whole).toMatchObject({ verdict: 'fails', openAtEnd: 1, robustness: -1 });
  expect(mergeShares(await Promise.all([0, 1].map((share) => ask(shareOfCases(log, share, 2)))))).toEqual(whole);
});
