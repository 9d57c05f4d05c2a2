import { sourceOf } from '@tensekit/kernel';
import { make, type Formula } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { HEADER, logs, propertiesOf, RUNS, textOf, VOCABULARIES, type Line } from './arbitraries';
import { FALSE, kleene } from './oracle';
import { checker, watch } from './support';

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
  const properties = propertiesOf(vocabulary);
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
