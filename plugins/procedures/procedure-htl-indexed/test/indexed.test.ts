import { createRun, finishSync, settle, sourceOf, type CheckProcedure, type Run } from '@tensekit/kernel';
import { htlOperators } from '@tensekit/logic-htl';
import { foOperators } from '@tensekit/logic-fo';
import { createWord } from '@tensekit/models';
import { parse, rational } from '@tensekit/syntax';
import { formulas, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { dataChecker } from '../../../../packages/algorithms/data-search/test/checker';
import { firstOrder, richHtl, richWords, wordOf } from '../../../../packages/algorithms/data-search/test/vocabulary';
import { htlIndexed } from '../src';

const checker = dataChecker();
const procedure = 'htl-indexed';

/** One search over conditions that are rich in guards. */
const searches = (() => {
  const condition = formulas({
    leaves: [
      '~x',
      '~x',
      'a = x.a',
      'b = x.a',
      'a != x.b',
      'b > x.b',
      'a <= x.a',
      'x <= 2',
      'x > -3',
      'x',
      'Y x',
      '(@x. p)',
    ],
    unary: ['F', 'O+', 'G+', 'H'],
    depth: 2,
  });
  const operator = fc.constantFrom(
    'U',
    'U+',
    'S',
    'S+',
    'W',
    'R',
    'T',
    'U[1,4]',
    'S(0,3)',
    'S+[2,inf)',
    'W[1,3)',
    'T[1,4]',
  );
  return fc.tuple(condition, operator, condition).map(([a, op, b]) => `let x. (${a}) ${op} (${b})`);
})();

/** With a guarded search beside it, any formula is taken. */
const accepted = (formula: string) => `(${formula}) & let x. F ~x`;

test.each([
  ['guarded searches', searches],
  ['any formula', richHtl()],
])('finds the rows that the definition finds: %s', (_, bodies) => {
  const property = fc.property(bodies, richWords(false, 10), (body, input) => {
    const atRow = (row: number) =>
      checker.checkSync({ input, formula: `${'X '.repeat(row - 1)}(${body})`, logic: 'htl', procedure: 'definition' });
    const rows = input.events.map((_, i) => i + 1).filter((row) => atRow(row).verdict === 'fails');
    expect(checker.checkSync({ input, formula: `G (${accepted(body)})`, procedure }).violations?.rows).toEqual(rows);
  });
  fc.assert(property, seeded(120));
});

test('agrees with the definition of FO', () => {
  const property = fc.property(firstOrder(5, ['$.a = $.b']), richWords(false), (sentence, input) => {
    const formula = `(${sentence}) & forall x. exists y. x <= y & x ~ y`;
    const expected = checker.checkSync({ input, formula, procedure: 'definition' }).verdict;
    expect(checker.checkSync({ input, formula, procedure })).toMatchObject({ verdict: expected, procedure });
  });
  fc.assert(property, seeded(120));
});

test('keeps the cases of a log apart', () => {
  const property = fc.asyncProperty(
    searches,
    fc.array(richWords(false, 5), { minLength: 2, maxLength: 3 }),
    async (body, cases) => {
      const rows = cases.flatMap(({ events }, id) =>
        events.map(({ labels, time, data, fields }) =>
          [id, time, +labels.includes('p'), +labels.includes('q'), data, fields.a, fields.b].join(),
        ),
      );
      const formula = `G (${accepted(body)})`;
      const alone = cases.map((input) => checker.checkSync({ input, formula, procedure: 'htl-general' }));
      for (const name of [procedure, 'htl-general']) {
        const input = sourceOf('log.csv', ['case,time,p,q,data,a,b', ...rows].join('\n'));
        const result = await checker.check({ input, formula, data: 'data', procedure: name });
        expect(result.cases?.ids).toEqual(alone.flatMap(({ verdict }, id) => (verdict === 'fails' ? String(id) : [])));
        expect(result.violations?.count).toBe(alone.reduce((sum, { violations }) => sum + (violations?.count ?? 0), 0));
        const first = alone.find(({ verdict }) => verdict === 'fails');
        expect(result.violations?.samples?.[0]?.openAtEnd).toBe(first?.violations?.samples?.[0].openAtEnd);
      }
    },
  );
  return fc.assert(property, seeded(40));
});

test('shows the bound values at each violating row', () => {
  const { violations } = checker.checkSync({
    input: wordOf('open:7 open:8 close:7'),
    formula: 'G (open -> let x. F (close & ~x))',
  });
  expect(violations).toMatchObject({
    count: 1,
    rows: [2],
    samples: [{ bindings: { 'x.data': '8' }, openAtEnd: true }],
  });
});

test('counts the rows that break an outer forall', () => {
  const formula = 'forall x. use(x) -> exists y. y < x & y ~ x & open(y)';
  expect(checker.checkSync({ input: wordOf('use:1 open:1 use:1 use:2'), formula })).toMatchObject({
    violations: { rows: [1, 4] },
    replayed: true,
  });
});

test('refuses a formula without any guard, which the general procedure then takes', () => {
  const job = { input: wordOf('p:1 p:2'), formula: 'G let x. F data >= x.data' };
  expect(checker.checkSync({ ...job, procedure }).message).toContain('no search is guarded');
  expect(checker.checkSync(job)).toMatchObject({ verdict: 'holds', procedure: 'htl-general' });
});

describe('the steps counted grow linearly', () => {
  /** Few users, many ids, and no `never`, so that a search without an index would run to the end. */
  const logOf = (length: number) =>
    createWord({
      atoms: ['never'],
      events: Array.from({ length }, (_, i) => ({
        labels: [['open', 'use', 'close'][i % 3]],
        time: rational(i),
        data: String(Math.floor(i / 3)),
        fields: { id: String(Math.floor(i / 3)), user: 'u', host: `h${i % 2}`, n: String(i) },
      })),
    });
  const logs = [logOf(300), logOf(1200)];

  function steps(text: string, model: (typeof logs)[0]) {
    const logic = text.startsWith('forall') ? 'fo' : 'htl';
    const { formula } = parse(text, logic === 'fo' ? foOperators : htlOperators);
    const question = { logic, semantics: 'finite', formula, model, options: {} };
    const indexed = htlIndexed().procedures?.[0] as CheckProcedure;
    expect(indexed.assess?.(question)).toHaveProperty('cost');
    let total = 0;
    const run: Run = Object.assign(createRun(), { tick: (count = 1) => void (total += count) });
    finishSync(settle(indexed.decide(question, run, undefined as never)));
    return total;
  }

  test.each([
    'G (open -> let x. F (never & ~x))',
    'G (let x. open -> !O+ (open & x.id = id))',
    'G (use -> let x. Y (!(close & id = x.id) S (open & id = x.id)))',
    'G (close -> let x. G (id = x.id -> !use))',
    'G (close -> let x. G+ (use -> id != x.id))',
    'G (let x. F (never & user = x.user & host = x.host))',
    'G (let x. !O (user != x.user))',
    'G (let x. G (user = x.user & host = x.host | host != x.host))',
    'G (let x. user = x.user U never)',
    'G (let x. (user = x.user -> !never) W (~x & never))',
    'G (let x. F[5,1000000] (user = x.user & never))',
    'G (let x. F (user = x.user & host = x.host & x > 1000000))',
    'G (let x. F (user = x.user & F (never & user = x.user)))',
    'G (let x. F (use & F (never & ~x)))',
    'G (let x. F+ (user = x.user & n < x.n))',
    'G (let x. F (host = x.host & user != x.user))',
    'G (let x. F let y. never & x.user = y.user)',
    'G (let x. F (close & (id = x.user | user = x.id)))',
    'forall x. exists y. never(y) & x ~ y',
    'forall x. forall y. x.user = y.user & x != y -> !never(y)',
  ])('%s', (text) => {
    const [short, long] = logs.map((log) => steps(text, log));
    expect(long).toBeLessThanOrEqual(4.2 * short);
  });
});
