import { Amount, quantityOf } from '@tensekit/models';
import { formulas } from '@tensekit/testing';
import fc from 'fast-check';
import { createAccumulator } from '../src';
import { checker } from './checker';

const RUNS = Number(process.env.TERM_RUNS ?? 1);
const VALUES = ['0', '1', '2', '-1', '0.1', '0.2', '0.3', '2.50', '1/3', '9007199254740993', '1e-20', '1s', 'n/a', ''];

const logs = fc
  .tuple(
    fc.array(
      fc.record({
        step: fc.constantFrom(0, 1, 1, 2, 3),
        event: fc.constantFrom('p', 'q'),
        user: fc.constantFrom('ann', 'bob', 'bob', ''),
        v: fc.constantFrom(...VALUES),
        w: fc.constantFrom('0', '1', '2', '0.5', ''),
        case: fc.constantFrom('a', 'a', 'b'),
      }),
      { minLength: 3, maxLength: 14, size: 'max' },
    ),
    fc.boolean(),
    // A last row in nanoseconds, far ahead, makes all times BigInts.
    fc.constantFrom(false, false, false, true),
  )
  .map(([rows, hasCases, isLong]) => {
    let time = 0;
    const listed = rows.map(({ step, case: id, ...row }, n) => ({
      ...row,
      time: `${(time += step)}`,
      n: n + 1,
      ...(hasCases && { case: id }),
    }));
    return isLong ? [...listed, { ...listed[0], time: '99999999.000000001', n: rows.length + 1 }] : listed;
  });

const BOUNDS = ['[0,2]', '(0,3)', '[1,4]', '[0,inf)', '(1,inf)', '[0,0]'];
const timed = (operators: string) =>
  [...operators].flatMap((op) => [op, ...BOUNDS.slice(0, 5).map((bound) => op + bound)]);
const ATOMS = [
  'p',
  'q',
  'v + w > 1',
  'abs(v - w) / w <= 1',
  'min(v, -w) * 3 != 1',
  'v > w',
  'v = 0.30',
  'time - w >= 3',
];
const TEXT = [
  'user =~ /^A/i',
  'user !~ /b/',
  'v contains "."',
  'user in {ann, "cy"}',
  'v in {2.5, w}',
  'v * 3 in {1, 3}',
];
const LINKS = [
  'user = $.user',
  'w != $.w',
  'v - $.v > 0',
  'time - $.time <= 2',
  'time = $.time',
  '$.time - time != 1s',
  '$.time < time',
  'v < $.w',
  '$ >= -1',
];
const LINKED_TEXT = ['$.user contains user', 'user in {$.user, bob}', '$.w + 1 > 1'];

