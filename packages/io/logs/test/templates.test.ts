import { jsonl } from '@tensekit/format-jsonl';
import { textLogs } from '@tensekit/format-text';
import { csv } from '@tensekit/format-csv';
import type { Format } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { PlainReader } from '../src/plain/reader';
import { chunked, formulaOf, present, readerOf, truthOf, valuesOf } from './helpers';

const RUNS = Number(process.env.RUNS ?? 4);
const SUITS = PlainReader.suits;
const NAMES = ['event', 'id', 'on', 'msg', 'level', 'a.b'];
const MESSAGES = ['sent 5', 'a "b" on=0', 'Timed Out', 'timed out', 'tab\tand\\', 'é/\u0001', ''];
const timeOf = (n: number) => new Date(1_740_787_190_000 + 250 * n).toISOString();

const FORMS: Record<string, { format: Format; header: string; line(n: number, pick: number): string }> = {
  csv: {
    format: present(csv().formats)[0],
    header: 'time,event,id,on,msg\n',
    line: (n, pick) =>
      `${timeOf(n)},e${pick % 3},identifier-${pick},${pick % 2},"${MESSAGES[pick % 7].replaceAll('"', '""')}"`,
  },
  jsonl: {
    format: present(jsonl().formats)[0],
    header: '',
    line: (n, pick) =>
      JSON.stringify({
        time: timeOf(n),
        event: `e${pick % 3}`,
        id: [`identifier-${pick}`, pick, null, undefined, -pick / 8][pick % 5],
        on: pick % 2,
        a: { b: pick % 4 === 0, c: [1, 'x'] },
        msg: MESSAGES[pick % 7],
      }).replace('timed', pick % 2 ? 'timed' : '\\u0074imed'),
  },
  text: {
    format: present(textLogs().formats)[0],
    header: '',
    line: (n, pick) =>
      `${timeOf(n)} ${pick % 4 ? 'INFO' : 'WARN'} event=e${pick % 3} ${pick % 5 ? `id=identifier-${pick} ` : ''}on=${pick % 2} msg=${JSON.stringify(MESSAGES[pick % 7])}`,
  },
};
const ODD = [
  '',
  '"',
  '\\',
  ' ',
  ',',
  '=',
  '\n',
  '\r',
  '\n\n',
  '\t',
  '}',
  ')',
  'x',
  '0',
  '\0',
  '\x1b[1m',
  ' id=2',
  '\n  at x',
];

function placesOf(word: Word) {
  const { ticks, ticksPerUnit } = present(word.times);
  const rows = Array.from(ticks as Int32Array, (tick, event) => `${word.row(event)} ${tick / Number(ticksPerUnit)}`);
  return rows.map((row, event) => (word.row(event) % 16 ? row : `${row} ${word.describe(event).line}`));
}

function contentOf(word: Word, formula: string | undefined) {
  const atoms = formula?.split(' & ') ?? [];
  const names = NAMES.filter((name) => name !== 'msg' || !formula?.includes('contains'));
  return [placesOf(word), names.map((name) => valuesOf(word, name)), atoms.map((atom) => truthOf(word, atom))];
}

afterEach(() => jest.restoreAllMocks());

test.each(Object.entries(FORMS))('on %s, the one-pass loop reads what the general reader does', async (_, form) => {
  const logs = fc.record({
    picks: fc.array(fc.nat(400), { minLength: 260, maxLength: 280 }),
    faults: fc.array(fc.tuple(fc.nat(5000), fc.nat(1), fc.constantFrom(...ODD)), { maxLength: 12, size: 'max' }),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    formula: fc.constantFrom(
      'e1 & on & defined(id)',
      'msg contains "timed out"',
      'defined(msg) & msg != a.b & id != level',
    ),
    size: fc.integer({ min: 500, max: 900 }),
  });
  const [suits, take] = [jest.spyOn(PlainReader, 'suits'), jest.spyOn(PlainReader.prototype, 'take')];
  let taken = 0;
  const property = fc.asyncProperty(logs, async ({ picks, faults, lineEnd, formula, size }) => {
    let text = form.header + picks.map((pick, n) => form.line(n, pick) + lineEnd).join('');
    for (const [back, cut, odd] of faults) text = text.slice(0, -back - 2) + odd + text.slice(-back - 2 + cut);
    const outcomes = [];
    for (const onePass of [false, true]) {
      suits.mockReset().mockImplementation(onePass ? SUITS : () => false);
      const { read, stream, warnings } = readerOf(form.format);
      const options = { skipBadRows: true, sort: true };
      const rows: unknown[] = [];
      const refusal = (error: Error) => rows.push(error.message);
      await read(chunked(text, size), options, formula).then(
        (word) => rows.push(contentOf(word, formula), [...warnings]),
        refusal,
      );
      const keep = (word: Word) =>
        rows.push(...placesOf(word).map((row, at) => `${row} ${word.column('id')?.text(at)}`));
      await stream(chunked(text, size), { skipBadRows: true }, formula, [], keep).catch(refusal);
      outcomes.push(rows);
    }
    const [general, fast] = outcomes.map((outcome) => JSON.stringify(outcome, undefined, 1));
    expect(fast).toBe(general);
    taken += take.mock.results.filter(({ value }, call) => value > take.mock.calls[call][1]).length;
    take.mockClear();
  });
  await fc.assert(property, { ...seeded(RUNS), endOnFailure: true });
  expect(taken).toBeGreaterThan(2 * RUNS);
});

test.each(Object.entries(FORMS))('on %s, a column that is only searched gives the same truths', async (_, form) => {
  const text = form.header + Array.from({ length: 400 }, (_, n) => `${form.line(n, n)}\n`).join('');
  const { read } = readerOf(form.format);
  const whole = await read(chunked(text, 2000));
  for (const atom of ['msg contains "timed out"', 'msg =~ /timed\\s/i', 'msg !~ /a "b"/', 'msg contains "d\\\\"']) {
    const sieved = await read(chunked(text, 2000), {}, atom);
    expect(truthOf(whole, atom)).toMatch(/01|10/);
    expect(truthOf(sieved, atom)).toBe(truthOf(whole, atom));
  }
  const sieved = await read(text, {}, 'msg contains "timed"');
  expect(valuesOf(sieved, 'msg')).not.toContain('sent 5');
  expect(() => sieved.inspect(formulaOf('msg = "sent 5"'), { tick() {}, warn() {} } as never)).toThrow(
    'not read in full',
  );
  expect(valuesOf(await read(text, { explain: true }, 'msg contains "timed"'), 'msg')).toContain('sent 5');
});

test.each(Object.entries(FORMS))(
  'on %s, a time bound does not keep the one-pass loop from most rows',
  async (_, form) => {
    const text = form.header + Array.from({ length: 1500 }, (_, n) => `${form.line(n, n % 20)}\n`).join('');
    const take = jest.spyOn(PlainReader.prototype, 'take');
    await readerOf(form.format).read(text, {}, 'F[0,1] (e1 & defined(id))');
    const bytes = take.mock.results.reduce((sum, { value }, call) => sum + value - take.mock.calls[call][1], 0);
    expect(bytes).toBeGreaterThan(text.length / 2);
  },
);
