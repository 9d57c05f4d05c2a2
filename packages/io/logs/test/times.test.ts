import { csv } from '@tensekit/format-csv';
import { timeAt } from '@tensekit/models';
import { compareRationals, parseRational, rational } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { present, chunked, readerOf, rowsOf, timesOf } from './helpers';

const { read, stream, codes } = readerOf(present(csv().formats)[0]);
const logOf = (...times: string[]) => ['time,p', ...times.map((time) => `"${time}",1`)].join('\n');

test.each([
  '2024-03-14T15:04:05Z',
  '2024-03-14 15:04:05',
  '2024-03-14T17:04:05+02:00',
  '2024-03-14 10:04:05.000 -0500',
  '2024-03-14T16:04:05+01',
  '2024/03/14 15:04:05',
  '14.03.2024 15:04:05',
  '14/03/2024 15:04:05',
  '3/14/2024 3:04:05 PM',
  '3/14/24, 3:04:05 pm',
  '14 Mar 2024 15:04:05',
  'March 14, 2024 15:04:05',
  '14/Mar/2024:08:04:05 -0700',
  'Thu, 14 Mar 2024 15:04:05 GMT',
  'Thu Mar 14 15:04:05 UTC 2024',
  '20240314T150405Z',
  '2024-03-14 16:04:05 +0100 CET',
  '2024-03-14T16:04:05+01:00[Europe/Paris]',
])('reads %s', async (time) => {
  expect(timesOf(await read(logOf(time, time)))).toEqual(['2024-03-14T15:04:05Z', '2024-03-14T15:04:05Z']);
});

test('12:00+02:00 and 10:00Z are the same instant', async () => {
  expect(rowsOf(await read(logOf('12:00+02:00', '10:00Z', '17:41:44,747'))).map(({ time }) => time)).toEqual([
    '10:00:00',
    '10:00:00',
    '17:41:44.747',
  ]);
});

test('dates agree with the calendar of the platform', async () => {
  const dates = fc.array(fc.date({ min: new Date('1600-01-01'), max: new Date('2500-01-01'), noInvalidDate: true }), {
    minLength: 1,
  });
  await fc.assert(
    fc.asyncProperty(dates, async (given) => {
      const { times } = await read(logOf(...given.map((date) => date.toISOString())), { sort: true });
      const expected = given.map(Number).sort((a, b) => a - b);
      expect(expected.map((_, event) => timeAt(present(times), event))).toEqual(
        expected.map((ms) => rational(ms, 1000)),
      );
    }),
    seeded(100),
  );
});

test('numbers are exact, whole or streamed, however they are spelt', async () => {
  const number = fc.stringMatching(/^-?[0-9]{1,20}(\.[0-9]{1,18}|\/[1-9]|e-?[0-9])?$/);
  const plain = fc.stringMatching(/^[0-9]{1,12}(\.[0-9]{1,3})?$/);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(number, plain, plain), { minLength: 1 }), async (texts) => {
      texts.sort((a, b) => compareRationals(present(parseRational(a)), present(parseRational(b))));
      for (const words of [[await read(logOf(...texts))], await stream(chunked(logOf(...texts), 9))]) {
        const times = words.flatMap((word) =>
          Array.from({ length: word.length }, (_, event) => timeAt(present(word.times), event)),
        );
        expect(times).toEqual(texts.map(parseRational));
      }
    }),
    seeded(200),
  );
});

test.each([
  ['1700000000', 1n],
  ['1700000000000', 1000n],
  ['1700000000000000', 1_000_000n],
  ['1700000000000000001', 1_000_000_000n],
])('the size of %s shows its unit', async (time, perSecond) => {
  expect((await read(logOf(time))).times?.unitSeconds).toEqual(rational(1n, perSecond));
});

test('an assumed unit is reported where it matters', async () => {
  const warningsFor = async (time: string, formula: string, options = {}) => (
    await read(logOf(time), options, formula),
    codes()
  );
  expect(await warningsFor('5', 'F[0,2] p')).toEqual([]);
  expect(await warningsFor('5', 'F[0,2s] p')).toEqual(['assumed-time-unit']);
  expect(await warningsFor('5', 'F[0,2s] p', { timeUnit: 'ms' })).toEqual([]);
  expect(await warningsFor('1700000000000', 'F[0,2] p')).toEqual(['assumed-time-unit']);
  expect(await warningsFor('20240314', 'F[0,2] p')).toEqual(['assumed-time-unit']);
});

test('a later date settles the order of day and month; without one, a flag must', async () => {
  const early = Array<string>(20_000).fill('01/02/2024');
  expect(rowsOf(await read(logOf(...early, '13/02/2024')))[0]).toMatchObject({
    time: '2024-02-01T00:00:00Z',
    text: '"01/02/2024",1',
  });
  expect(timesOf(await read(logOf('01/02/2024', '02/13/2024')))[0]).toBe('2024-01-02T00:00:00Z');
  await expect(read(logOf('01/01/2024', '01/02/2024'))).rejects.toThrow(/row 2.*--date-order/);
  expect(timesOf(await read(logOf('01/02/2024'), { dateOrder: 'mdy' }))).toEqual(['2024-01-02T00:00:00Z']);
});

test.each([
  ['%y%m%d %H%M%S', '081109 203615', '2008-11-09T20:36:15Z'],
  ['%b %e %T', 'Dec  1 06:55:46.5', '1970-12-01T06:55:46.5Z'],
  ['%d.%m.%Y %I:%M:%S,%f %p %z', '1.2.2024 12:00:01,25 AM +01:00', '2024-01-31T23:00:01.25Z'],
  ['%Y-%j', '2024-060', '2024-02-29T00:00:00Z'],
  ['%F %R CET', '2024-01-01 10:00 CET', '2024-01-01T10:00:00Z'],
])('--time-format %s', async (timeFormat, time, expected) =>
  expect(timesOf(await read(logOf(time), { timeFormat }))).toEqual([expected]),
);

test('date and time may stand in two columns', async () => {
  expect(timesOf(await read('Date,Time\n2024-03-14,15:04'))).toEqual(['2024-03-14T15:04:00Z']);
  expect(timesOf(await read('d,t\n2024-03-14,15:04', { time: 'd,t' }))).toEqual(['2024-03-14T15:04:00Z']);
});

test.each([
  [['10:00', '09:00'], /log:3: row 2 goes back in time, to 09:00:00 after 10:00:00 in row 1.*--sort/],
  [['1.5', '1.25'], /row 2 goes back/],
  [['2024-02-28 00:00:00', '2024-02-30 00:00:00'], /row 2.*no such time/],
  [['1', '2024-02-28'], /row 2.*a date, where the rows before it have a number/],
  [['1', ''], /row 2 has no time/],
  [['2024-02-28 10:00 EST'], /zone has a name/],
  [['soon'], /--time-format/],
  [['1,234'], /--decimal/],
  [['1'.repeat(500)], /more than 400 digits/],
])('refuses %j', (times, message) => expect(read(logOf(...times))).rejects.toThrow(message));
