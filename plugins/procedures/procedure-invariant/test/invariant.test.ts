import { formulas, kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, expectDefinition, structure } from '../../../../packages/algorithms/path-search/test/checker';

it.each([
  ['G', 'infinite'],
  ['G', 'finite'],
  ['G', 'reachable'],
  ['AG', 'infinite'],
  ['AG', 'finite'],
])('agrees with the definition of %s under %s', (head, semantics) => {
  const agrees = fc.property(kripkes({ maxStates: 6, fair: true }), formulas(), (input, body) => {
    expectDefinition('invariant-search', { input, formula: `${head} (${body})`, semantics });
  });
  fc.assert(agrees, seeded(80));
});

it('passes over a nearer bad state that has no fair future', () => {
  const input = structure(['s0 p > trap s1', 'trap > trap', 's1 p > s2', 's2 > s0'], [['s0']]);
  expect(checker.checkSync({ input, formula: 'G p' })).toMatchObject({
    procedure: 'invariant-search',
    witness: { path: ['s0', 's1', 's2'], loop: 0 },
  });
  expect(checker.checkSync({ input, formula: 'G p', semantics: 'reachable' }).witness).toEqual({
    path: ['s0', 'trap'],
  });
});

it.each([{ formula: 'G F p' }, { formula: 'G+ p' }, { formula: 'G p', semantics: 'finite', track: 's0' }])(
  'refuses %j',
  (job) => {
    expect(checker.checkSync({ input: structure(['s0 p > s0']), procedure: 'invariant-search', ...job }).verdict).toBe(
      'error',
    );
  },
);
