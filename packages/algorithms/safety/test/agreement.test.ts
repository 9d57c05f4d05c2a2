import { sourceOf } from '@tensekit/kernel';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { randomCircuits } from '../../../../plugins/formats/format-aiger/test/random-circuits';
import { randomModels } from '../../../../plugins/formats/format-smv/test/random-models';
import { ltlFormulas } from '../../path-search/test/checker';
import { checker, ENGINES } from './checker';

const runs = (count: number) => seeded(count * Number(process.env.RUNS ?? 1));
const BOUND = 12;

async function resultOf(job) {
  try {
    return await checker.check(job);
  } catch (error) {
    return { verdict: 'error', message: error.message };
  }
}

/** Holds each engine against an explicit procedure, whose result it returns. */
async function expectAgreement(job, explicit: string) {
  const expected = await resultOf({ ...job, input: job.input(), procedure: explicit });
  expect(expected.verdict).not.toBe('unknown');
  for (const procedure of ENGINES) {
    const result = await resultOf({ ...job, input: job.input(), procedure, bound: BOUND });
    const { verdict, message, replayed, certified, witness } = result;
    if (verdict === 'unknown' && ['bmc', 'k-induction'].includes(procedure)) {
      expect(message).toBe(`no counterexample within ${BOUND} steps; --bound searches further`);
      if (job.semantics === 'reachable') expect(expected.witness?.path.length ?? Infinity).toBeGreaterThan(BOUND);
      continue;
    }
    // A model with both an error and a counterexample may report either.
    if ([verdict, expected.verdict].sort().join() === 'error,fails') {
      expect((await resultOf({ input: job.input(), formula: 'G true', procedure: 'invariant-search' })).verdict).toBe(
        'error',
      );
      continue;
    }
    expect({ procedure, verdict, message }).toMatchObject({ procedure, verdict: expected.verdict });
    if (verdict === 'fails') expect([replayed, 'loop' in witness]).toEqual([true, 'loop' in expected.witness]);
    if (verdict === 'holds' && job.semantics === 'reachable' && procedure !== 'bmc') expect(certified).toBe(true);
    if (verdict === 'fails' && job.semantics === 'reachable' && procedure === 'bmc')
      expect(witness.path.length).toBe(expected.witness.path.length);
  }
  return expected;
}

it('decides the bad states of circuits as the explicit search does', async () => {
  const verdicts = new Set();
  const agrees = fc.asyncProperty(randomCircuits, async ({ binary }) => {
    const job = { input: () => sourceOf('a.aig', binary), formula: 'G !b0', semantics: 'reachable' };
    verdicts.add((await expectAgreement(job, 'invariant-search')).verdict);
  });
  await fc.assert(agrees, runs(25));
  expect([...verdicts].sort()).toEqual(['fails', 'holds']);
});

it('decides LTL on circuits as the automata do', async () => {
  const semantics = fc.constantFrom('infinite', 'infinite', 'finite');
  const agrees = fc.asyncProperty(randomCircuits, ltlFormulas(), semantics, async ({ binary }, formula, semantics) => {
    await expectAgreement({ input: () => sourceOf('a.aig', binary), formula, semantics }, 'ltl-automata');
  });
  await fc.assert(agrees, runs(25));
});

it('decides SMV models with errors, dead ends, justice and compassion as the automata do', async () => {
  const fairness = fc.subarray(['JUSTICE p', 'JUSTICE i = 1', 'COMPASSION (q, !p)']);
  const invariants = fc.constantFrom('G p', 'G (p | q)', 'G (p -> q | i = 0)').map((formula) => [formula, 'reachable']);
  const questions = fc.oneof(
    invariants,
    ltlFormulas(['p', 'q', 'i = 1']).map((formula) => [formula, 'infinite']),
  );
  const agrees = fc.asyncProperty(randomModels, fairness, questions, async (model, fair, [formula, semantics]) => {
    const [p, q] = model.variables.map(
      ({ name, values }) => `${name} = ${String(values[0]).replace(/true|false/, (word) => word.toUpperCase())}`,
    );
    const text = [model.text, `DEFINE p := ${p}; q := !(${q});`, ...fair].join('\n');
    const job = { input: () => sourceOf('a.smv', text), formula, semantics };
    const { message = '' } = await expectAgreement(
      job,
      semantics === 'reachable' ? 'invariant-search' : 'ltl-automata',
    );
    expect(message).not.toMatch(/expected|unknown|has no/);
  });
  await fc.assert(agrees, runs(25));
});

it('decides satisfiability as ltl-sat does', async () => {
  const semantics = fc.constantFrom('infinite', 'finite');
  const formulas = ltlFormulas(['p', 'x > 1', 'x = 0'], 2);
  const agrees = fc.asyncProperty(formulas, formulas, formulas, semantics, async (a, b, c, semantics) => {
    const job = { formula: `(${a}) & G (${b}) & F (${c})`, semantics, logic: 'ltl', bound: BOUND };
    const expected = await checker.sat({ ...job, procedure: 'ltl-sat' });
    for (const procedure of ['ic3', 'k-induction', 'bmc']) {
      const { verdict, replayed = true } = await checker.sat({ ...job, procedure });
      if (verdict === 'unknown' && procedure !== 'ic3' && expected.verdict === 'unsat') continue;
      expect([procedure, verdict, replayed]).toEqual([procedure, expected.verdict, true]);
    }
  });
  await fc.assert(agrees, runs(20));
});
