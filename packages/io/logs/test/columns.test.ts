import { csv } from '@tensekit/format-csv';
import { createRun } from '@tensekit/kernel';
import { Dictionary } from '@tensekit/logs';
import { casesOf, type Word } from '@tensekit/models';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { present, chunked, readerOf, rowsOf, timesOf, truthOf, valuesOf } from './helpers';

const { read, stream, warnings, codes } = readerOf(present(csv().formats)[0]);
const summaryOf = (word: Word) => word.summarise(createRun(), false);
const rowNumbers = (word: Word) => rowsOf(word).map(({ row }) => row);

describe('roles', () => {
  test('plain names match in any case, those of XES win, and id is no case', async () => {
    expect(summaryOf(await read(' TimeStamp ,Activity,concept:name,Case ID,id\n1,a,b,c,d'))).toEqual({
      events: 1,
      cases: 1,
      columns: { time: 'TimeStamp', event: 'concept:name', case: 'Case ID' },
    });
    expect((await read('id,event\n1,a')).cases).toBeUndefined();
  });

  test('doubt and unknown names are errors', async () => {
    await expect(read('time,ts\n1,2')).rejects.toThrow('--time COL');
    await expect(read('time,action\n1,a', { event: 'acton' })).rejects.toThrow('did you mean "action"?');
    await expect(read('time,a\n1,2', {}, 'let x. F ~x')).rejects.toThrow('--data COL');
  });

  test('a name on the right is not taken for a column in another letter case', async () => {
    expect(truthOf(await read('level,error\nERROR,x'), 'level = ERROR')).toBe('1');
    expect(truthOf(await read('A,B\n2,1'), 'a > b')).toBe('1');
  });
});

describe('cases', () => {
  const log = 'time,case,event\n5,NA,a\n1,null,b\n6,NA,c\n2,null,d';

  test('are gathered with their row numbers, and NA is one', async () => {
    const word = await read(log);
    expect([...casesOf(word)].map(rowNumbers)).toEqual([
      [1, 3],
      [2, 4],
    ]);
    expect([word.cases?.id(0), truthOf(word, 'c')]).toEqual(['NA', '0100']);
  });

  test('sorting is stable', async () => {
    await expect(read(log, { case: 'none' })).rejects.toThrow('row 2 goes back');
    expect(rowNumbers(await read(`${log}\n1,x,e`, { case: 'none', sort: true }))).toEqual([2, 5, 4, 1, 3]);
    expect((await read(log, { case: 'none', time: 'none' })).times).toBeUndefined();
  });

  test('keep their numbers through a stream', async () => {
    const batches = await stream(chunked(log, 4));
    expect(batches.flatMap(({ rowCases }) => [...present(rowCases).numbers].map(present(rowCases).id))).toEqual([
      'NA',
      'null',
      'NA',
      'null',
    ]);
  });
});

