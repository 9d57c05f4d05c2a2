import { json } from '@tensekit/format-json';
import { createRun, sourceOf, type Model, type Options } from '@tensekit/kernel';
import type { Kripke, Word } from '@tensekit/models';
import type { InputError } from '@tensekit/syntax';
import { kripkes, seeded, signals, words } from '@tensekit/testing';
import Ajv from 'ajv';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { present, timesOf, truthOf } from '../../../../packages/io/logs/test/helpers';

const [format] = present(json().formats);
const context = (options: Options = {}) => ({ options, run: createRun() });
const read = async (text: string, options?: Options) =>
  (await present(format.read)(sourceOf('m.json', text), context(options))) as Model;
const fromValue = (value: unknown) => present(format.fromValue)(value, context());
const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(
  JSON.parse(readFileSync(join(__dirname, '../schema.json'), 'utf8')),
);
const kripke = (states: string) => `{"kind": "kripke", "initial": ["a"],\n"states": {${states}}}`;

test('what the reader takes and writes fits the schema', () => {
  const inputs = fc.oneof(
    kripkes({ fair: true }),
    words({ timed: true, data: true, looping: true }),
    words({}),
    signals({ looping: true }),
  );
  fc.assert(
    fc.property(inputs, (input) => {
      const written = fromValue(input)?.toJSON?.();
      expect([fitsSchema(input), fitsSchema(written ?? input)]).toEqual([true, true]);
      expect(written && fromValue(written)?.toJSON?.()).toEqual(written);
    }),
    seeded(100),
  );
});

test.each([
  { kind: 'word', events: [] },
  { kind: 'word', events: [{ labels: 'a' }] },
  { kind: 'word', events: [{ labels: [], time: 'soon' }] },
  { kind: 'word', version: 2, events: [{ labels: [] }] },
  { kind: 'kripke', initial: [], states: {} },
  { kind: 'kripke', initial: ['a'], states: { a: { next: ['a'] } } },
  { kind: 'signal', segments: [{ interval: '0..1', labels: [] }] },
  { kind: 'signal', segments: [{ interval: '[0,1)', labels: [] }], loop: { start: 0 } },
])('the reader and the schema both refuse %j', (input) => {
  expect(fitsSchema(input)).toBe(false);
  expect(() => fromValue(input)).toThrow(expect.objectContaining({ name: 'InputError' }));
});

test('numbers in a file keep every digit', async () => {
  const events =
    '{"labels": ["1e5 \\" 2e5"], "time": 0.1, "data": 9007199254740993}, {"labels": [], "time": 1700000000.000000001, "data": 9007199254740992}';
  const word = (await read(`{"kind": "word", "events": [${events}]}`)) as Word;
  expect([timesOf(word), word.data?.text(0)]).toEqual([['0.1', '1700000000.000000001'], '9007199254740993']);
  expect(word.describe(0).text).toContain('1e5 " 2e5');
});

test.each([
  [kripke('"a": {"labels": [], "next": ["a", "b"]}'), 'unknown-state', '"b"'],
  [kripke('"a": {"labels": [], "next": []}'), 'deadlock', '['],
  [kripke('"a": {"labels": [7], "next": ["a"]}'), 'bad-shape', '7'],
  [kripke('"a": {"labels": [], "next": ["a"]}, "a": {"labels": [], "next": ["a"]}'), 'duplicate-name', '"a"'],
  [kripke('"a": {"labels": [], "next": ["a",]}'), 'syntax', ']'],
  ['{"kind": "word", "events": [{"labels": [], "time": 2},\n{"labels": [], "time": 1.5}]}', 'time-order', '1.5'],
])('a fault is underlined (%#)', async (text, code, underlined) => {
  const [diagnostic] = ((await read(text).catch((error) => error)) as InputError).diagnostics;
  const { line, column, length, lineText } = present(diagnostic.location);
  expect([diagnostic.code, line, present(lineText).substr(present(column) - 1, length)]).toEqual([code, 2, underlined]);
});

test('--deadlock loop gives a dead end a self-loop', async () => {
  const model = (await read(kripke('"a": {"labels": [], "next": []}'), { deadlock: 'loop' })) as Kripke;
  expect(model.successors(0, createRun())).toMatchObject({ count: 1, targets: Int32Array.of(0) });
});

test('a plain list is a word', () => {
  expect(truthOf(fromValue(['a', ['a', 'b'], { labels: ['b'] }]) as Word, 'b')).toBe('011');
  const rows = fromValue([
    { time: new Date(0), event: 'a', user: { id: 7n } },
    { time: new Date(1500), event: 'b' },
  ]) as Word;
  expect([truthOf(rows, 'b'), truthOf(rows, 'user.id = 7'), timesOf(rows)[1]]).toEqual([
    '01',
    '10',
    '1970-01-01T00:00:01.5Z',
  ]);
  expect(fromValue({ initial: 0 })).toBeUndefined();
});
