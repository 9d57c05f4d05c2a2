import { csv } from '@tensekit/format-csv';
import { textLogs } from '@tensekit/format-text';
import { createRun, sourceOf, type Options } from '@tensekit/kernel';
import { instantReader } from '@tensekit/logs';
import type { Word } from '@tensekit/models';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { present, readerOf, rowsOf, timesOf, truthOf, valuesOf } from './helpers';

const text = readerOf(present(textLogs().formats)[0]);
const table = readerOf(present(csv().formats)[0]);
const [HOUR, DAY] = [3600, 86_400];

const logOf = (times: string[]) => times.map((time) => `${time} up\n`).join('');

/** The seconds from each row to the next, in the file's order. */
function steps(word: Word): number[] {
  const { ticks, ticksPerUnit } = present(word.times);
  const seconds: number[] = [];
  for (let event = 0; event < word.length; event++)
    seconds[word.row(event) - 1] = Number(ticks[event]) / Number(ticksPerUnit);
  return seconds.slice(1).map((time, index) => time - seconds[index]);
}

// prettier-ignore
test.each<[string, string[], Options, number[]]>([
  ['midnight', ['23:59:58', '00:00:01', '22:00:00', '20:00:00'], {}, [3, 22 * HOUR - 1, 22 * HOUR]],
  ['a straggler at midnight', ['23:59:58', '00:00:01', '23:59:59', '00:00:02'], {}, [3, -2, 3]],
  ['a short step back', ['10:00:00', '09:00:00'], {}, [-HOUR]],
  ['New Year', ['Dec 31 23:59:58', 'Jan  1 00:00:01', 'Dec 31 23:59:59', 'Jan  1 00:00:02'], {}, [3, -2, 3]],
  ['a February without its 29th', ['Feb 28 12:00:00', 'Mar  1 12:00:00'], {}, [DAY]],
  ['the same in a leap year', ['Feb 28 12:00:00', 'Mar  1 12:00:00'], { year: 2024 }, [2 * DAY]],
  ['29 February', ['Dec 31 12:00:00', 'Feb 28 12:00:00', 'Feb 29 12:00:00', 'Mar  1 12:00:00'], {}, [59 * DAY, DAY, DAY]],
  ['spring', ['2024-03-31 01:59:59', '2024-03-31 03:00:00'], { zone: 'Europe/Berlin' }, [1]],
  ['autumn', ['2024-11-03 01:10:00', '2024-11-03 01:35:00', '2024-11-03 01:00:00', '2024-11-03 01:20:00', '2024-11-03 02:00:00'], { zone: 'America/New_York' }, [1500, 1500, 1200, 2400]],
  ['autumn without a year', ['Oct 27 02:59:59', 'Oct 27 02:00:00'], { zone: 'Europe/Berlin', year: '2024' }, [1]],
  ['an offset under a zone', ['2024-07-01T12:00:00Z', '2024-07-01T14:00:01'], { zone: 'Europe/Berlin' }, [1]],
])('times run on over %s', async (_, times, options, expected) => {
  expect(steps(await text.read(logOf(times), options))).toEqual(expected);
});

test('a date that the year or the zone lacks is refused', async () => {
  await expect(text.read(logOf(['Feb 29 12:00:00']), { year: 2023 })).rejects.toThrow('no 29 February');
  await expect(text.read(logOf(['2024-03-31 02:30:00']), { zone: 'Europe/Berlin' })).rejects.toThrow('skip');
  await expect(text.read(logOf(['12:00:00']), { zone: 'Mars/Olympus' })).rejects.toThrow('--zone takes');
});