describe('values', () => {
  test('booleans are atoms, and stay comparable', async () => {
    const word = await read('p,q\n1,TRUE\n0,\n1,false');
    expect(['p', 'q', 'p = 0', 'p'].map((atom) => truthOf(word, atom))).toEqual(['101', '100', '010', '101']);
  });

  test('a column that stops being boolean is an error, unless the atom is an event', async () => {
    await expect(read('p\n1\n0\n2', {}, 'G p')).rejects.toThrow('row 3 has "2"');
    expect(truthOf(await read('event,retry\na,1\nretry,2', {}, 'retry'), 'retry')).toBe('01');
  });

  test('only the columns in use are kept, and a row is still quoted whole', async () => {
    const word = await read('p,note\n1,hello', {}, 'p');
    expect([word.column('note'), word.describe(0).text]).toEqual([undefined, '1,hello']);
  });

  test('decimal commas are read after semicolons, and elsewhere need the flag', async () => {
    expect(valuesOf(await read('a;b\n1.234,5;x\n0,25;y\n2\u00a0000;z'), 'a')).toEqual(['1234.5', '0.25', '2000']);
    await expect(read('a;b\n1.234;x\n0,25;y', {}, 'a > 2')).rejects.toThrow('--decimal');
    await expect(read('a,b\n"1,234",x', {}, 'a > 2')).rejects.toThrow('--decimal');
    expect(valuesOf(await read('a,b\n"1,234",x', { decimal: 'point' }), 'a')).toEqual(['1234']);
    expect(valuesOf(await read('a;b\n1,234;x\n1.234;y', { decimal: 'comma' }), 'a')).toEqual(['1.234', '1234']);
  });

  test('--extract adds a column, which may have a role', async () => {
    const log = 'log:text\nat 1: open id=7\nat 2: done';
    const word = await read(log, { extract: ['id=log:text:(?:id)=(\\d+)', 'time=log:text:\\d+'], headerLine: 1 });
    expect([valuesOf(word, 'id'), timesOf(word)]).toEqual([
      ['7', ''],
      ['1', '2'],
    ]);
    await expect(read('m\nx', { extract: 'id=m:(' })).rejects.toThrow('bad regular expression');
    await expect(read('m\nx', { extract: 'id=n:x' })).rejects.toThrow('column "n"');
  });

  test('keys are equal exactly for equal text', () => {
    const text = fc.oneof(fc.nat(3000).map(String), fc.stringMatching(/^[0-9aé]{0,3}$/));
    fc.assert(
      fc.property(fc.array(text, { maxLength: 2000, size: 'max' }), (texts) => {
        const dictionary = new Dictionary();
        const keys = texts.map((value) => dictionary.internText(value));
        expect(keys.map((key) => dictionary.text(key))).toEqual(texts);
        expect(texts.map((value) => dictionary.keyOf(value))).toEqual(keys);
        expect(dictionary.size).toBe(new Set(['', ...texts]).size);
      }),
      seeded(30),
    );
  });

  test('a long column widens without losing values', async () => {
    const values = Array.from({ length: 40_000 }, (_, row) => String(row < 20_000 ? row % 2 : row));
    expect(valuesOf(await read(chunked(`v\n${values.join('\n')}`, 50_000)), 'v')).toEqual(values);
  });
});

describe('bad rows', () => {
  const log = 'time,p\n1,1\nx,1\n3\n0,1\n4,maybe\n5,0';

  test('are reported, counted and passed over, whole or streamed', async () => {
    const word = await read(log, { skipBadRows: true }, 'p');
    expect([rowNumbers(word), summaryOf(word)]).toMatchObject([[1, 6], { skippedRows: 4 }]);
    expect(warnings.map(({ location }) => location?.line)).toEqual([3, 4, 5, 6, undefined]);
    expect((await stream(chunked(log, 3), { skipBadRows: true }, 'p')).flatMap(rowsOf)).toEqual(rowsOf(word));
  });

  test('end a stream after the good rows before them', async () => {
    const batches: Word[] = [];
    await expect(stream(log, {}, 'p', batches)).rejects.toThrow('log:3: row 2');
    expect(batches.flatMap(rowNumbers)).toEqual([1]);
  });

  test('a row has a limit on its length', async () => {
    await expect(read(`a,b\n1,2\n${'x'.repeat(2000)},3\n`, { maxRowLength: '1K' })).rejects.toThrow(
      /log:3.*--max-row-length/,
    );
  });
});

test('a stream warns at its end of names that never came', async () => {
  await stream(chunked('event,user\npaid,ann\n', 3), {}, 'piad | user = anm | paid | user = ann');
  expect(warnings.map(({ hint }) => hint)).toEqual(['did you mean "paid"?', 'did you mean "ann"?']);
});

test('an atom may not change its meaning in mid-stream', async () => {
  const reading = stream(chunked('event,Open\na,1\nopen,0\n', 1), {}, 'open', [], (batch) => truthOf(batch, 'open'));
  await expect(reading).rejects.toThrow('turns out to be an event');
});

test('a stream yields each row before it asks for more', async () => {
  const batches: Word[] = [];
  const seen: number[] = [];
  async function* chunks() {
    for (const line of ['time,event\n', '1,a\n', '2,b\n']) {
      yield new TextEncoder().encode(line);
      seen.push(batches.length);
    }
  }
  await stream({ name: 'stdin', chunks }, {}, 'a U c', batches);
  expect([seen, codes()]).toEqual([[0, 1, 2], ['unknown-atom']]);
});
