import { sourceOf, type Options, type Result } from '@tensekit/kernel';
import { seeded, type Vocabulary } from '@tensekit/testing';
import fc from 'fast-check';
import { HEADER, logs, MIXED, MTL, propertiesOf, RUNS, textOf, VOCABULARIES, type Line } from './arbitraries';
import { checker, watchInLives } from './support';

const CLOSED_TESTS = [
  'count[0,2](p) >= 2',
  'sum(0,2](v where q) < 3',
  'max[1,3](v) - min[0,1](v where p) > 0',
  'avg[0,inf)(v / 2 where !q) <= 0.9',
  'distinct[0,2](id) = 2',
  'distinct[1,inf)(v + id) > 1',
  'min[0,inf)(time - v where p) < 0',
  'count[0,2](p & !F[0,1] q) <= 1',
  'sum[0,1](v where X p) + count[0,1](q) > 2',
  'max[0,2](count[0,1](p)) = 2',
  'max[0,2](count[0,1](F q) where p) = 2',
  'v + 1 > id',
  'v in {1, 3}',
  'id =~ /[12]/',
];
const BOUND_TESTS = [
  'count[0,2](p & id = $.id) >= 2',
  'sum[1,inf)(v where id = $.id | v = $.id) < 4',
  'distinct[0,3](v where id = $.id & O[0,1] q) = 1',
  'count[0,2](v > $.v) = 1',
  'max[0,2](v - $.v where id = $.id) > 0',
  'count[0,2](id = $.id & F[0,1] (q & v = $.id)) < 1',
  'count[0,2](F (q & v > $.v)) < 2',
  'abs(v - $.v) <= 1',
  'time - $.time < 1',
  'time = $.time',
  'v = $.time',
  'id contains $.v',
  '(q & id = $.id)',
];
const TERMS: Vocabulary = {
  ...MIXED,
  unary: [...MIXED.unary, '@$.'],
  leaves: ['p', ...CLOSED_TESTS],
  withVariable: BOUND_TESTS,
  depth: 2,
};
const DENSE: Vocabulary = { ...MTL, unary: MTL.unary.filter((one) => !/^[XY]/.test(one)) };
const BOUNDED: Vocabulary = {
  unary: ['F[0,1]', 'G(0,2]', 'O[1,2]', 'H[0,1)', 'X', 'Y'],
  binary: ['U[0,2]', 'S+[1,3)', 'W[1,2)'],
  leaves: ['p', 'v > 1.5', 'id <= v', 'avg[0,2](v) < 2', 'count[0,1](X p) > 1'],
};

const keyed = fc
  .tuple(
    fc.constantFrom('G (p -> let x. ', 'G (let x. ', '(let x. '),
    fc.constantFrom('', '!'),
    fc.constantFrom('F ', 'F[0,2] ', 'F+(1,3] ', '(!p | q) U[1,inf) ', 'O[0,1] q U+ '),
    fc.constantFrom('q & id = x.id', 'v = x.id', 'q & id = x.id & v = x.v'),
  )
  .map(([top, sign, search, goal]) => `${top}${sign}(${search}(${goal})))`);

const facts = ({ verdict, violations, cases, robustness, message }: Result) => ({
  verdict,
  message,
  cases,
  robustness,
  rows: violations?.rows,
});
const piecesOf = (log: readonly Line[]) => log.map((row, index) => (index ? '' : HEADER) + textOf(row));
const cuts = fc.array(fc.nat(9), { maxLength: 3 });
const check = (log: readonly Line[], formula: string, options: Options) =>
  checker.check({ ...options, formula, input: sourceOf('log.csv', piecesOf(log).join('')) });

const eagerly = fc.constantFrom({}, { procedure: 'eager' });
const KINDS: [string, fc.Arbitrary<string>, Options, fc.Arbitrary<Options>?][] = [
  ['MTL', propertiesOf(VOCABULARIES.MTL), {}, eagerly],
  ['TPTL', propertiesOf(VOCABULARIES.TPTL), { logic: 'htl' }, eagerly],
  ['HTL', propertiesOf(VOCABULARIES.HTL), { logic: 'htl', data: 'id' }, eagerly],
  ['keyed responses', keyed, {}, fc.constant({ procedure: 'monitor-keyed' })],
  ['terms', propertiesOf(TERMS), { logic: 'htl' }, eagerly],
  ['--hold', propertiesOf(DENSE), { hold: true }],
  ['the continuous semantics', propertiesOf(DENSE), { semantics: 'continuous', logic: 'mtl' }],
];

