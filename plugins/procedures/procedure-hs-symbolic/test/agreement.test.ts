import { sourceOf } from '@tensekit/kernel';
import { kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { hsFormulas } from '../../procedure-hs-automata/test/support';
import { agreeing, checker, RUNS, smvModels } from './support';

const PAIR = ['hs-automata', 'hs-symbolic'];
const lengthOf = ({ witness }) => witness && (witness.end ?? witness.path.length - 1);

describe.each(['state-based', 'computation-tree', 'trace-based'])('under %s', (semantics) => {
  const holdTogether = (models, formulas) =>
    fc.assert(
      fc.asyncProperty(models, formulas, fc.boolean(), async (model, formula, strict) => {
        const [expected, actual] = await agreeing(PAIR, model, { logic: 'hs', semantics, formula, strict });
        expect(lengthOf(actual)).toBe(lengthOf(expected));
      }),
      seeded(RUNS),
    );

  test('it has the verdicts of hs-automata on SMV, and counterexamples as short', () =>
    holdTogether(smvModels, hsFormulas(2)));

  test('and on listed structures, whose states need not be reachable', () =>
    holdTogether(kripkes({ maxStates: 5 }), hsFormulas()));

  test('and for formulas that read steps', () =>
    holdTogether(
      smvModels,
      hsFormulas(2).map((formula) => formula.replaceAll('q', 'step')),
    ));
});

test('a variable that the formula does not read can rule out a past', async () => {
  const input = sourceOf(
    'm.smv',
    'MODULE main VAR p : boolean; started : boolean; ASSIGN init(started) := FALSE; next(started) := TRUE;',
  );
  const result = await checker.check({ input, formula: '<Ai>(length(2) & {p | !p})', procedure: 'hs-symbolic' });
  expect(result.verdict).toBe('fails');
});

test.each(PAIR)('%s keeps apart the steps between two states that fairness tells apart', async (procedure) => {
  const input = sourceOf(
    'm.smv',
    'MODULE main IVAR k : 0..2; VAR p : boolean; ASSIGN init(p) := FALSE; next(p) := p; JUSTICE k = 2',
  );
  const result = await checker.check({ input, formula: 'p', logic: 'hs', semantics: 'trace-based', procedure });
  expect(result).toMatchObject({ verdict: 'fails', replayed: true });
});
