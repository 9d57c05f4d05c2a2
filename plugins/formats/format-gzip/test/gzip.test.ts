import { gzip } from '@tensekit/format-gzip';
import { createRun, readText, type Options, type Source } from '@tensekit/kernel';
import { gzipSync } from 'node:zlib';
import { present, chunked } from '../../../../packages/io/logs/test/helpers';

const [format] = present(gzip().formats);
const open = async (bytes: Uint8Array, options: Options = {}) =>
  (await present(format.read)({ ...chunked(bytes, 100), name: 'log.csv.gz' }, { options, run: createRun() })) as Source;
const TEXT = Array.from({ length: 5000 }, (_, row) => `${row},a\n`).join('');

test('unpacks, and drops the ending', async () => {
  const source = await open(gzipSync(TEXT));
  expect([source.name, await readText(source)]).toEqual(['log.csv', TEXT]);
});

test('reads every member of joined files', async () => {
  expect(await readText(await open(Buffer.concat([gzipSync('a\n'), gzipSync('b\n')])))).toBe('a\nb\n');
});

test('passes on a file that was unpacked already', async () =>
  expect(await readText(await open(Buffer.from(TEXT)))).toBe(TEXT));

test('a cut or damaged file is an error, not a shorter log', async () => {
  const packed = gzipSync(TEXT);
  await expect(readText(await open(packed.subarray(0, -20)))).rejects.toThrow('not whole gzip data');
  await expect(readText(await open(packed.fill(7, 200, 220)))).rejects.toThrow('not whole gzip data');
});

test('the unpacked size has a limit', async () => {
  await expect(readText(await open(gzipSync(TEXT), { maxUnpacked: '10K' }))).rejects.toThrow('--max-unpacked');
});
