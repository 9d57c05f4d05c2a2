import { textLogs } from '@tensekit/format-text';
import type { Word } from '@tensekit/models';
import { chunked, present, readerOf, rowsOf, valuesOf } from '../../../../packages/io/logs/test/helpers';

const [format] = present(textLogs().formats);
const { read, stream, warnings, codes } = readerOf(format);
const AT = '2025-03-14T09:05:07';

const firstRow = (word: Word, names: string[]) =>
  Object.fromEntries(names.map((name) => [name, name === 'at' ? word.describe(0).time : valuesOf(word, name)[0]]));

// prettier-ignore
test.each<[string, string, Record<string, string>]>([
  ['syslog', 'Mar 14 09:05:07 web1 sshd[41]: Accepted key for ann', { at: 'Mar 14 09:05:07', host: 'web1', program: 'sshd', pid: '41', message: 'Accepted key for ann' }],
  ['syslog', '<38>Mar  4 09:05:07 web1 kernel: eth0 up', { at: 'Mar 4 09:05:07', severity: 'info', program: 'kernel', pid: '', message: 'eth0 up' }],
  ['syslog', '2025-03-14T10:05:07.25+01:00 web1 systemd[1]: Started x', { at: `${AT}.25Z`, program: 'systemd', message: 'Started x' }],
  ['rfc5424', '<11>1 2025-03-14T09:05:07Z db - 9 - [q n="a\\]b"] \ufeffslow', { host: 'db', program: '', pid: '9', severity: 'err', n: 'a]b', message: 'slow' }],
  ['access', '10.0.0.1 - bo [14/Mar/2025:04:05:07 -0500] "GET /a?b=c HTTP/2.0" 404 - "-" "x \\"y\\""', { at: `${AT}Z`, client: '10.0.0.1', user: 'bo', method: 'GET', path: '/a?b=c', status: '404', bytes: '', referrer: '', agent: 'x "y"' }],
  ['access', 'shop:443 ::1 - - [14/Mar/2025:09:05:07 +0000] "\\x16\\x03" 400 7', { vhost: 'shop:443', client: '::1', user: '', method: '', status: '400', bytes: '7' }],
  ['container', '2025-03-14T09:05:07.000000009Z stderr F {"a":{"b":12345678901234567891},"message":"hi"}', { at: `${AT}.000000009Z`, stream: 'stderr', 'a.b': '12345678901234567891', message: 'hi' }],
  ['logfmt', 'level=warn ts=2025-03-14T09:05:07Z msg="a \\"b\\" c=d" to=x,y', { at: `${AT}Z`, level: 'warn', msg: 'a "b" c=d', c: '', to: 'x,y' }],
  ['logfmt', 'time=1741943107.5 a=1', { at: `${AT}.5Z`, a: '1' }],
  ['glog', 'W0314 09:05:07.120000    88 pod.go:31] "Slow" pod="a/b"', { at: 'Mar 14 09:05:07.12', level: 'W', source: 'pod.go:31', pod: 'a/b' }],
  ['android', '03-14 09:05:07.100  512  530 E Zygote  : died', { level: 'E', pid: '512', thread: '530', tag: 'Zygote' }],
  ['android', '03-14 09:05:07.100 W/Wifi( 77): lost', { level: 'W', pid: '77', tag: 'Wifi' }],
  ['timed', '09:05:07.100 [pool 1] WARN  a.B - late (id=7, n=2)', { at: '09:05:07.1', level: 'WARN', message: 'a.B - late (id=7, n=2)', id: '7', n: '2' }],
  ['timed', '2025-03-14 09:05:07,100 - shop.cart - ERROR - empty', { at: `${AT}.1Z`, level: 'ERROR', message: 'empty' }],
  ['timed', '2025/03/14 09:05:07 listening on :80', { at: `${AT}Z`, level: '', message: 'listening on :80' }],
  ['timed', '2025/03/14 09:05:07 [error] 7#7: refused', { level: 'error', message: '7#7: refused' }],
  ['timed', '[Fri Mar 14 09:05:07.5 2025] [core:warn] [pid 3] full', { at: `${AT}.5Z`, level: 'warn', message: '[pid 3] full' }],
  ['timed', '14-Mar-2025 09:05:07.001 SEVERE [main] down', { at: `${AT}.001Z`, level: 'SEVERE' }],
  ['timed', '2025-03-14 10:05:07.001 CET [88] LOG:  ready', { at: `${AT}.001Z`, level: 'LOG', message: 'ready' }],
  ['timed', '[2025-03-14 09:05:07] shop.ERROR: no cart', { level: 'ERROR', message: 'no cart' }],
  ['timed', '2025-03-14T09:05:07.1Z 0 [Note] [InnoDB] up', { level: 'Note', message: '[InnoDB] up' }],
  ['timed', 'main::INFO::2025-03-14 09:05:07,100::up', { at: `${AT}.1Z`, message: 'up' }],
  ['timed', '[WARN] 2025-03-14 09:05:07 hot', { level: 'WARN', message: 'hot' }],
  ['timed', 'I, [2025-03-14T09:05:07.5 #12]  INFO -- : up', { at: `${AT}.5Z`, level: 'INFO', message: 'up' }],
  ['timed', '250314 090507 35 INFO stored', { at: `${AT}Z`, level: 'INFO' }],
  ['timed', '20250314-9:5:7:42|Step|moved', { at: `${AT}.042Z`, message: 'Step|moved' }],
  ['timed', 'old.2017-05-16_13:53:08 2025-03-14 09:05:07 INFO up', { at: `${AT}Z` }],
  ['timed', '- 1741943107 rack7 down', { at: `${AT}Z`, message: 'rack7 down' }],
  ['timed', '[   12.500000] usb 1-1: new', { at: '12.5', message: 'usb 1-1: new' }],
  ['lines', 'WARNING:root:low disk=3', { level: 'WARNING', message: 'root:low disk=3', disk: '3' }],
])('%s: %s', async (layout, line, expected) => {
  const text = `${line}\n${line}\n`;
  const word = await read(text);
  expect(firstRow(word, Object.keys(expected))).toEqual(expected);
  expect([word.summarise(undefined as never, false), valuesOf(word, 'text')]).toMatchObject([{ layout }, [line, line]]);
  expect(format.recognises?.(text, new Uint8Array())).toBeGreaterThan(0.3);
});

