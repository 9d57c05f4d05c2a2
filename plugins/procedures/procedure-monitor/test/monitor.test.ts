import { sourceOf, type MonitorEvent } from '@tensekit/kernel';
import { checker, lines, watch } from './support';

const PROCEDURES = ['monitor-queue', 'monitor-circuit'];
const when = async (pieces: string[], formula: string, options = {}) =>
  (await watch(pieces, formula, options)).violations.map(({ row, after }) => [row, after - 1]);

describe.each(PROCEDURES)('%s', (procedure) => {
  test('a deadline is missed at the first row beyond it, not at one that meets it', async () => {
    const log = lines('time,event', '0,a', '5,c', '5,c', '6,c');
    expect(await when(log, 'G (a -> F[0,5] b)', { procedure })).toEqual([[1, 4]]);
    expect(await when(log, 'G (a -> F[0,5) b)', { procedure })).toEqual([[1, 2]]);
  });

  test("another case's rows miss no deadline, as times rise only within a case", async () => {
    const log = lines('time,case,event', '0,A,a', '99,B,a', '1,A,b', '200,B,b');
    const { violations, result } = await watch(log, 'G (a -> F[0,5] b)', { procedure });
    expect(violations).toEqual([{ row: 2, line: 3, time: '99', case: 'B', text: '99,B,a', after: 5 }]);
    expect(result.cases).toEqual({ total: 2, failing: 1, ids: ['B'] });
  });

  test('times stay exact when they get finer, and outgrow doubles', async () => {
    const log = lines(
      'time,event',
      '0,a',
      '9000000,a',
      '9000000.000000001,a',
      '9000001.000000001,b',
      '9000001.000000002,b',
    );
    expect(await when(log, 'G (a -> F[0,1] b)', { procedure })).toEqual([
      [1, 2],
      [2, 4],
    ]);
    expect(await when(log, 'G (b -> O[1/3,1] a)', { procedure })).toEqual([[5, 5]]);
    expect(await when(log, 'G[0,9000001.000000001] !b', { procedure })).toEqual([[4, 4]]);
  });

  test('a row that stays open for long is still described in full', async () => {
    const log = lines(
      'time,event',
      '0,a',
      ...Array.from({ length: 40 }, (_, time) => `${time},${time === 20 ? 'a' : 'c'}`),
    );
    const { violations } = await watch(log, 'G (a -> F b)', { procedure });
    expect(violations).toEqual([
      { row: 1, line: 2, time: '0', text: '0,a', openAtEnd: true, after: Infinity },
      { row: 22, line: 23, time: '20', text: '20,a', openAtEnd: true, after: Infinity },
    ]);
  });
});

test('a clock that has run out ends a chain of searches', async () => {
  const log = lines('time,event', '0,a', '1,b', '5,d', '6,d');
  expect(await when(log, 'G (a -> let x. F (b & F (c & x <= 5)))')).toEqual([[1, 4]]);
  expect(await when(log, 'G (a -> let x. F (b & (F (c & x < 5) | X (c & x < 1))))')).toEqual([[1, 3]]);
});

test('a violation shows the bound values, and long ids stay apart', async () => {
  const log = lines('{"event":"open","id":9007199254740993}', '{"event":"close","id":9007199254740992}');
  const { violations } = await watch(log, 'G (open -> let x. F (close & id = x.id))', { format: 'jsonl' });
  expect(violations).toMatchObject([{ row: 1, bindings: { 'x.id': '9007199254740993' }, openAtEnd: true }]);
});

test('keys of several columns do not run together', async () => {
  const log = lines('event,a,b', 'open,1,23', 'close,12,3');
  expect(await when(log, 'G (close -> let x. O (open & a = x.a & b = x.b))')).toEqual([[2, 2]]);
});

test('a property other than G fails once, at the row that breaks it', async () => {
  expect(await when(lines('event', 'a', 'a', 'c', 'c'), 'F a & G !c')).toEqual([[3, 3]]);
});

test('a trigger is missed only if it has not occurred by the end', async () => {
  const warnings = async (...rows: string[]) =>
    (await watch(lines('p,q', ...rows), 'G ((p & X p) -> F q)')).result.warnings?.map(({ code }) => code);
  expect(await warnings('0,0', '1,0', '1,1')).toBeUndefined();
  expect(await warnings('0,0', '1,0', '0,1')).toEqual(['never-triggered']);
});

describe('a field that comes late', () => {
  const log = lines('{"sent":1}', '{"sent":2,"seen":3}');

  test('is a column all along where that changes nothing', async () => {
    expect(await when(log, 'G !(sent < seen)', { format: 'jsonl' })).toEqual([[2, 1]]);
  });

  test('is an error where earlier rows were compared with its name', async () => {
    const { result } = await watch(log, 'G sent != seen', { format: 'jsonl' });
    expect(result).toMatchObject({ verdict: 'error', diagnostics: [{ code: 'late-column' }] });
  });
});

test('a word in JSON is monitored whole, and one that loops is refused', async () => {
  const word = {
    kind: 'word',
    events: [
      { labels: ['p'], data: '1' },
      { labels: [], data: '1' },
    ],
  };
  const run = (input: object) => watch([JSON.stringify(input)], 'G let x. !O+ ~x', { format: 'json' });
  expect((await run(word)).result.violations?.rows).toEqual([2]);
  await expect(run({ ...word, loop: { start: 0 } })).rejects.toThrow('infinite semantics cannot be monitored');
  const timed = JSON.stringify({ kind: 'word', events: [{ labels: ['p'], time: 0 }], loop: { start: 0, period: 1 } });
  await expect(watch([timed], 'F[1,2] p', { format: 'json' })).rejects.toThrow('loops cannot be monitored');
});

test('a caller may push the rows itself', async () => {
  const rows = await checker.load(sourceOf('log.csv', 'case,event\nA,a\nB,a\nA,b\n'));
  const watching = await checker.watch(rows, { properties: ['G (a -> F b)'] });
  const events: MonitorEvent[] = [...watching.push(rows), ...watching.end()];
  expect(events).toMatchObject([
    { type: 'violation', violation: { row: 2, case: 'B' } },
    { type: 'result', result: { verdict: 'fails', cases: { total: 2, ids: ['B'] } } },
    { type: 'input', input: { events: 3 } },
  ]);
});

test('deep formulas do not overflow the stack', async () => {
  const log = lines('p,id', '1,1', '1,1');
  for (const prefix of ['F (p & ', 'O (id = x.id & X ', '(~x <-> G ']) {
    const { result } = await watch(log, `G let x. ${prefix.repeat(150)} p ${')'.repeat(150)}`, { data: 'id' });
    expect(['holds', 'fails']).toContain(result.verdict);
  }
});
