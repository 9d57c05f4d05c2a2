import { readText } from '@tensekit/kernel';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileSource, loadProperties, nodeHost } from '../src';

const folder = mkdtempSync(join(tmpdir(), 'files-'));
afterAll(() => rmSync(folder, { recursive: true }));

function written(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test('a file of many chunks is read whole, and in part again', async () => {
  const text = Array.from({ length: 200_000 }, (_, row) => `${row}\n`).join('');
  const source = fileSource(written('long.csv', text));
  expect((await readText(source)) === text).toBe(true);
  expect(Buffer.from(source.reread(20, 25)).toString()).toBe('10\n11');
});

test('a missing file gets the nearest name, and a folder is no file', () => {
  written('model.smv', '');
  expect(() => fileSource(join(folder, 'modle.smv'))).toThrow('there is no such file; did you mean "model.smv"?');
  expect(() => fileSource(folder)).toThrow('this is a folder');
});

test('a property file may be in UTF-16', async () => {
  const properties = await loadProperties(written('a.tense', Buffer.from('\ufeffgrün: p\r\nb: q\r\n', 'utf16le')));
  expect(properties.map(({ name }) => name)).toEqual(['grün', 'b']);
});

test('the host reports memory within its default budget', () => {
  const host = nodeHost();
  expect(host.memory().used).toBeLessThan(host.defaultMemory);
  expect(host.memory().heapLeft).toBeGreaterThan(0);
});