const TRACE = `starting
2025-03-14 09:05:07 INFO one
2025-03-14 09:05:08 ERROR two
Failure at 09:05:08, code=7
  2025-03-14 09:05:08 quoted

2025-03-14 09:05:09 INFO thr`;

test.each([
  ['as it is', TRACE],
  ['with CRLF', TRACE.replaceAll('\n', '\r\n')],
  ['with CR', TRACE.replaceAll('\n', '\r')],
  ['in colour', TRACE.replace(/INFO|ERROR|Failure|^2025-03-14/gm, '\x1b[1;31m$&\x1b[0m')],
  ['with the zeros of a crash', TRACE.replace('\n2025-03-14 09:05:09', `\n${'\0'.repeat(40)}2025-03-14 09:05:09`)],
])('lines join the record above, %s, however the bytes are cut', async (_, text) => {
  for (const size of [7, 1000]) {
    const words = [await read(chunked(text, size))];
    expect(warnings).toMatchObject([{ code: 'passed-lines', location: { line: 1 } }]);
    for (const batches of [words, await stream(chunked(text, size))]) {
      expect(batches.flatMap((word) => valuesOf(word, 'message'))).toEqual([
        'one',
        'two\nFailure at 09:05:08, code=7\n  2025-03-14 09:05:08 quoted',
        'thr',
      ]);
      expect(batches.flatMap(rowsOf).map(({ row, line }) => `${row}:${line}`)).toEqual(['1:2', '2:3', '3:7']);
    }
    expect([valuesOf(words[0], 'code'), rowsOf(words[0])[0].text]).toEqual([
      ['', '7', ''],
      '2025-03-14 09:05:07 INFO one',
    ]);
  }
});

test('bytes that are not UTF-8 are ordinary, and binary data is refused', async () => {
  const word = await read(
    Buffer.from('Mar 14 09:05:07 h p[1]: caf\xe9\nMar 14 09:05:08 h p[1]: caf\xc3\xa9\n', 'latin1'),
  );
  expect(valuesOf(word, 'message')).toEqual(['café', 'café']);
  const noise = Uint8Array.from({ length: 600 }, (_, at) => 1 + ((at * 37 + 70) % 251));
  await expect(read(noise)).rejects.toThrow('this is binary data');
});