test.each(KINDS)(
  '%s: restarts change no violation and no id, the semantics replays each, and the result is that of check',
  async (_, properties, options, own = fc.constant({})) => {
    const property = fc.asyncProperty(properties, logs, cuts, own, async (formula, log, places, procedure) => {
      const whole = await watchInLives([piecesOf(log).join('')], [], formula, { ...options, ...procedure });
      const resumed = await watchInLives(piecesOf(log), places, formula, { ...options, ...procedure });
      const listed = ({ reported }: typeof whole) =>
        reported.map(({ id, violation }) => JSON.stringify([id, violation])).sort();
      expect(facts(whole.result)).toEqual(facts(await check(log, formula, options)));
      expect(whole.reported.filter(({ replayed }) => !replayed)).toEqual([]);
      expect(facts(resumed.result)).toEqual(facts(whole.result));
      expect(listed(resumed)).toEqual(listed(whole));
    });
    await fc.assert(property, seeded(RUNS / 4));
  },
  600_000,
);

test.each(KINDS.filter(([name]) => /^MTL|keyed|terms|hold/.test(name)))(
  '%s: --open-end reports what check does, and only what no sequel can mend',
  async (_, properties, options) => {
    const property = fc.asyncProperty(properties, logs, logs, async (formula, log, sequel) => {
      const { result } = await watchInLives(piecesOf(log), [], formula, { ...options, openEnd: true });
      const checked = await check(log, formula, { ...options, openEnd: true });
      const latest = (id: string) => log.findLast((row) => row.case === id)?.time ?? 0;
      const longer = await check(
        [...log, ...sequel.map((row) => ({ ...row, time: row.time + latest(row.case) + 0.5 }))],
        formula,
        options,
      );
      expect(result.cases?.ids).toEqual(expect.arrayContaining([...(checked.cases?.ids ?? [])]));
      expect(result.violations?.rows ?? []).toEqual(expect.arrayContaining([...(checked.violations?.rows ?? [])]));
      expect(longer.cases?.ids).toEqual(expect.arrayContaining([...(result.cases?.ids ?? [])]));
      expect(longer.violations?.rows ?? []).toEqual(expect.arrayContaining([...(result.violations?.rows ?? [])]));
      const failures = ({ violations, cases, openAtEnd = 0 }: Result) =>
        openAtEnd + (violations?.count ?? cases?.failing ?? 0);
      expect(failures(result)).toBe(failures(checked));
    });
    await fc.assert(property, seeded(RUNS / 8));
  },
  600_000,
);

/** Several logs end to end. */
const longLogs = fc.array(logs, { minLength: 8, maxLength: 16 }).map((parts) => {
  const clocks: Record<string, number> = {};
  return parts.flatMap((part) => {
    const starts = { ...clocks };
    return part.map((row) => ({ ...row, time: (clocks[row.case] = (starts[row.case] ?? 0) + row.time) }));
  });
});

test('--robustness is that of check, over stretches and restarts', async () => {
  const property = fc.asyncProperty(
    propertiesOf(BOUNDED),
    longLogs,
    fc.nat(60),
    fc.boolean(),
    async (formula, rows, cut, hasCases) => {
      const log = hasCases ? rows : rows.toSorted((a, b) => a.time - b.time);
      const options = { robustness: true, logic: 'mtl', case: hasCases ? 'case' : 'none' };
      const { result } = await watchInLives(piecesOf(log), [cut], formula, options);
      expect(facts(result)).toEqual(facts(await check(log, formula, options)));
    },
  );
  await fc.assert(property, seeded(RUNS / 16));
}, 600_000);

test('--lateness gives the result of check --sort, over restarts too', async () => {
  const delays = fc.array(fc.constantFrom(0, 0, 0.5, 1, 2), { minLength: 10, maxLength: 10 });
  const properties = fc.oneof(...KINDS.slice(3, 5).map(([, some]) => some));
  const property = fc.asyncProperty(properties, logs, delays, cuts, async (formula, rows, late, places) => {
    const arrivals = rows.map((row, index) => ({ row, at: row.time + late[index % 10] }));
    const log = arrivals.sort((a, b) => a.at - b.at).map(({ row }) => row);
    const { result } = await watchInLives(piecesOf(log), places, formula, { logic: 'htl', lateness: '2' });
    expect(facts(result)).toEqual(facts(await check(log, formula, { logic: 'htl', sort: true })));
  });
  await fc.assert(property, seeded(RUNS / 4));
}, 600_000);
