import { xes } from '@tensekit/format-xes';
import { present, chunked, readerOf, rowsOf, truthOf, valuesOf } from '../../../../packages/io/logs/test/helpers';

const { read, stream, codes } = readerOf(present(xes().formats)[0]);
const text = (key: string, value: string) => `<string key="${key}" value="${value}"/>`;
const event = (name: string, more = '') => `<event>${text('concept:name', name)}${more}</event>\n`;
const trace = (id: string, inside: string) => `<trace>${text('concept:name', id)}\n${inside}</trace>\n`;
const log = (...traces: string[]) =>
  `<log>\n<global scope="event">${text('user', 'UNKNOWN')}</global>${traces.join('')}</log>`;

test('typed and nested attributes are columns, and a list may hold a list', async () => {
  const more = `<int key="n" value="3">${text('unit', 'kg &amp; g')}</int><boolean key="ok" value="true"/>
    <list key="l"><values><list key="m">${text('x', '1')}${text('x', '2')}</list></values></list>`;
  const word = await read(log(trace('A', event('a', more) + event('b'))));
  expect(['n', 'n.unit', 'l.m.x', 'l.m.x.2', 'user'].map((name) => valuesOf(word, name)[0])).toEqual([
    '3',
    'kg & g',
    '1',
    '2',
    '',
  ]);
  expect(truthOf(word, 'ok')).toBe('10');
});

test('streamed events keep the case id and the attributes that only their trace carries', async () => {
  const late = `<trace>${event('c')}${text('concept:name', 'B')}</trace>`;
  const content = log(trace('A', event('a') + event('b') + text('channel', 'web')), late);
  const formula = '`case:channel` = web';
  const batches = await stream(chunked(content, 7), {}, formula);
  expect(batches.flatMap(rowsOf).map((row) => row.case)).toEqual(['A', 'A', 'B']);
  expect(batches.map((batch) => truthOf(batch, formula)).join('')).toBe('110');
  expect(batches.flatMap(rowsOf)).toEqual(rowsOf(await read(content, {}, formula)));
});

test('each trace with events is a case, whatever its name', async () => {
  const { cases } = await read(
    log(trace('NA', event('a')), trace('NA', event('a')), `<trace>${event('a')}</trace>`, trace('empty', '')),
  );
  expect([0, 1, 2].map(present(cases).id)).toEqual(['NA', 'NA (trace 2)', 'trace 3']);
  expect([cases?.count, codes()]).toEqual([3, ['repeated-case', 'empty-case']]);
});

test('--lifecycle keeps one transition, and rows keep their numbers', async () => {
  const content = log(
    trace('A', ['start', 'COMPLETE'].map((step) => event('a', text('lifecycle:transition', step))).join('')),
  );
  expect([(await read(content)).length, codes()]).toEqual([2, ['lifecycle']]);
  expect(rowsOf(await read(content, { lifecycle: 'complete' }))).toMatchObject([{ row: 2, line: 4 }]);
});

test('the declared encoding is used', async () => {
  const bytes = Buffer.from(`<?xml version="1.0" encoding="ISO-8859-2"?>${log(trace('A', event('\xb1')))}`, 'latin1');
  expect(valuesOf(await read(bytes), 'concept:name')).toEqual(['ą']);
});

test.each([
  [log(trace('A', event('a'))).slice(0, -6), 'not well-formed XML'],
  ['<html></html>', 'starts with <log>'],
  [log(trace('A', event('a', '<list key="l">'.repeat(600)))), 'nested more than 500'],
  [`<!DOCTYPE log [<!ENTITY e "x">]>${log(trace('A', event('&e;')))}`, 'entity'],
  [log(), 'no rows'],
])('refuses a faulty file (%#)', (content, message) => expect(read(content)).rejects.toThrow(message));

test('a classifier names the events that have no concept:name, or those that --event asks for', async () => {
  const classifiers = `<classifier name="Step" keys="'task name' phase"/><classifier name="Who" keys="done by"/>`;
  const attributes = text('task name', 'pay') + text('phase', 'end') + text('done by', 'ann');
  const unnamed = log(classifiers, trace('1', `<event>${attributes}</event>`));
  expect(truthOf(await read(unnamed, {}, '"pay+end"'), '"pay+end"')).toBe('1');
  const named = log(classifiers, trace('1', event('a', attributes)));
  expect(truthOf(await read(named, {}, 'a'), 'a')).toBe('1');
  expect(truthOf(await read(named, { event: 'Who' }, 'ann'), 'ann')).toBe('1');
});

test('an element that is too long is reported where it starts', async () => {
  const long = log(trace('1', `${event('a')}\n${event('x\n'.repeat(200))}`));
  const diagnostics = [{ code: 'row-too-long', location: { line: 5 } }];
  await expect(read(long, { maxRowLength: 250 })).rejects.toMatchObject({ diagnostics });
});
