import { sourceOf } from '@tensekit/kernel';
import { make, type Formula } from '@tensekit/syntax';
import { formulas, seeded, type Vocabulary } from '@tensekit/testing';
import fc from 'fast-check';
import { FALSE, kleene, type Row } from './oracle';
import { checker, watch } from './support';

const RUNS = Number(process.env.MONITOR_RUNS ?? 80);
const LENGTH = Number(process.env.MONITOR_LENGTH ?? 10);

const LTL = {
  unary: ['X', 'WX', 'F', 'G', 'F+', 'G+', 'Y', 'Z', 'O', 'H', 'O+', 'H+'],
  binary: ['U', 'U+', 'R', 'W', 'S', 'S+', 'T'],
};
const MTL = {
  unary: ['F[0,1]', 'F+(0,2)', 'F=1', 'G[1,2]', 'G+[0,1)', 'F(1,inf)', 'X[0,1]', 'X(0,inf)', 'F', 'G'].flatMap(
    (future) => [future, future.replace('F', 'O').replace('G', 'H').replace('X', 'Y')],
  ),
  binary: ['U[0,2]', 'U+[1,3)', 'U[1/3,inf)', 'U', 'S[0,2]', 'S+[1,3)', 'S(1/3,inf)', 'S'],
};
const MIXED = {
  unary: [...LTL.unary, 'F[0,2]', 'O[1,2]', 'H[0,1]', 'Y[0,1]'],
  binary: [...LTL.binary, 'U[1,2]', 'S[1,inf)', 'S+[0,2]'],
  binders: ['let'],
};
const CLOCKS = ['$ <= 1', '$ < 2', '$ = 1', '$ > 1', '$ >= -1', '$ < -1/2', '(q & $ <= 2)', '(p & $ > -2)'];
const GUARDS = ['~$', '(p & id = $.id)', '(q & v = $.id)', '(id = $.id & v = $.v)', '!(q & ~$)', 'id != $.id'];

const VOCABULARIES: Record<string, Vocabulary> = {
  LTL: { ...LTL, depth: 4 },
  MTL,
  TPTL: { ...MIXED, withVariable: CLOCKS, depth: 4 },
  'guarded freeze LTL': { ...MIXED, withVariable: GUARDS, depth: 4 },
  HTL: {
    ...MIXED,
    unary: [...MIXED.unary, '@$.', '@$.', '@$.'],
    withVariable: [...GUARDS, '$', '$ <= 1', 'v > $.v', '$.v = 1', '$.v < id', '$.id = $.v'],
    depth: 4,
  },
};

type Line = Row & { readonly case: string };

const cell = fc.constantFrom('1', '2', '1', '2', '3', undefined);
const drawn = fc.record({
  labels: fc.subarray(['p', 'q']),
  delay: fc.constantFrom(0, 1, 1, 1, 2, 0.5, 0.25),
  id: cell,
  v: cell,
  case: fc.constantFrom('a', 'a', 'b'),
});

/** Each case has its own clock, so that one case's rows say nothing of another's deadlines. */
const logs = fc
  .tuple(fc.array(drawn, { minLength: 1, maxLength: LENGTH, size: 'max' }), fc.boolean())
  .map(([rows, hasCases]) => {
    const clocks: Record<string, number> = {};
    return rows.map(({ delay, ...row }): Line => {
      const id = hasCases ? row.case : 'a';
      return { ...row, case: id, time: (clocks[id] = (clocks[id] ?? 0) + delay) };
    });
  });

const HEADER = 'time,case,p,q,id,v\n';
const textOf = (row: Line) =>
  `${row.time},${row.case},${+row.labels.includes('p')},${+row.labels.includes('q')},${row.id ?? ''},${row.v ?? ''}\n`;

/** The rows, from 1, whose demand is false on the first `length` rows. For other than `G φ`, a failing case's first. */
function falseRows(log: readonly Line[], formula: Formula, length: number, complete: boolean): number[] {
  return log.slice(0, length).flatMap((row, index) => {
    const own = log.slice(0, length).filter((other) => other.case === row.case);
    const at = own.indexOf(row);
    if (formula.op !== 'G') return at === 0 && kleene(own, formula, 0, complete) === FALSE ? [index + 1] : [];
    const marked = own.map((other) => (other === row ? { ...row, labels: [...row.labels, 'it'] } : other));
    const inScope = kleene(marked, make('F', [make('atom', [], { name: 'it' })], formula), 0, true);
    return inScope && kleene(own, formula.args[0], at, complete) === FALSE ? [index + 1] : [];
  });
}

