import { csv } from '@tensekit/format-csv';
import { seeded } from '@tensekit/testing';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { present, chunked, readerOf, rowsOf, truthOf, valuesOf } from '../../../../packages/io/logs/test/helpers';

const [commas, tabs] = present(csv().formats);
const { read, stream, codes } = readerOf(commas);

test('agrees with csv-parse, however the bytes are cut', async () => {
  const bare = fc.stringMatching(/^ ?[01aé#!-]{0,3}( [a-b])? ?$/);
  const quoted = fc.stringMatching(/^[a1é",;\t\n ]{0,5}$/).map((text) => `"${text.replaceAll('"', '""')}"`);
  const rows = fc.array(fc.array(fc.oneof(bare, bare, bare, quoted), { minLength: 3, maxLength: 3 }));
  const layout = fc.tuple(
    fc.constantFrom(',', '|', '\t'),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.boolean(),
    fc.integer({ min: 1, max: 40 }),
  );
  await fc.assert(
    fc.asyncProperty(rows, layout, async (table, [delimiter, lineEnd, closed, size]) => {
      const text =
        [['a', 'b', 'c'], ...table, ['x', 'y', 'z']].map((row) => row.join(delimiter)).join(lineEnd) +
        (closed ? lineEnd : '');
      const records = parse(
        text.replace(/(^|[,|\t\r\n]) +| +(?=[,|\t\r\n])/g, (spaces, before, at) =>
          text.slice(0, at + 1).split('"').length % 2 ? (before ?? '') : spaces,
        ),
        { delimiter, record_delimiter: lineEnd },
      );
      const expected = records.slice(1).filter((record) => record.some(Boolean));
      const whole = await read(chunked(text, size));
      const batches = await stream(chunked(text, size));
      [...'abc'].forEach((name, column) => {
        expect(valuesOf(whole, name)).toEqual(expected.map((record) => record[column]));
        expect(batches.flatMap((batch) => valuesOf(batch, name))).toEqual(valuesOf(whole, name));
      });
      expect(batches.flatMap(rowsOf)).toEqual(rowsOf(await read(text)));
    }),
    seeded(300),
  );
});

const CLEAN = 'time,event,v\n1,Zoë,1.5\n2,b,2\n';

test.each([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['decomposed accents', CLEAN.normalize('NFD')],
  ['semicolons and decimal commas', 'time;event;v\n1;Zoë;1,5\n2;b;2\n'],
  ["Excel's separator line", 'sep=;\ntime;event;v\n1;Zoë;1,5\n2;b;2\n'],
  ['blank rows', '\ntime,event,v\n\n1,Zoë,1.5\n,,\n  \n2,b,2\n\n'],
  ['a title', `Export of May, by the night shift\n\n${CLEAN}`],
  ['a padded title', `Export,,\n,,\n${CLEAN}`],
  ['a title that names a column', `Time,12:00\n${CLEAN}`],
  ['header case and spaces', 'Time , EVENT, V \n1, Zoë , 1.5\n2, b, 2\n'],
  ['an unnamed first column', ',time,event,v\n0,1,Zoë,1.5\n1,2,b,2\n'],
  ['trailing delimiters', 'time,event,v\n1,Zoë,1.5,\n2,b,2,,\n'],
])('%s changes nothing', async (_, content) => {
  for (const size of [1, 1000]) {
    const word = await read(chunked(content, size));
    expect([truthOf(word, '"Zoë"'), valuesOf(word, 'v'), word.times?.ticks.length]).toEqual(['10', ['1.5', '2'], 2]);
  }
});

test('an assumed encoding is reported, and --encoding names another', async () => {
  const bytes = Buffer.from('event\n\xb9a\n', 'latin1');
  expect([valuesOf(await read(bytes), 'event'), codes()]).toEqual([['¹a'], ['assumed-encoding']]);
  expect([valuesOf(await read(bytes, { encoding: 'windows-1250' }), 'event'), codes()]).toEqual([['ąa'], []]);
});

test('lines count quoted line breaks and blank rows, and rows do not', async () => {
  expect(rowsOf(await read('a,b\r\n"x\r\ny",1\r\n\r\nz,2'))).toEqual([
    { row: 1, line: 2, text: '"x' },
    { row: 2, line: 5, text: 'z,2' },
  ]);
});

test('in TSV a stray quote is text', async () => {
  expect(valuesOf(await readerOf(tabs).read('a\tb\n"GET /" 200\t1\n'), 'a')).toEqual(['"GET /" 200']);
});

test.each([
  ['time,p\n1,1\n2\n', 'log:3: row 2 has 1 value, and the header has 2'],
  ['time,p\n1,1,1\n2,1\n3,1\n', 'log:2: row 1 has 3 values'],
  ['a,b\n1,2\n"x,1\n2,2\n', 'log:3: row 2 opens a quote that is never closed'],
  ['a,b\n1,2\n"x"y,1\n', 'row 2 has text after a closing quote'],
  ['1,0\n2,1\n', 'no line before it names the columns'],
  ['time,p\n', 'no rows'],
  ['PK\x03\x04', 'workbook'],
])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));

test('recognises tables, and leaves JSON and XML alone', () => {
  const bids = (text: string) =>
    [commas, tabs].map((format) => present(format.recognises)(text, new Uint8Array()) > 0.2);
  expect(['a,b\n', 'a\tb\n', '{"a":1,"b":2}', '<log a="1,2">'].map(bids)).toEqual([
    [true, false],
    [false, true],
    [false, false],
    [false, false],
  ]);
});

test.each([
  ['a row that holds a plain name', 'type,status\nevent,failed\nevent,ok\n'],
  ['a row of plain names', 'type,status\nevent,case\nmetric,ok\n'],
  ['a name that is a number', 'type,status,2024\nbig,failed,none\nsmall,ok,none\n'],
  ['one column', 'type\nevent\nmetric\n'],
])('a header is no title, despite %s', async (_, text) => {
  for (const formula of [undefined, 'type != failed & !event & !case']) {
    const word = await read(text, {}, formula);
    expect([word.length, word.column('type') !== undefined]).toEqual([2, true]);
  }
});

test('a title as wide as the table is passed over with a warning', async () => {
  expect((await read('Made by,ann\ntime,event\n1,a\n')).length).toBe(1);
  expect(codes()).toEqual(['assumed-header']);
});

test.each([2, 3, 5])('a row that is too long is reported at its own line, %i', async (line) => {
  const rows = Array.from({ length: 6 }, (_, index) =>
    index + 1 === line ? `${'x'.repeat(200)},1` : index ? 'b,1' : 'a,p',
  );
  const diagnostics = [{ code: 'row-too-long', location: { line } }];
  await expect(read(rows.join('\n'), { maxRowLength: 100 })).rejects.toMatchObject({ diagnostics });
});

test('a header and a row need not fit the limit together', async () => {
  expect((await read(`${'a'.repeat(70)},p\n${'b'.repeat(70)},1\n`, { maxRowLength: 100 })).length).toBe(1);
});
