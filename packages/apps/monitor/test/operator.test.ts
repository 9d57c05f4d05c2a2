import { jsonl } from '@tensekit/format-jsonl';
import { createChecker, ofType, type MonitorEvent } from '@tensekit/kernel';
import { htl } from '@tensekit/logic-htl';
import { ltl } from '@tensekit/logic-ltl';
import { mtl } from '@tensekit/logic-mtl';
import { monitors } from '@tensekit/procedure-monitor';
import {
  concat,
  firstValueFrom,
  lastValueFrom,
  map,
  of,
  range,
  Subject,
  throwError,
  toArray,
  type Observable,
} from 'rxjs';
import { monitorRows } from '../src';

const checker = createChecker({ plugins: [jsonl(), ltl(), mtl(), htl(), monitors()] });
const all = (rows: Observable<object>, formula: string, options = {}) =>
  lastValueFrom(rows.pipe(monitorRows(checker, { ...options, properties: [formula] }), toArray()));

test('a violation comes while the rows go on, and leaving unsubscribes from them', async () => {
  const rows = new Subject<object>();
  const first = firstValueFrom(rows.pipe(monitorRows(checker, { properties: ['G (ask -> F[0,1s] answer)'] })));
  rows.next({ time: new Date('2024-01-01T00:00:00Z'), event: 'ask' });
  await new Promise((resume) => setTimeout(resume));
  rows.next({ time: new Date('2024-01-01T00:00:01.001Z'), event: 'answer' });
  expect(await first).toMatchObject({ type: 'violation', violation: { row: 1, time: '2024-01-01T00:00:00Z' } });
  expect(rows.observed).toBe(false);
});

test('completion settles what is open; fields nest, and big integers keep their digits', async () => {
  const rows = of({ open: true, file: { id: 2n ** 53n + 1n } }, { close: true, file: { id: 2n ** 53n } });
  expect(await all(rows, 'G (open -> let x. F (close & file.id = x.file.id))')).toMatchObject([
    { type: 'violation', violation: { row: 1, openAtEnd: true, bindings: { 'x.file.id': '9007199254740993' } } },
    { type: 'result', result: { verdict: 'fails' } },
    { type: 'input', input: { events: 2 } },
  ]);
});

test('a sender may reuse one object, and each subscription starts afresh', async () => {
  const row = { n: 0 };
  const violations = range(1, 10_000).pipe(
    map((n) => Object.assign(row, { n })),
    monitorRows(checker, { properties: ['G n != 9000'] }),
    ofType('violation'),
    map(({ violation }) => violation.row),
    toArray(),
  );
  expect([await lastValueFrom(violations), await lastValueFrom(violations)]).toEqual([[9000], [9000]]);
});

test('an error of the rows follows their violations, and settles nothing', async () => {
  const events: MonitorEvent[] = [];
  const rows = concat(
    of({ p: false }),
    throwError(() => new Error('line down')),
  );
  const done = rows.pipe(monitorRows(checker, { properties: ['G p', 'F p'] })).forEach((event) => events.push(event));
  await expect(done).rejects.toThrow('line down');
  expect(events).toMatchObject([{ type: 'violation', name: 'G p' }]);
});

test('a bad row is an error that names it, unless such rows are skipped', async () => {
  const cyclic: Record<string, unknown> = {};
  cyclic.self = cyclic;
  const rows = of({ p: true }, cyclic, { p: false });
  await expect(all(rows, 'G p')).rejects.toThrow('row 2');
  expect((await all(rows, 'G p', { skipBadRows: true }))[0]).toMatchObject({ violation: { row: 3 } });
});

test('a bad formula is an error before any row has come', async () => {
  await expect(all(new Subject(), 'G (p ->')).rejects.toMatchObject({ diagnostics: [{ code: 'syntax' }] });
});
