import {
  createChecker,
  definePlugin,
  sourceOf,
  type MonitorEvent,
  type MonitorProcedure,
  type Options,
} from '@tensekit/kernel';
import { csv } from '@tensekit/format-csv';
import { ltl } from '@tensekit/logic-ltl';
import type { Word } from '@tensekit/models';
import { finite } from '@tensekit/semantics-finite';
import { not } from '@tensekit/syntax';
import { monitors } from '../src';
import { CircuitEngine } from '../src/circuit/engine';
import { startingWith } from '../src/starting';
import { checker, lines, watch, watchInLives } from './support';

const NOON = Date.UTC(2025, 0, 1, 12);
const at = (seconds: number) => new Date(NOON + 1000 * seconds).toISOString();

/** A monitor on a stream that stays open, under a clock that the test moves. */
function live(formula: string, options: Options) {
  const events: MonitorEvent[] = [];
  const queue: string[] = [];
  let [wake, stop] = [() => {}, () => {}];
  async function* chunks() {
    for (;;) {
      while (queue.length) yield new TextEncoder().encode(queue.shift());
      await new Promise<void>((resume) => (wake = resume));
    }
  }
  const control = { stop: new Promise<void>((resolve) => (stop = resolve)) };
  const job = { format: 'csv', ...options, properties: [formula] };
  const done = checker.monitor({ name: 'log', chunks }, job, control).forEach((event) => events.push(event));
  return {
    /** Writes the lines, waits so many seconds, and gives all violations so far. */
    async after(seconds: number, ...rows: string[]) {
      queue.push(...lines(...rows));
      if (rows.length) wake();
      await jest.advanceTimersByTimeAsync(1000 * seconds);
      return events.flatMap((event) => (event.type === 'violation' ? event.violation : []));
    },
    async result() {
      stop();
      await done;
      return events.find((event) => event.type === 'result')?.result;
    },
  };
}

describe('on a stream that falls silent', () => {
  beforeEach(() => jest.useFakeTimers({ now: NOON }));
  afterEach(() => jest.useRealTimers());

  test.each([
    ['G (ask -> F[0,5s] answer)', {}],
    ['G (ask -> let x. F[0,5s] (answer & id = x.id))', {}],
    ['G (ask -> let x. F (answer & F (done & x <= 5s)))', {}],
    ['G count[0,1s](ask & !F[0,5s] answer) = 0', {}],
    ['G (ask -> F[0,5s] answer)', { hold: true }],
    ['F[0,5s] answer', {}],
  ])('--clock wall notices that the deadline of %s has passed, and no sooner (%j)', async (formula, options) => {
    const monitor = live(formula, { ...options, clock: 'wall' });
    expect(await monitor.after(5.1, 'time,event,id', `${at(0.001)},ask,7`)).toEqual([]);
    expect(await monitor.after(0.6)).toMatchObject([{ row: 1, byClock: true }]);
    expect(await monitor.result()).toMatchObject({ verdict: 'fails' });
  });

  test('without it nothing happens, and a stop leaves the verdict open', async () => {
    const monitor = live('G (ask -> F[0,5s] answer)', {});
    expect(await monitor.after(60, 'time,event', `${at(0)},ask`)).toEqual([]);
    expect(await monitor.result()).toMatchObject({ verdict: 'unknown', openAtEnd: 1, violations: { count: 0 } });
  });

  test('a stop with nothing open gives the verdict on the rows so far', async () => {
    const monitor = live('G (ask -> F[0,5s] answer)', {});
    await monitor.after(1, 'time,event', `${at(0)},ask`, `${at(1)},answer`);
    expect(await monitor.result()).toMatchObject({ verdict: 'holds', notes: [expect.stringContaining('stopped')] });
  });

  test('a backlog of old rows misses no deadline that its later rows meet', async () => {
    const monitor = live('G (ask -> F[0,5s] answer)', { clock: 'wall' });
    expect(await monitor.after(9, 'time,event', `${at(-900)},ask`, `${at(-897)},answer`)).toEqual([]);
  });

  test('times in whole seconds get all of their last second, and plain numbers run on from the last row', async () => {
    const monitor = live('G (ask -> F[0,5] answer)', { clock: 'wall' });
    expect(await monitor.after(5.9, 'time,event', '100,ask')).toEqual([]);
    expect(await monitor.after(7, '105,answer', '105,ask')).toMatchObject([{ row: 3 }]);
  });

  test("all cases are on one clock, so that a busy case shows another's silence", async () => {
    const monitor = live('G (ask -> F[0,1s] answer)', { clock: 'wall' });
    await monitor.after(0.1, 'time,case,event', `${at(0)},A,ask`);
    for (let step = 1; step < 15; step++) await monitor.after(0.1, `${at(step / 10)},B,other`);
    expect(await monitor.after(0)).toMatchObject([{ row: 1, case: 'A', byClock: true }]);
  });

  test('a row that comes after the clock has passed its time is warned of', async () => {
    const monitor = live('G (ask -> F[0,5s] answer)', { clock: 'wall' });
    await monitor.after(8, 'time,event', `${at(0)},ask`);
    await monitor.after(1, `${at(4)},answer`);
    expect(await monitor.result()).toMatchObject({ warnings: [{ code: 'late-row' }] });
  });

  test('--lateness holds back the clock, and lets rows go after so long a silence', async () => {
    const monitor = live('G (!bad & (ask -> F[0,5s] answer))', { clock: 'wall', lateness: '3s' });
    expect(await monitor.after(2.9, 'time,event', `${at(0.001)},ask`, `${at(0)},bad`)).toEqual([]);
    expect(await monitor.after(5)).toMatchObject([{ row: 2 }]);
    expect(await monitor.after(1)).toMatchObject([{ row: 2 }, { row: 1, byClock: true }]);
  });
});

