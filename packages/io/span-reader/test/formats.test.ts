import { severalInputs, sourceOf } from '@tensekit/kernel';
import { describeSpan } from '@tensekit/spans';
import { createToolkit } from '@tensekit/toolkit';
import { gzipSync } from 'node:zlib';

const checker = createToolkit();
const file = (content, name = 'a.json') =>
  sourceOf(name, typeof content === 'string' ? content : JSON.stringify(content, null, 1));
const check = (input, formula, options) => checker.check({ input, formula, ...options });
const failing = async (input, formula, options) => {
  const result = await check(input, formula, options);
  return result.violations?.rows ?? result.message;
};

/** The columns of each span, with the parent as its number. */
async function read(input, columns, options) {
  const { model, warnings } = await checker.checkAll({ input, ...options });
  const rows = Array.from({ length: model.length }, (_, span) =>
    columns
      .split(' ')
      .map((column) => {
        if (column === '^') return model.parents[span] + 1;
        return column === '@'
          ? describeSpan(model, span).time
          : column === '~'
            ? /lasts ([^,]+)/.exec(describeSpan(model, span).text)[1]
            : (model.text(column, span) ?? '-');
      })
      .join(' '),
  );
  return Object.assign(rows, ...(warnings.length ? [{ warnings: warnings.map(({ code }) => code) }] : []));
}
const warned = (rows, ...warnings) => Object.assign(rows, { warnings });

const T = 1_700_000_000_000_000;
const [TRACE, A, B, C] = ['ab'.repeat(16), 'a'.repeat(16), 'b'.repeat(16), 'c'.repeat(16)];
const pair = (key, value) => ({ key, value });
const otlpSpan = (spanId, parentSpanId, name, from, to, more) => ({
  ...{ traceId: TRACE, spanId, parentSpanId, name },
  ...{ startTimeUnixNano: `${T}00${from}`, endTimeUnixNano: `${T}00${to}`, ...more },
});
const request = (service, ...spans) => ({
  resourceSpans: [
    {
      scopeSpans: [{ spans }],
      resource: { attributes: [pair('service.name', { stringValue: service }), pair('zone', { stringValue: 'eu' })] },
    },
  ],
});