/** Formulas in which each `#` is filled with a window over a random formula. */
function withWindows(vocabulary, filters: readonly string[], values: readonly string[]) {
  const window = fc
    .tuple(
      fc.constantFrom('count', 'sum', 'min', 'max', 'avg', 'distinct'),
      fc.constantFrom(...BOUNDS),
      fc.constantFrom(...values),
      fc.constantFrom(...filters),
      fc.constantFrom('> 1', '<= 0.3', '= 2', '>= w', '!= 1', '< 1'),
    )
    .map(
      ([fn, bound, value, filter, test]) =>
        `${fn}${bound}(${fn === 'count' ? '' : `${value} where `}${filter}) ${test}`,
    );
  const outer = formulas({ ...vocabulary, leaves: Array(vocabulary.atoms.length).fill('#') });
  return fc
    .tuple(outer, fc.infiniteStream(window))
    .map(([text, windows]) => text.replace(/#/g, () => windows.next().value));
}

const CLOSED_FILTERS = ['true', 'p', 'w > 0', 'F[0,2] q', 'X p', 'count[0,1](q) >= 1', 'p S q'];
const CLOSED_VALUES = ['v', 'w', 'user', 'v / w', 'time', 'w + count[0,2](p)', 'sum[0,1](w where F[0,1] p)'];
const mtl = { atoms: [...ATOMS, ...TEXT], unary: timed('FGOHXY'), binary: timed('UWRST'), depth: 2 };
const closed = withWindows(mtl, CLOSED_FILTERS, CLOSED_VALUES);
const keyed = withWindows(
  { ...mtl, atoms: ['p', 'q', ...[...LINKS, ...LINKED_TEXT].map((link) => link.replace('$', 'x'))] },
  [
    ...['user = x.user', 'p & user = x.user', 'user = x.user & w = x.w', 'user = x.user & F[0,2] q', 'p & x.w > 0'],
    ...LINKS.map((link) => `q | ${link.replace('$', 'x')}`),
    'user = x.user & w != x.w',
    'let y. count[0,2](w = y.w & user = x.user) > 1',
  ],
  [...CLOSED_VALUES, 'w', 'v', 'w - x.w', 'count[0,2](user = x.user)'],
).map((body) => `let x. ${body}`);
const bound = formulas({
  ...mtl,
  atoms: ['p', 'w > 0'],
  binders: ['let'],
  withVariable: [...LINKS, ...LINKED_TEXT],
  depth: 3,
});

/** The rows that a procedure finds to break `G φ` must be those that the definition finds. */
async function assertSameRows(input, body: string, options = {}, procedure?: string) {
  const { verdict, violations, message } = await checker.check({
    input,
    formula: `G (${body})`,
    ...options,
    procedure,
  });
  if (verdict !== 'holds' && verdict !== 'fails') throw new Error(message);
  const defined = async (formula: string) =>
    (await checker.check({ input, formula, ...options, procedure: 'definition' })).verdict;
  const rows = violations?.rows ?? [];
  expect(await defined(`G (n in {${[0, ...rows]}} | (${body}))`)).toBe('holds');
  if (!options.openEnd) expect(await defined(`G (n in {${[0, ...rows]}} -> !(${body}))`)).toBe('holds');
  else for (const row of rows.slice(-2)) expect(await defined(`G (n = ${row} -> (${body}))`)).toBe('fails');
}

const holdsOf = (bodies, numRuns: number, check) =>
  fc.assert(fc.asyncProperty(logs, bodies, check), { seed: 14, numRuns: numRuns * RUNS, endOnFailure: RUNS > 1 });
const LONG = 600_000;

test.each([
  ['windows without variables', closed, {}, undefined],
  ['windows for each key', keyed, {}, undefined],
  ['fields, by scans', bound, { logic: 'htl' }, 'htl-general'],
  ['fields, by indexes', bound, { logic: 'htl' }, undefined],
  ['an open end without variables', closed, { openEnd: true }, undefined],
  ['an open end with variables', keyed, { openEnd: true }, undefined],
])(
  '%s: the procedures find the rows that the definition finds',
  (_, bodies, options, procedure) =>
    holdsOf(bodies, 70, (input, body) => assertSameRows(input, body, options, procedure)),
  LONG,
);

test(
  'robustness by sweeps and by thresholds is that of the definition, and its sign that of the verdict',
  () =>
    holdsOf(closed, 80, async (input, formula) => {
      // The procedure holds its figure against the definition on short logs, and answers unknown if they differ.
      const { verdict, robustness } = await checker.check({ input, formula, robustness: true });
      const byThresholds = await checker.check({ input, formula, robustness: true, logic: 'tptl' });
      expect(byThresholds.robustness).toBe(robustness);
      const margin = Number(String(robustness).replace('inf', 'Infinity'));
      expect([verdict, verdict === 'holds' ? margin >= 0 : margin <= 0]).toEqual([
        expect.stringMatching(/holds|fails/),
        true,
      ]);
    }),
  LONG,
);

test('an accumulator gives the aggregate of what is left in its queue', () => {
  const steps = fc.array(fc.option(fc.constantFrom('1', '2', '5', '-3', 'n/a'), { freq: 3 }), {
    maxLength: 30,
    size: 'max',
  });
  const kinds = fc.constantFrom('count', 'sum', 'min', 'max', 'avg', 'distinct');
  const property = fc.property(kinds, steps, (fn, values) => {
    const accumulator = createAccumulator(fn);
    const queue: string[] = [];
    for (const text of values) {
      if (text !== null) accumulator.add(fn === 'distinct' ? text : new Amount().load(quantityOf(text)));
      if (text !== null) queue.push(text);
      else if (queue.length) accumulator.remove(queue.shift());
      const numbers = queue.map(Number).filter(Number.isFinite);
      const sum = numbers.reduce((a, b) => a + b, 0);
      const others = numbers.length
        ? { min: Math.min(...numbers), max: Math.max(...numbers), avg: sum / numbers.length }
        : {};
      const { type, n, d } = accumulator.result();
      expect(type && n / d).toBe({ count: queue.length, distinct: new Set(queue).size, sum, ...others }[fn]);
    }
  });
  fc.assert(property, { seed: 14, numRuns: 100 });
});
