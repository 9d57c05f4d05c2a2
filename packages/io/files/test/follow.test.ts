import {
  appendFileSync,
  copyFileSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { resumableSource, type ResumableSettings } from '../src';

let log: string;
beforeEach(() => (log = join(mkdtempSync(join(tmpdir(), 'tensekit-')), 'app.log')));
afterEach(() => rmSync(join(log, '..'), { recursive: true }));

const write = (text: string, path = log) => appendFileSync(path, text);
const rename = (to = `${log}.1`) => (renameSync(log, to), write(''));
const copytruncate = (to = `${log}.1`) => (copyFileSync(log, to), truncateSync(log));
const shift = () => renameSync(`${log}.1`, `${log}.2`);
const pack = (path: string) => (writeFileSync(`${path}.gz`, gzipSync(readFileSync(path))), rmSync(path));

/** Reads to the end, and does one of the deeds after each chunk. `|` marks the start of a file. */
async function read(from?: ResumableSettings['from'], ...deeds: (() => unknown)[]) {
  const warnings: string[] = [];
  const source = await resumableSource(log, { follow: false, from, warn: ({ code }) => warnings.push(code) });
  let [text, offset] = ['', from?.offset ?? 0];
  for await (const chunk of source.chunks()) {
    text += (source.startsFile?.(offset) ? '|' : '') + Buffer.from(chunk).toString();
    offset += chunk.length;
    deeds.shift()?.();
  }
  const at = (back = 0) => ({
    place: JSON.parse(JSON.stringify(source.placeOf(offset - back))),
    offset: offset - back,
  });
  return { text, warnings, at };
}

const CASES: [name: string, first: string, rotation: () => unknown, rest: string][] = [
  ['a rename', 'a\nb\n', () => (write('c\n'), rename(), write('d\n')), 'c\n|d\n'],
  ['a rename to a date', 'a\nb\n', () => (write('c\n'), rename(`${log}-20250301`), write('d\n')), 'c\n|d\n'],
  ['a rename to any name', 'a\nb\n', () => (write('c\n'), rename(join(log, '../before')), write('d\n')), 'c\n|d\n'],
  ['a copy', 'a\nb\n', () => (write('c\n'), copytruncate(), write('d\n')), 'c\n|d\n'],
  [
    'a copy, after which the file outgrows the place',
    'a\nb\n',
    () => (write('c\n'), copytruncate(), write('d\ne\nf\n')),
    'c\n|d\ne\nf\n',
  ],
  ['a copy to any ending', 'a\nb\n', () => (write('c\n'), copytruncate(`${log}.bak`), write('d\n')), 'c\n|d\n'],
  ['a copy that is packed', 'a\nb\n', () => (write('c\n'), copytruncate(), pack(`${log}.1`), write('d\n')), 'c\n|d\n'],
  ['a rename that is packed', 'a\nb\n', () => (write('c\n'), rename(), pack(`${log}.1`), write('d\n')), 'c\n|d\n'],
  [
    'a copy when only the header had been read',
    'h\n',
    () => (write('a\n'), copytruncate(), write('h\nb\n')),
    'a\n|h\nb\n',
  ],
  ['a copy in the middle of a line', 'a\nb\n', () => (write('c'), copytruncate(), write('d\ne\n')), 'cd\n|e\n'],
  ['a rename in the middle of a line', 'a\nb\n', () => (write('c'), rename(), write('d\n')), 'c|d\n'],
  ['a writer that leaves a hole', 'a\nb\n', () => (copytruncate(), write('\0\0\0\0c\n')), '|c\n'],
  [
    'a backup, which is no rotation',
    'a\nb\n',
    () => (copyFileSync(log, `${log}.1`), write('c\n'), rename(`${log}.2`), write('d\n')),
    'c\n|d\n',
  ],
  ['two renames', 'a\nb\n', () => (rename(), write('c\n'), shift(), rename(), write('d\n')), '|c\n|d\n'],
  [
    'two copies',
    'a\nb\n',
    () => (write('c\n'), copytruncate(), write('d\n'), shift(), copytruncate(), write('e\n')),
    'c\n|d\n|e\n',
  ],
];

describe.each(CASES)('%s', (_, first, rotation, rest) => {
  beforeEach(() => {
    write('h\nold\n', `${log}.7`);
    write('other\nlog\n', join(log, '../app-2.log'));
    write(first);
  });

  test('loses and doubles nothing', async () => {
    expect(await read(undefined, rotation)).toMatchObject({ text: first + rest, warnings: [] });
  });

  test('nor when it happens between two runs', async () => {
    const { at } = await read();
    rotation();
    const second = await read(at());
    expect(second).toMatchObject({ text: rest, warnings: [] });
    write('z\n');
    expect((await read(second.at())).text).toBe('z\n');
  });
});

test('a place within a chunk is one to resume from', async () => {
  write('a\nb\nc');
  const { at } = await read();
  write('d\n');
  expect((await read(at(1))).text).toBe('cd\n');
});

test('what a slow writer adds to the renamed file is read, also after a restart', async () => {
  write('a\nb\n');
  const { text, at } = await read(
    undefined,
    () => (rename(), write('c\n')),
    () => write('late\n', `${log}.1`),
  );
  expect(text).toBe('a\nb\n|c\nlate\n');
  write('later\n', `${log}.1`);
  expect((await read(at())).text).toBe('later\n');
});

test('rows that were read between the copy and the truncation are not read again', async () => {
  write('a\nb\n');
  const copy = () => (copyFileSync(log, `${log}.1`), write('c\n'));
  expect(await read(undefined, copy, () => (truncateSync(log), write('d\n')))).toMatchObject({
    text: 'a\nb\nc\n|d\n',
    warnings: [],
  });
});

test('a truncation without a copy is a warning, and an error between two runs', async () => {
  write('a\nb\n');
  const { text, warnings, at } = await read(undefined, () => writeFileSync(log, 'c\n'));
  expect({ text, warnings }).toEqual({ text: 'a\nb\n|c\n', warnings: ['file-truncated'] });
  writeFileSync(log, 'd\ne\n');
  await expect(read(at())).rejects.toThrow('no longer has the 2 bytes that were read');
});
