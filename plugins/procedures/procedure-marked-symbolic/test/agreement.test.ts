import { formulas, kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { agreeing, RUNS, smvModels } from '../../procedure-hs-symbolic/test/support';

const PAIR = ['marked-automata', 'marked-symbolic'];
const models = fc.oneof(smvModels, kripkes({ maxStates: 4 }));

const sentences = formulas({
  atoms: [],
  binders: ['exists', 'forall'],
  withVariable: ['p($)', 'q($)', '$ < $', '$ = $ + 1'],
  depth: 4,
});
const linear = formulas({ unary: ['X', 'F', 'G', 'Y', 'O', 'H'], binary: ['U', 'S'], depth: 2, leaves: ['x', 'O x'] });
const branching = fc
  .tuple(
    fc.constantFrom('G', 'F', 'X'),
    fc.constantFrom('A', 'E'),
    linear,
    fc.constantFrom('&', 'U', '|'),
    fc.constantFrom('A', 'E'),
    linear,
  )
  .map(
    ([lead, outer, first, link, inner, second]) =>
      `let x. ${lead} (O x & ${outer} ((${first}) ${link} ${inner} (${second})))`,
  );

describe.each(['infinite', 'finite'])('under %s', (semantics) => {
  test.each([
    ['fo', sentences],
    ['hybrid-ctl-star', branching],
  ])('it has the verdicts of marked-automata for %s', (logic, texts) =>
    fc.assert(
      fc.asyncProperty(models, texts, async (model, formula) => {
        await agreeing(PAIR, model, { logic, semantics, formula });
      }),
      seeded(RUNS),
    ),
  );
});
