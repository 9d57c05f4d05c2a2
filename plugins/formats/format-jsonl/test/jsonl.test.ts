import { jsonl } from '@tensekit/format-jsonl';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { present, chunked, readerOf, rowsOf, truthOf, valuesOf } from '../../../../packages/io/logs/test/helpers';

const { read, stream } = readerOf(present(jsonl().formats)[0]);

test('agrees with JSON.parse, however the bytes are cut', async () => {
  const scalar = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.stringMatching(/^["\\\n01]{0,3}$/),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.boolean(),
    fc.constant(null),
  );
  const row = fc.record(
    { a: scalar, b: fc.record({ c: scalar, d: fc.jsonValue() }, { requiredKeys: [] }), 'e"': scalar },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(row, { minLength: 1 }),
      fc.constantFrom('\n', '\r\n', ' \n\n'),
      fc.integer({ min: 1, max: 200 }),
      async (rows, lineEnd, size) => {
        const text = rows.map((one) => JSON.stringify(one)).join(lineEnd);
        const expected = {
          a: rows.map((one) => one.a),
          'b.c': rows.map((one) => one.b?.c),
          'e"': rows.map((one) => one['e"']),
        };
        for (const words of [[await read(chunked(text, size))], await stream(chunked(text, size))]) {
          for (const [name, values] of Object.entries(expected)) {
            expect(words.flatMap((word) => valuesOf(word, name))).toEqual(
              values.map((value) => String(value ?? '').normalize()),
            );
          }
        }
      },
    ),
    seeded(150),
  );
});

test('numbers keep every digit', async () => {
  const word = await read(
    '{"ts":1700000000000000001,"id":9007199254740993}\n{"ts":1700000000000000002,"id":9007199254740992}',
  );
  expect(truthOf(word, 'id = 9007199254740993')).toBe('10');
  expect(Number(present(word.times).ticks[1]) - Number(present(word.times).ticks[0])).toBe(
    Number(present(word.times).ticksPerUnit),
  );
});

test('the NaN and Infinity that Python writes are text', async () => {
  expect(valuesOf(await read('{"a":NaN}\n{"a":-Infinity}'), 'a')).toEqual(['NaN', '-Infinity']);
});

test('a column may first come in a later row', async () => {
  const text = '{"time":1}\n{"time":2,"event":"a","user":"x"}\n';
  const formula = 'a & user = x';
  const batches = await stream(chunked(text, 11), {}, formula);
  expect(batches.map((batch) => truthOf(batch, formula)).join('')).toBe('01');
  expect(batches.flatMap(rowsOf)).toEqual(rowsOf(await read(text, {}, formula)));
  await expect(stream(text, {}, 'usr = 1')).rejects.toThrow('did you mean "user"?');
});

test('times that start late are not ignored', async () => {
  const text = '{"a":1}\n{"time":2}\n';
  await expect(read(text)).rejects.toThrow('row 1 has no time');
  await expect(stream(chunked(text, 8))).rejects.toThrow('the rows before it have none');
  await expect(read(text, { time: 'tme' })).rejects.toThrow('did you mean "time"?');
});

test.each([
  '{"a":1',
  '{"a":1,}',
  '{"a":tru}',
  '{"a":"\\x"}',
  '{a:1}',
  '{"a":[1 2]}',
  '{"a":1} x',
  '[1]',
  '{"a":1.}',
  `{"a":${'['.repeat(10_000)}`,
])('a bad line is an error, or is passed over (%#)', async (line) => {
  const text = `{"a":1}\n${line}\n{"b":2}`;
  await expect(read(text)).rejects.toThrow('log:2: row 2 is');
  expect(valuesOf(await read(text, { skipBadRows: true }), 'a')).toEqual(['1', '']);
});

test("the journal's export has the columns of a syslog", async () => {
  const entry = (micros: number, MESSAGE: unknown) =>
    JSON.stringify({
      __CURSOR: 's=1',
      __REALTIME_TIMESTAMP: `${micros}`,
      PRIORITY: '3',
      _PID: '7',
      _COMM: 'cron',
      MESSAGE,
    });
  const word = await read(
    [entry(1740819600000001, 'up'), entry(1740819601000000, [27, 91, 49, 109, 104, 105])].join('\n'),
  );
  expect(rowsOf(word).map(({ time }) => time)).toEqual(['2025-03-01T09:00:00.000001Z', '2025-03-01T09:00:01Z']);
  expect(['message', 'program', 'severity'].map((name) => valuesOf(word, name).join())).toEqual([
    'up,hi',
    'cron,cron',
    'err,err',
  ]);
});
