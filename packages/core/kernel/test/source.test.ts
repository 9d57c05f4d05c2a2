import { bytesOption, createRun, finishSync, millisecondsOption, peek, readText, sourceOf } from '../src';

const TEXT = 'a: größe € 1\nb\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['UTF-16', utf16(`\ufeff${TEXT}`)],
  ['big-endian UTF-16', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 without a mark', utf16(TEXT)],
  ['Windows-1252', Buffer.from(TEXT.replace('€', '\x80'), 'latin1')],
])('%s changes nothing', async (_name, bytes) => {
  expect(await readText(sourceOf('a', new Uint8Array(bytes)))).toBe(TEXT);
});

test('a Latin-1 comment does not spoil the UTF-8 of other lines', async () => {
  const bytes = Buffer.concat([Buffer.from('# café\n', 'latin1'), Buffer.from(TEXT)]);
  expect(await readText(sourceOf('a', new Uint8Array(bytes)))).toBe(`# café\n${TEXT}`);
});

test('peeking loses nothing, though the source reuses its buffer', async () => {
  const buffer = new Uint8Array(1);
  async function* chunks() {
    for (const byte of Buffer.from('abcde')) yield buffer.fill(byte);
  }
  const { head, source } = await peek({ name: 'a', chunks }, 2);
  expect([Buffer.from(head).toString(), await readText(source)]).toEqual(['ab', 'abcde']);
});

test('a file beyond the limit is refused by name', async () => {
  await expect(readText(sourceOf('big.smv', 'abc'), 2)).rejects.toThrow('big.smv: the file is larger');
});

test('options take units', () => {
  expect(['30s', '500ms', '2m', 1.5].map((timeout) => millisecondsOption({ timeout }, 'timeout'))).toEqual([
    30_000, 500, 120_000, 1500,
  ]);
  expect(['512M', '1GiB'].map((size) => bytesOption({ size }, 'size'))).toEqual([2 ** 29, 2 ** 30]);
});

test('an optional attempt gives up, and the run goes on', () => {
  const run = createRun();
  const spend = (steps) => () => (run.tick(steps), 'done');
  expect(finishSync(run.within(10_000, spend(20_000)))).toBeUndefined();
  expect(finishSync(run.within(10_000, spend(5000)))).toBe('done');
});
