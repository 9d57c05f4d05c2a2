import { sourceOf, type Format, type Options } from '@tensekit/kernel';
import { logReaders } from '@tensekit/logs';
import { packedTruthOf, unpacked, type Word } from '@tensekit/models';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { chunked, formulaOf, readerOf, rowsOf, truthOf, valuesOf } from '../../../../packages/io/logs/test/helpers';
import { CsvScanner } from '../src/scanner';

const RUNS = 80;
let generalRows = 0;

/** CSV with or without the one-pass loop. It counts the rows that the general reader gets. */
function formatOf(onePass: boolean): Format {
  const readers = logReaders((context) => {
    const scanner = new CsvScanner(context, 0x2c);
    const scan = scanner.scan.bind(scanner);
    scanner.scan = (block, from, last) => {
      const end = scan(block, from, last);
      generalRows += block.count;
      return end;
    };
    return onePass ? scanner : Object.assign(scanner, { layout: () => undefined });
  });
  return { id: 'csv', title: '', extensions: [], ...readers };
}

const iso = (milliseconds: number) => new Date(1_709_251_140_000 + milliseconds).toISOString();
const SPELLINGS = {
  integer: (n: number) => `${n}`,
  steep: (n: number) => `${n ** 5}`,
  decimal: (n: number) => `${n / 8}`,
  milliseconds: (n: number) => `${1_700_000_000_000 + n}`,
  nanoseconds: (n: number) => `${1_700_000_000_000_000_000n + BigInt(n) * 250_000_000n}`,
  iso: (n: number) => iso(n * 1250),
  zoned: (n: number) =>
    `${iso(n * 7000)
      .slice(0, 19)
      .replace('T', ' ')}+02:00`,
  quoted: (n: number) => `"${iso(n * 500)}"`,
};
const COLUMNS: Record<string, (n: number) => string> = {
  p: (n) => `${n % 2}`,
  q: (n) => ['true', 'FALSE', 'yes', 'No', '1', ''][n % 6],
  rare: (n) => (n % 20 ? '' : 'true'),
  v: (n) => `${n / 4}`,
  event: (n) => ['open', 'opens', 'open now', 'open now!', '"a, b"', 'é', ''][n % 7],
  case: (n) => `c${n % 3}`,
  note: (n) => 'ab'.repeat(n % 7),
};
// prettier-ignore
const ODD = [
  '', '""', ' ', ' 1', '1 ', '"1"', '2', '01', '1.', '.5', '-1', '1e1', '1/3', '1,5', '1.234', '0.0000000000000001', '9'.repeat(16),
  'maybe', '"a""b"', '"a\nb"', '"a"b', '"', 'a"b', 'a\tb', 'a\0', '\r', '\n', 'e\u0301', '2024-03-01', '2024-02-30T00:00:00',
  '2024-03-01T00:00:60', '03/04/2024 10:00:00',
];

const logs = fc
  .record({
    spelling: fc.constantFrom(...Object.values(SPELLINGS)),
    names: fc.shuffledSubarray(['time', ...Object.keys(COLUMNS)], { minLength: 1 }),
    delimiter: fc.constantFrom(',', ',', ';', '\t', '|'),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    closed: fc.boolean(),
    rows: fc.array(fc.nat(999), { minLength: 10, maxLength: 60, size: 'max' }),
    faults: fc.array(fc.tuple(fc.nat(59), fc.nat(7), fc.option(fc.constantFrom(...ODD), { freq: 4 })), {
      maxLength: 3,
    }),
  })
  .map(({ spelling, names, delimiter, lineEnd, closed, rows, faults }) => {
    let time = 0;
    const table = rows.map((n) => {
      time += n % 5;
      return names.map((name, k) => (name === 'time' ? spelling(time) : COLUMNS[name](n + (n >> k))));
    });
    for (const [row, column, odd] of faults) table[row % table.length][column % names.length] = odd ?? spelling(3);
    return { names, text: [names, ...table].map((row) => row.join(delimiter)).join(lineEnd) + (closed ? lineEnd : '') };
  });

const settings = fc.record<Options>(
  { skipBadRows: fc.constant(true), sort: fc.boolean(), decimal: fc.constantFrom('point', 'comma') },
  { requiredKeys: [] },
);