function cut(text: string, places: readonly number[]): string[] {
  const ends = [...new Set(places.map((place) => place % text.length)), text.length].sort((a, b) => a - b);
  return ends.map((end, index) => text.slice(ends[index - 1] ?? 0, end)).filter(Boolean);
}

describe.each(Object.entries(VOCABULARIES))('%s', (_, vocabulary) => {
  const tops = vocabulary.binders ? ['G let x. ', 'G let x. ', ''] : ['G ', 'G ', 'G+ ', 'G[1,3] ', ''];
  const properties = fc.tuple(fc.constantFrom(...tops), formulas(vocabulary)).chain(([top, closed]) => {
    if (!top.includes('let')) return fc.constant(`${top}(${closed})`);
    const leaves = vocabulary.withVariable?.map((leaf) => leaf.replaceAll('$', 'x'));
    return fc
      .constantFrom(2, 3)
      .chain((depth) => formulas({ ...vocabulary, leaves, depth }).map((body) => `${top}(${body})`));
  });
  const procedures = fc.constantFrom(undefined, 'monitor-circuit', 'eager');

  test('a violation comes no later than three-valued evaluation has it, and only once it is certain', async () => {
    const property = fc.asyncProperty(properties, logs, logs, procedures, async (text, log, sequel, procedure) => {
      const { formula } = await checker.parse(text);
      const pieces = log.map((row, index) => (index ? '' : HEADER) + textOf(row));
      const { violations } = await watch(pieces, text, { data: 'id', procedure });
      const firstOfCase = (id?: string) => log.findIndex((row) => row.case === id) + 1;
      const reportedBy = (length: number) =>
        violations
          .filter(({ after }) => after <= length)
          .map((one) => (formula.op === 'G' ? one.row : firstOfCase(one.case)));
      expect(reportedBy(Infinity).sort((a, b) => a - b)).toEqual(falseRows(log, formula, log.length, true));
      for (let length = 1; length <= log.length; length++) {
        const reported = reportedBy(length);
        const due = falseRows(log, formula, length, false);
        expect(due.filter((row) => !reported.includes(row))).toEqual([]);
        // What the monitor sees sooner, such as a clock that has run out, must fail however the stream goes on.
        const sooner = reported.filter((row) => !due.includes(row));
        const seen = log.slice(0, length);
        const latest = (id: string) => seen.findLast((row) => row.case === id)?.time ?? 0;
        const longer = [...seen, ...sequel.map((row) => ({ ...row, time: row.time + latest(row.case) }))];
        for (let end = length; sooner.length && end <= longer.length; end++)
          expect(falseRows(longer, formula, end, true)).toEqual(expect.arrayContaining(sooner));
      }
    });
    await fc.assert(property, seeded(RUNS));
  }, 600_000);

  test('however the stream is cut, the result is that of check, and its verdict that of the semantics', async () => {
    const property = fc.asyncProperty(
      properties,
      logs,
      fc.array(fc.nat(999)),
      procedures,
      async (text, log, places, procedure) => {
        const whole = HEADER + log.map(textOf).join('');
        const job = { formula: text, logic: 'htl', data: 'id' };
        const checked = await checker.check({ ...job, input: sourceOf('log.csv', whole) });
        const defined = await checker.check({ ...job, input: sourceOf('log.csv', whole), procedure: 'definition' });
        const { result } = await watch(cut(whole, places), text, { data: 'id', procedure });
        const facts = ({ verdict, violations, cases }: typeof result) => ({
          verdict,
          cases,
          violations: violations && {
            ...violations,
            samples: violations.samples?.map(({ openAtEnd: _, ...rest }) => rest),
          },
        });
        expect(result.verdict).toBe(defined.verdict);
        expect(facts(result)).toEqual(facts(checked));
      },
    );
    await fc.assert(property, seeded(RUNS / 2));
  }, 600_000);
});