describe('OTLP', () => {
  const attributes = [
    pair('zone', { stringValue: 'u"s' }),
    pair('n', { intValue: '9007199254740993' }),
    pair('hit', { boolValue: true }),
    pair('list', { arrayValue: { values: [{ intValue: 1 }, { stringValue: 'é' }] } }),
    pair('map', { kvlistValue: { values: [pair('k', { doubleValue: 0.5 })] } }),
    pair('name', { stringValue: 'hidden' }),
  ];
  const documents = [
    request('db', otlpSpan(B, A, 'query', 1, 2, { kind: 3, status: { message: 'no', code: 2 }, attributes })),
    request(
      'shop',
      otlpSpan(A, '', 'GET /é', 0, 3, {
        kind: 2,
        status: {},
        flags: 257,
        events: [{ name: '}' }],
        attributes: [attributes[1], attributes[2], pair('map.k', { intValue: 7 })],
      }),
    ),
  ];
  const lines = documents.map((document) => JSON.stringify(document)).join('\n');
  const COLUMNS = 'name ^ service kind error @ ~ zone n hit list map.k attributes.name';
  const EXPECTED = [
    'query 2 db client true 2023-11-14T22:13:20.000000001Z 1ns u"s 9007199254740993 true [1,"é"] 0.5 hidden',
    'GET /é 0 shop server false 2023-11-14T22:13:20Z 3ns eu 9007199254740993 true - 7 -',
  ];
  const bytes = new TextEncoder().encode(lines);
  const inPieces = (size) => ({
    name: 'a.json',
    async *chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
    },
  });
  const base64 = (id) => Buffer.from(id, 'hex').toString('base64');

  test.each([
    ['one a line', file(lines, 'a.jsonl')],
    ['with no ending', file(lines, 'traces')],
    [
      'indented, with CRLF and a mark',
      file(
        `\ufeff${documents
          .map((one) => JSON.stringify(one, null, 2))
          .join('\n')
          .replaceAll('\n', '\r\n')}`,
      ),
    ],
    ['in UTF-16', sourceOf('a.json', Buffer.from(`\ufeff${lines}`, 'utf16le'))],
    ['gzipped', sourceOf('a.json.gz', gzipSync(lines))],
    ['as a value', documents],
    ['in two files', severalInputs(documents.map((document) => file(document)))],
    ['with times as numbers', file(lines.replace(/"(\d{19})"/g, '$1'))],
    ['with ids in capitals', file(lines.replace(A, A.toUpperCase()).replace(TRACE, TRACE.toUpperCase()))],
    [
      "as Tempo's batches",
      file(
        lines
          .replaceAll('resourceSpans', 'batches')
          .replace(/[a-f]{16,}/g, base64)
          .replace('"kind":3', '"kind":"SPAN_KIND_CLIENT"')
          .replace('"code":2', '"code":"STATUS_CODE_ERROR"'),
      ),
    ],
    [
      'in snake case',
      file(lines.replace(/"\w+":/g, (key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`))),
    ],
  ])('%s', async (_, input) => expect(await read(input, COLUMNS)).toEqual(EXPECTED));

  test('a chunk may end at any byte', async () => {
    // The first 64 KiB are read in one piece, to tell the format.
    const padded = {
      name: 'a.json',
      async *chunks() {
        yield new Uint8Array(65_536).fill(0x20);
        yield* inPieces(this.size).chunks();
      },
    };
    for (const size of [1, 7, 50, 333])
      expect(await read({ ...padded, size }, COLUMNS, { format: 'otlp' })).toEqual(EXPECTED);
  });

  test('only the attributes that a formula names are kept, and nanoseconds stay exact', async () => {
    expect(await failing(file(lines), 'hit & map.k > 1 | n = 9007199254740992')).toEqual([1]);
    expect(await failing(file(lines), 'let x. [parent] (x.start - start = 1ns & x.end < end)')).toEqual([]);
    expect(await failing(file(lines), 'start > "2023-11-14T22:13:20Z"')).toEqual([2]);
    const model = await checker.load(file(lines), {}, ['hit']);
    expect(await failing(model, 'zone = eu')).toMatch(/"zone" was not read/);
  });

  test('times that are years apart stay exact', async () => {
    const input = request(
      's',
      otlpSpan(A, '', 'old', 1, 2, { startTimeUnixNano: '1000000000000000001' }),
      otlpSpan(B, A, 'new', 3, 5),
    );
    expect(await failing(input, '<after>[1ns,1ns] duration = 2ns')).toEqual([2]);
  });

  test.each([
    [`${lines}\n${lines.slice(0, 70)}`, /a\.json:3: the file ends inside a text/],
    [`${lines.slice(0, 70)}\n${lines}`, /a\.json:1: a text is not closed/],
    [lines.replace('"flags":257', '"flags":nope'), /a\.json:2: expected a value, but found "nope/],
    [lines.replace(`${T}003`, 'noon'), /a\.json:2: "endTimeUnixNano" of span 2 must be a number, not "noon"/],
    ['{"resourceSpans": [{"scopeSpans": [{"spans": [5]}]}]}', /a span must be an object, not 5/],
    ['{"resourceSpans": []}', /the input has no spans/],
  ])('bad input %#', async (text, message) => expect(await failing(file(text), 'true')).toMatch(message));

  test('a point logic is refused with advice', async () => {
    expect((await check(file(lines), 'G !error')).diagnostics[0].hint).toMatch(/needs no G/);
  });

  test('other signals are passed over with a warning', async () => {
    expect(await read(file(`{"resourceLogs":[{}]}\n${lines}`), 'name')).toEqual(
      warned(['query', 'GET /é'], 'passed-over'),
    );
  });
});

describe('Zipkin', () => {
  const record = (id, more) => ({ traceId: TRACE, id, ...more });
  const client = [
    record(A, { name: 'get', kind: 'CLIENT', timestamp: T, localEndpoint: { serviceName: 'web' } }),
    record(A, { name: 'late', duration: 90, tags: { error: '' } }),
  ];
  const server = [
    record(B, { parentId: A, name: 'sql', timestamp: T + 20, duration: 5, localEndpoint: { serviceName: 'api' } }),
    record(A, {
      name: 'serve',
      kind: 'SERVER',
      shared: true,
      timestamp: T + 10,
      duration: 50,
      localEndpoint: { serviceName: 'api' },
    }),
  ];

  test.each([
    ['one list', file([...client, ...server])],
    ['a list of lists', [client, server]],
    ['two files', severalInputs([file(client), file(server)])],
  ])('records merge, and a shared one takes over the children: %s', async (_, input) => {
    expect(await read(input, 'name ^ service kind error ~')).toEqual([
      'get 0 web client true 90us',
      'sql 3 api - false 5us',
      'serve 1 api server false 50us',
    ]);
  });

  test('it stays a log for a point logic, even beside a formula on spans', async () => {
    const input = () => file(server.toReversed());
    const { results } = await checker.checkAll({ input: input(), properties: ['G duration < 10', '<child> true'] });
    expect(results.map(({ semantics, violations }) => [semantics, violations.rows])).toEqual([
      ['finite', [1]],
      ['spans', [2]],
    ]);
    expect((await check(input(), 'duration > 10', { logic: 'ltl' })).verdict).toBe('holds');
    expect((await checker.load(input())).kind).toBe('word');
  });

  test("an application's log with such ids is a log", async () => {
    const rows = [{ traceId: TRACE, id: A, timestamp: '2024-01-01T00:00:00Z', event: 'start' }];
    expect((await check(file(rows), 'start')).semantics).toBe('finite');
  });

  test('it joins with OTLP', async () => {
    const otlp = file(request('db', otlpSpan(C, B, 'read', 1, 2)));
    expect(await read(severalInputs([file(server), otlp]), 'name ^')).toEqual(['sql 2', 'serve 0', 'read 1']);
    expect(
      await read(severalInputs([await checker.load(file(server), {}, []), await checker.load(otlp)]), 'name ^'),
    ).toEqual(['sql 2', 'serve 0', 'read 1']);
  });
});

test('Jaeger', async () => {
  const span = (spanID, operationName, references, tags) => ({
    traceID: TRACE,
    spanID,
    operationName,
    references,
    tags,
    startTime: T,
    duration: 7,
    processID: operationName,
  });
  const to = (refType, spanID, traceID = TRACE) => ({ refType, traceID, spanID });
  const trace = {
    spans: [
      span(`0${A.slice(1)}`, 'p', [to('CHILD_OF', B, 'ff')], [pair('span.kind', 'server'), pair('error', false)]),
      span(B, 'q', [to('FOLLOWS_FROM', C), to('CHILD_OF', A.slice(1))], [pair('error', true), pair('ip', 'own')]),
      span(C, 'q', [to('FOLLOWS_FROM', B)], null),
    ],
    processes: { p: { serviceName: 'web' }, q: { serviceName: 'db', tags: [pair('ip', '10.0.0.1')] } },
  };
  for (const input of [file({ data: [trace], errors: null }), file(trace), [trace]])
    expect(await read(input, 'name ^ service kind error ip ~')).toEqual([
      'p 0 web server false - 7us',
      'q 1 db - true own 7us',
      'q 2 db - false 10.0.0.1 7us',
    ]);
});

describe('Chrome', () => {
  const events = [
    { ph: 'X', name: 'inner', ts: 0.1, dur: 0.2, pid: 1, tid: 1, args: { data: { url: 'u' } } },
    { ph: 'E', ts: 0.30000000000000004, pid: 1, tid: 1, args: { data: { url: 'end' } } },
    { ph: 'B', name: 'outer', ts: 0, pid: 1, tid: 1 },
    { ph: 'X', name: 'aside', ts: 0.1, dur: 0.1, pid: 1, tid: 2 },
    { ph: 'i', name: 'mark', ts: 0.1, pid: 1, tid: 1 },
    { ph: 'M', name: 'process_name', pid: 1, args: { name: 'Browser' } },
    { ph: 'M', name: 'thread_name', pid: 1, tid: 1, args: { name: 'main' } },
  ];

  test.each([
    ['an object', file({ otherData: { a: [1] }, traceEvents: events })],
    ['a list that was never closed', file(`${JSON.stringify(events).slice(0, -1)},\n`)],
  ])('%s', async (_, input) => {
    expect(await read(input, 'name ^ service thread data.url ~')).toEqual([
      'inner 2 Browser main u 200ns',
      'outer 0 Browser main end 300ns',
      'aside 0 Browser - - 100ns',
    ]);
  });

  test('what is no span of a thread gets a warning', async () => {
    const odd = [
      { ph: 'b', ts: 1 },
      { ph: 'E', ts: 1 },
      { ph: 'B', name: 'a', ts: 2 },
      { ph: 'E', name: 'b', ts: 3 },
      { ph: 'B', name: 'c', ts: 4 },
    ];
    expect(await read(odd, 'name ~')).toEqual(
      warned(['a 1us', 'c 0'], 'passed-over', 'passed-over', 'mismatched-end', 'no-end'),
    );
  });

  test('a bare number counts microseconds, each file is a trace, and G reads a log', async () => {
    expect(await failing(events, 'duration <= 0.2')).toEqual([2]);
    expect((await check(severalInputs([file(events), file(events)]), 'true')).cases.total).toBe(2);
    expect((await check(events.slice(0, 2), 'G defined(ph)')).semantics).toBe('finite');
    expect(
      await failing(severalInputs([file(events), file(request('s', otlpSpan(A, '', 'a', 1, 2)), 'b.json')]), 'true'),
    ).toMatch(/b\.json.*not measured as those of a\.json/);
  });
});

describe('tables', () => {
  const table = (text) => file(text, 'a.csv');

  test('roles are found by their names', async () => {
    const csv =
      'Trace ID,span_id,parent_id,operation,begin,duration_ms,error\nt,1,,a,2024-01-01T00:00:00+01:00,1.5,false\nt,2,1,b,2023-12-31T23:00:00.000000001Z,2s,timeout\n';
    expect(await read(table(csv), 'trace name ^ @ ~ error', { start: 'begin', duration: 'duration_ms' })).toEqual([
      't a 0 2023-12-31T23:00:00Z 1.5ms false',
      't b 1 2023-12-31T23:00:00.000000001Z 2s true',
    ]);
  });

  test('rows may come as a value, in any order, with Unix times', async () => {
    const rows = [
      { job: 'a', from: T + 5, to: T + 9 },
      { job: 'b', from: T, to: T + 5 },
    ];
    expect(
      await failing(rows, 'a -> <Ai> (b & duration = 5us & duration = 5)', { start: 'from', end: 'to', event: 'job' }),
    ).toEqual([]);
  });

  test.each([
    [{ start: 's' }, /needs --start, and either --end or --duration/],
    [{ start: 's', end: 'ee' }, /no column "ee"/],
    [{ start: 's', end: 'e' }, /a\.csv:3: "soon" in the column "e" is no time/],
  ])('bad input %j', async (options, message) =>
    expect(await failing(table('name,s,e\na,1,2\nb,1,soon\n'), 'a', options)).toMatch(message),
  );

  test('a column may be spelled in any letter case', async () => {
    expect(
      await failing(table('NAME,S,E,HOST\na,1,2,x\na,1,2,y\n'), 'a -> host = x', { start: 's', end: 'e' }),
    ).toEqual([2]);
  });

  test('seconds are not assumed silently', async () => {
    const { warnings } = await check(table('name,s,e\na,1,2\n'), 'duration < 5ms', { start: 's', end: 'e' });
    expect(warnings.map(({ code }) => code)).toEqual(['no-unit']);
  });
});

describe('flaws', () => {
  const spans = (...list) => file({ kind: 'spans', spans: list });

  test('each gets a warning that names the span, and the check goes on', async () => {
    const input = () =>
      spans(
        { id: 'a', parent: 'b', name: 'one', start: 1, end: 9 },
        { id: 'b', parent: 'a', name: 'two', start: 5, end: 2 },
        { id: 'b', parent: 'gone', start: 3 },
        { id: 'c', parent: 'c', name: 'four' },
      );
    expect([...(await read(input(), 'name ^ @ ~'))]).toEqual(['one 0 1 8', 'two 1 5 0', '- 0 3 0', 'four 0 1 0']);
    const { warnings } = await check(input(), '[ancestor] true');
    expect(warnings.map(({ message, location }) => `${location.line}: ${message}`)).toEqual([
      '18: span 3 (id b) has no name',
      '18: span 3 (id b) has no end',
      '23: span 4 ("four", id c) has no start',
      '11: span 2 ("two", id b) ends before it starts',
      '18: span 3 (id b) has the id of an earlier span of its trace',
      '4: span 1 ("one", id a) is its own ancestor; the same goes for 1 more',
    ]);
  });

  test('a long cycle is cut once, and a deep chain needs no stack', async () => {
    const length = 20_000;
    const chain = Array.from({ length }, (_, id) => ({
      id,
      parent: (id + length - 1) % length,
      name: 'a',
      start: id,
      end: id,
    }));
    expect(await failing({ kind: 'spans', spans: chain }, 'count<ancestor>(a) = start')).toEqual([]);
  });

  test('a misspelt field gets a warning', async () => {
    expect((await check(spans({ name: 'a', start: 1, end: 2, parnet: 'b' }), 'a')).warnings[0].hint).toMatch(
      /did you mean "parent"/,
    );
  });

  test('names that never occur get the nearest one', async () => {
    const { warnings } = await check(
      spans({ name: 'charge', start: 1, end: 2, fields: { user: 'ann' } }),
      'chrage -> count<child>(usr = 1) = 0',
    );
    expect(warnings.map(({ hint }) => hint)).toEqual(['did you mean "charge"?', 'did you mean "user"?']);
  });
});