function attempt(action: () => unknown) {
  try {
    return action();
  } catch (error) {
    return (error as Error).message;
  }
}

function contentOf(word: Word, names: string[]) {
  const { times, cases, rowCases } = word;
  return {
    truths: ['p', 'q', 'rare', 'open'].map((atom) => attempt(() => truthOf(word, atom))),
    values: names.map((name) => valuesOf(word, name)),
    rows: rowsOf(word),
    times: times && `${times.origin.n} ${times.ticksPerUnit} ${times.ticks.join()}`,
    cases: [cases?.offsets.join(), rowCases?.numbers.join()],
  };
}

test('the one-pass loop reads what the general reader does, whole and as a stream', async () => {
  const counts = [0, 0];
  const formulas = fc.constantFrom(undefined, 'true', 'p', 'p & q & rare');
  await fc.assert(
    fc.asyncProperty(
      logs,
      settings,
      formulas,
      fc.integer({ min: 5, max: 300 }),
      async (log, options, formula, size) => {
        const outcomes = [];
        for (const onePass of [0, 1]) {
          const { read, stream, warnings } = readerOf(formatOf(onePass === 1));
          const contents: unknown[] = [];
          const keep = (word: Word) => contents.push(contentOf(word, log.names));
          const refusal = (error: Error) => contents.push([error.message, { ...error }]);
          generalRows = 0;
          await read(chunked(log.text, size), options, formula).then(keep, refusal);
          contents.push([...warnings]);
          await stream(chunked(log.text, size), { ...options, sort: false }, formula, [], keep).catch(refusal);
          outcomes.push([contents, warnings]);
          counts[onePass] += generalRows;
        }
        expect(outcomes[1]).toEqual(outcomes[0]);
      },
    ),
    seeded(RUNS),
  );
  expect(counts[1]).toBeLessThan(0.6 * counts[0]);
});

test.each(Object.entries(SPELLINGS).filter(([name]) => name !== 'steep'))(
  'with %s times, nearly all rows take one pass, while their values outgrow a byte',
  async (_, spelling) => {
    const names = ['time', ...Object.keys(COLUMNS), 'id'];
    const row = (n: number) => [spelling(n), ...Object.values(COLUMNS).map((value) => value(n % 40)), n >> 1];
    const text = [names, ...Array.from({ length: 3000 }, (_, n) => row(n)), ''].join('\n');
    const read = async (onePass: boolean) =>
      JSON.stringify(contentOf(await readerOf(formatOf(onePass)).read(sourceOf('log', text)), names));
    const expected = await read(false);
    generalRows = 0;
    expect(await read(true)).toBe(expected);
    expect(generalRows).toBeLessThan(600);
  },
);

test('events and bits keep their truth, in bytes and packed, in any slice', async () => {
  const rows = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.nat(1)), { minLength: 70, maxLength: 140 });
  const property = fc.asyncProperty(rows, fc.constantFrom(0, 5, 32, 64), async (table, start) => {
    const log = await readerOf(formatOf(true)).read(chunked(['event,p', ...table].join('\n'), 50));
    const word = log.slice(start, log.length);
    const expected = { b: table.map(([event]) => Number(event === 'b')), p: table.map(([, bit]) => bit) };
    for (const [atom, truth] of Object.entries(expected)) {
      const fromBits = unpacked(packedTruthOf(word, formulaOf(atom)), word.length).join('');
      expect([truthOf(word, atom), fromBits]).toEqual(Array(2).fill(truth.slice(start).join('')));
    }
  });
  await fc.assert(property, seeded(20));
});

test('where code may not be made at run time, the general reader takes all rows', async () => {
  const refusing = jest.spyOn(globalThis, 'Function').mockImplementation(() => {
    throw new EvalError('refused');
  });
  generalRows = 0;
  const word = await readerOf(formatOf(true))
    .read(chunked(`p\n${'0\n1\n'.repeat(5)}`, 4))
    .finally(() => refusing.mockRestore());
  expect([truthOf(word, 'p'), generalRows]).toEqual(['0101010101', 10]);
});