describe('a row that comes too late', () => {
  const log = lines('time,event', '0,bad', '5,a', '9,a', '4,bad', '10,a');

  test('for --lateness is an error, after the violations before it', async () => {
    const { violations, result } = await watch(log, 'G !bad', { lateness: 2 });
    expect(violations).toMatchObject([{ row: 1 }]);
    expect(result).toMatchObject({
      verdict: 'error',
      message: expect.stringContaining('row 4 (line 5) comes too late'),
    });
  });

  test('is passed over with --skip-bad-rows, and counted', async () => {
    const { result } = await watch(log, 'G !bad', { lateness: 2, skipBadRows: true });
    expect(result).toMatchObject({ violations: { rows: [1] }, notes: ['1 row came too late, and was passed over'] });
  });

  test('is noticed when it is the first after a restart', async () => {
    const { result } = await watchInLives(log, [3], 'G !bad', { skipBadRows: true });
    expect(result).toMatchObject({ violations: { rows: [1] }, warnings: [{ code: 'time-order' }] });
  });
});

describe('replay', () => {
  test('is left out, and said to be, where the deciding rows are gone', async () => {
    const log = lines('time,event', '0,b', '1,c', '9,c', '10,b');
    const flags = async (formula: string) =>
      (await watchInLives(log, [2], formula)).reported.map(({ replayed }) => replayed);
    expect(await flags('G (b -> O a)')).toEqual([true, false]);
    expect(await flags('G (b -> O[0,0.5] a)')).toEqual([true, true]);
    expect((await watchInLives(log, [2], 'G (b -> O a)')).result.notes).toEqual([
      'the semantics replayed 1 of the 2 violations',
    ]);
  });

  test('keeps a wrong violation from being reported', async () => {
    const wrong: MonitorProcedure<Word> = {
      ...(monitors().procedures?.[1] as MonitorProcedure<Word>),
      ...startingWith((setting) => new CircuitEngine({ ...setting, demand: not(setting.demand) })),
    };
    const faulty = createChecker({
      plugins: [csv(), ltl(), finite(), definePlugin({ name: 'wrong', procedures: [wrong] })],
    });
    const events: MonitorEvent[] = [];
    await faulty.monitor(sourceOf('log.csv', 'p\n1\n'), { properties: ['G p'] }).forEach((event) => events.push(event));
    expect(events[0]).toMatchObject({ result: { verdict: 'unknown', message: expect.stringContaining('rejects') } });
  });

  test('explains with the values', async () => {
    const log = lines('time,user', '0,ann', '1,bob', '2,ann', '3,bob');
    const { reported } = await watchInLives(log, [], 'G let x. count[0,5](user = x.user) < 2', { explain: true });
    const [first, second] = reported.map(({ explanation }) => JSON.stringify(explanation));
    expect(first).toContain('count[0,5](…) is 2 (rows 1, 3)');
    expect(second).toContain('count[0,5](…) is 2 (rows 2, 4)');
  });
});

test.each([
  ['G (p -> F q)', 'needs a time bound'],
  ['G let x. v > x.v', 'without let'],
])('--robustness is refused for %s', async (formula, reason) => {
  await expect(watch(lines('time,p,q,v', '0,1,1,1'), formula, { robustness: true })).rejects.toThrow(reason);
});

test('keys outlive many batches, while those of answered rows are dropped', async () => {
  const ids = (from: number) => Array.from({ length: 3000 }, (_, step) => `é${from + step}`);
  const rows = (event: string, some: string[]) => some.map((id) => `${event},${id}\n`).join('');
  const round = (from: number) => [
    rows('ask', ids(from)),
    rows(
      'answer',
      ids(from).filter((_, step) => step % 1000),
    ),
  ];
  const pieces = ['event,id\n', ...[0, 3000, 6000, 9000].flatMap(round), rows('answer', ['é0', 'é4000'])];
  const { violations, result } = await watch(pieces, 'G (ask -> let x. F (answer & id = x.id))');
  expect(result.procedure).toBe('monitor-keyed');
  expect(violations.map(({ bindings }) => Number(bindings?.['x.id'].slice(1)) / 1000)).toEqual([
    1, 2, 3, 5, 6, 7, 8, 9, 10, 11,
  ]);
});
