import { Session } from '@tensekit/bdd';
import { sourceOf } from '@tensekit/kernel';
import { formulas, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { ctlFormulas, ctlStarFormulas, ltlFormulas } from '../../../../packages/algorithms/path-search/test/checker';
import { randomCircuits } from '../../../formats/format-aiger/test/random-circuits';
import { explicit, symbolic } from './checker';
import { ruleModels, wildModels } from './models';

const RUNS = Number(process.env.RUNS ?? 20);

// Small models would never fill the table, so collect and sift all the time: a set that is not held is then lost.
const { apply } = Session.prototype as never as { apply: (...operands: unknown[]) => Generator };
let calls = 0;
Object.assign(Session.prototype, {
  apply(...operands: unknown[]) {
    const { manager } = this;
    manager.endSifting();
    if (++calls % 7 === 0) manager.table.keepOnly(manager.table.gather(manager.roots()));
    if (calls % 1000 === 0) manager.beginSifting(Infinity);
    return apply.apply(this, operands);
  },
});

const invariants = (atoms: string[]) => formulas({ atoms, depth: 2 }).map((condition) => `G (${condition})`);
const asked = (formula: fc.Arbitrary<string>, logic: string, semantics: string) =>
  formula.map((text) => ({ formula: text, logic, semantics }));
const questions = fc.oneof(
  asked(invariants(['p', 'q']), 'ltl', 'reachable'),
  asked(fc.constantFrom('G (step -> p)', 'G (step | p | q)'), 'ltl', 'reachable'),
  asked(invariants(['p', 'q', 'step']), 'ltl', 'infinite'),
  asked(ltlFormulas(['p', 'q', 'step']), 'ltl', 'infinite'),
  asked(ltlFormulas(), 'ltl', 'infinite'),
  asked(ltlFormulas(), 'ltl', 'finite'),
  asked(ctlFormulas(), 'ctl', 'infinite'),
  asked(ctlFormulas(), 'ctl', 'finite'),
  asked(ctlStarFormulas(), 'ctl-star', 'infinite'),
  asked(ctlStarFormulas(), 'ctl-star', 'finite'),
);

const codesOf = ({ warnings = [] }) => warnings.map(({ code }) => code);

it.each([
  ['rules', ruleModels],
  ['anything', wildModels],
])(
  'agrees with the explicit procedures on models of %s',
  async (_, models) => {
    const agrees = fc.asyncProperty(models, fc.array(questions, { minLength: 5, maxLength: 5 }), async (text, jobs) => {
      const input = await symbolic.load(sourceOf('m.smv', text));
      const counted = await explicit.checkAll({ input, properties: [], stats: true }).catch(() => undefined);
      for (const job of jobs) {
        const result = symbolic.checkSync({ ...job, input });
        if (!counted) return expect(result.verdict).toBe('error');
        const expected = explicit.checkSync({ ...job, input });
        expect([job, result.verdict, result.message]).toEqual([job, expected.verdict, undefined]);
        expect(codesOf(result).includes('no-fair-path')).toBe(codesOf(expected).includes('no-fair-path'));
        if (codesOf(expected).includes('dead-end')) expect(codesOf(result)).toContain('dead-end');
        if (result.verdict === 'fails') expect([job, result.replayed]).toEqual([job, true]);
        if (job.semantics !== 'infinite')
          expect([job, result.witness?.path?.length]).toEqual([job, expected.witness?.path?.length]);
      }
    });
    await fc.assert(agrees, { ...seeded(RUNS), endOnFailure: true });
  },
  600_000,
);

it('agrees with the explicit procedures on circuits', async () => {
  const agrees = fc.asyncProperty(randomCircuits, ltlFormulas(), ctlFormulas(), async ({ ascii }, ...properties) => {
    const verdictsBy = async (checker: typeof symbolic) =>
      (await checker.checkAll({ input: sourceOf('c.aag', ascii), properties })).results.map(({ verdict }) => verdict);
    expect(await verdictsBy(symbolic)).toEqual(await verdictsBy(explicit));
  });
  await fc.assert(agrees, seeded(RUNS));
});