test("the parts of a container's line are joined, each stream's by themselves", async () => {
  const lines = ['stdout P {"a":', 'stderr F ERROR x', 'stdout F 1}', 'stdout P cut'];
  const word = await read(lines.map((line, index) => `2025-03-14T09:05:0${index}Z ${line}\n`).join(''), { sort: true });
  expect(['message', 'a', 'stream', 'level'].map((name) => valuesOf(word, name))).toEqual([
    ['{"a":1}', 'ERROR x', 'cut'],
    ['1', '', ''],
    ['stdout', 'stderr', 'stdout'],
    ['', 'ERROR', ''],
  ]);
});

test('a damaged line of an access log is told of', async () => {
  const line = '::1 - - [14/Mar/2025:09:05:07 +0000] "GET / HTTP/1.1" 200 7\n';
  expect((await read(`${line}::1 - - [14/Ma\n${line}`)).length).toBe(2);
  expect(warnings).toMatchObject([{ code: 'joined-lines', location: { line: 2 } }]);
});

test('stragglers are sorted with a warning; a stream names --lateness', async () => {
  const text = '09:05:07 a\n09:05:09 c\n09:05:08 b\n';
  expect(rowsOf(await read(text)).map(({ row }) => row)).toEqual([1, 3, 2]);
  expect(warnings).toMatchObject([{ code: 'sorted-records', location: { line: 3 } }]);
  await expect(stream(text)).rejects.toMatchObject({ diagnostics: [{ hint: expect.stringContaining('--lateness') }] });
});

test('a pair in a message takes neither the role of time nor that of case', async () => {
  const word = await read('09:05:07 a\n09:05:08 ping time=12ms ts=4 case=upper\n');
  expect([rowsOf(word)[1].time, word.cases, valuesOf(word, 'case')]).toEqual(['09:05:08', undefined, ['', 'upper']]);
});

test('dates of two digits each are read in the order that fits, and a doubt is told', async () => {
  expect(rowsOf(await read('14/03/25 09:05:07 a\n15/03/25 09:05:07 b\n'))[0].time).toBe(`${AT}Z`);
  expect(codes()).toEqual(['assumed-date-order']);
  expect(rowsOf(await read('03/14/25 09:05:07 a\n03/15/25 09:05:07 b\n'))[0].time).toBe(`${AT}Z`);
  expect(codes()).toEqual([]);
});

test('--pattern and --time-format describe the rest', async () => {
  const pattern = '^#(?<unit>\\d+) at (?<time>\\d+) (?<event>\\w+)';
  const word = await read('#7 at 10 arm é fast\n  more\n#8 at 12 fire\n', { pattern });
  expect(['unit', 'event', 'message'].map((name) => valuesOf(word, name))).toEqual([
    ['7', '8'],
    ['arm', 'fire'],
    ['é fast\n  more', ''],
  ]);
  expect(valuesOf(await read('09:05:07 by ann\n09:05:08 x\n', { pattern: 'by (?<user>\\w+)' }), 'user')).toEqual([
    'ann',
    '',
  ]);
  expect(codes()).toEqual(['unmatched-records']);
  await expect(read('a\n', { pattern })).rejects.toThrow('no line matches --pattern');
  await expect(read('a\n', { pattern: '(a)' })).rejects.toThrow('named groups');
  const described = await read('2025_073 09h05m07 up\n', { timeFormat: '%Y_%j %Hh%Mm%S' });
  expect(firstRow(described, ['at', 'message'])).toEqual({ at: `${AT}Z`, message: 'up' });
});

test.each([
  [true, 'Starting, please wait\n2025-03-14 09:05:07,100 INFO a\n2025-03-14 09:05:07,200 INFO b\n'],
  [true, 'disk full, retrying now\nlink down, giving up\n'],
  [true, '20250314-09:05:07:1|a|b\n20250314-09:05:08:1|a|c\n'],
  [false, 'when,what\n2025-03-14 09:05:07,up\n2025-03-14 09:05:08,down\n'],
  [false, 'what;when\nup now;2025-03-14 09:05:07\n'],
  [false, 'time,note\n2025-03-14 09:05:07,100 INFO a\n'],
  [false, 'Export of 2025-03-14 09:05:07\n\ntime\tevent\n1\ta\n2\tb\n'],
  [false, '2025-03-14T09:05:07Z,up,3\n2025-03-14T09:05:08Z,down,4\n'],
  [false, 'p,q\n'],
  [false, 'p\n1\n0\n'],
  [false, '{"time":"2025-03-14 09:05:07"}\n'],
])('outbids a table (%s): %j', (isText, head) => {
  const certainty = format.recognises?.(head, new Uint8Array()) ?? 0;
  expect([certainty > 0.3, certainty < 0.1]).toEqual([isText, !isText]);
});