test('what the clocks of a zone show at a steady pace is read back', async () => {
  const zones = fc.constantFrom('Europe/London', 'Australia/Lord_Howe', 'America/Sao_Paulo');
  const changes = fc.constantFrom(
    '2018-02-18',
    '2018-03-25',
    '2018-03-31T12:00Z',
    '2018-10-06T12:00Z',
    '2018-10-28',
    '2018-11-04',
  );
  const property = fc.asyncProperty(zones, changes, fc.integer({ min: 200, max: 800 }), async (zone, day, pace) => {
    const instants = Array.from({ length: 80 }, (_, n) => new Date(Date.parse(day) - 3e6 + n * pace * 1000));
    const format = new Intl.DateTimeFormat('sv', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
    const word = await text.read(logOf(instants.map((instant) => format.format(instant))), { zone });
    expect(timesOf(word)).toEqual(instants.map((instant) => instant.toISOString().replace('.000', '')));
  });
  await fc.assert(property, seeded(25));
});

test('a table runs on over midnight too, sorted or not, and says so', async () => {
  for (const sort of [false, true]) {
    expect(steps(await table.read('time,p\n23:59:58,1\n00:00:01,0\n', { sort }))).toEqual([3]);
    expect(table.codes()).toEqual(['assumed-new-day']);
  }
  expect(steps(await table.read('time,p\n12:00:00,1\n09:00:00,0\n', { sort: true }))).toEqual([-3 * HOUR]);
  const cases = table.read('case,time\na,23:59:58\na,00:00:01\n');
  await expect(cases).rejects.toMatchObject({ diagnostics: [{ hint: expect.not.stringContaining('--sort') }] });
});

test('times and constants compare under the zone, and an assumed year is told', async () => {
  const atom = 'time >= "2024-07-01 14:00"';
  const word = await text.read(
    logOf(['2024-07-01T11:59:59Z', '2024-07-01T12:00:00Z']),
    { zone: 'Europe/Berlin' },
    atom,
  );
  expect(truthOf(word, atom)).toBe('01');
  await text.read(logOf(['Jul  1 12:00:00']), {}, atom);
  expect(text.codes()).toContain('assumed-year');
  expect(instantReader({ zone: '+01:00' })('01.01.1970 01:00:02')).toEqual({ n: 2n, d: 1n });
});

test('a formula that needs times takes the only column of dates', async () => {
  const rows = 'created,event\n2024-03-01 09:00,a\n2024-03-01 09:01,b\n';
  expect(steps(await table.read(rows, {}, 'F[0,5] b'))).toEqual([60]);
  expect((await table.read(rows, {}, 'F b')).times).toBeUndefined();
  const two = table.read('a,b,p\n2024-03-01,2024-03-02,1\n', {}, 'F[0,5] p');
  await expect(two).rejects.toMatchObject({ diagnostics: [{ hint: expect.stringContaining('a or b') }] });
});

describe('several logs', () => {
  async function merged(files: Record<string, string>, options: Options = {}) {
    const context = { options, run: createRun(), isPart: true };
    const parts = [];
    for (const [name, content] of Object.entries(files)) {
      const [format] = present((name.endsWith('.csv') ? csv() : textLogs()).formats);
      parts.push({ name, model: (await present(format.read)(sourceOf(name, content), context)) as Word });
    }
    return present(parts[0].model.join)(parts, context) as Word;
  }

  test('merge stably by time, whatever their formats and units', async () => {
    const word = await merged({
      'a.csv': 'ts,event,id\n1740819600000,x,7\n1740819602500,y,8\n',
      b: '2025-03-01T10:00:00+01:00 id=8\n2025-03-01T09:00:01.000000001Z event=x\n',
    });
    expect(rowsOf(word).map(({ row, file, line }) => `${row} ${file}:${line}`)).toEqual([
      '1 a.csv:2',
      '3 b:1',
      '4 b:2',
      '2 a.csv:3',
    ]);
    expect(timesOf(word).map((time) => time.slice(17))).toEqual(['00Z', '00Z', '01.000000001Z', '02.5Z']);
    expect([truthOf(word, 'x'), truthOf(word, 'id = 8'), valuesOf(word, 'file')]).toEqual([
      '1010',
      '0101',
      ['a.csv', 'b', 'b', 'a.csv'],
    ]);
  });

  test('share their cases', async () => {
    const word = await merged({ 'a.csv': 'case,time\nq,5\np,1\n', 'b.csv': 'case,time\np,2\nq,3\n' });
    expect(rowsOf(word).map((row) => `${row.case}${row.row}`)).toEqual(['q4', 'q1', 'p2', 'p3']);
  });

  test('get years that fit each other, and a dated log', async () => {
    const rotated = {
      new: logOf(['Feb 29 00:00:00', 'Mar  1 00:00:00']),
      old: logOf(['Dec 31 00:00:00', 'Jan  1 00:00:00']),
    };
    expect(steps(await merged(rotated))).toEqual([DAY, -61 * DAY, DAY]);
    expect(timesOf(await merged(rotated, { year: 2023 }))[3]).toBe('2024-03-01T00:00:00Z');
    await expect(merged(rotated, { year: 2024 })).rejects.toThrow('29 February');
    expect(steps(await merged({ a: logOf(['Dec 31 23:59:59']), b: logOf(['2025-01-01 00:00:01']) }))).toEqual([2]);
  });

  test('are refused if their times cannot be compared', async () => {
    await expect(merged({ a: logOf(['12:00:00']), b: 'no time\n' })).rejects.toThrow('cannot be merged by time');
    expect((await merged({ a: logOf(['12:00:00']), b: 'no time\n' }, { time: 'none' })).length).toBe(2);
  });
});
