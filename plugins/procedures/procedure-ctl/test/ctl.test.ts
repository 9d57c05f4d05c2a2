import { kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import {
  checker,
  ctlFormulas,
  expectDefinition,
  structure,
} from '../../../../packages/algorithms/path-search/test/checker';

const input = structure(['s0 > s1', 's1 p > s2 s3', 's2 q > s0', 's3 > s3']);

it.each([false, true])('agrees with the definition (fairness: %s)', (fair) => {
  const agrees = fc.property(kripkes({ maxStates: 6, fair }), ctlFormulas(), (model, formula) => {
    expectDefinition('ctl-fixpoints', { input: model, formula, logic: 'ctl' });
  });
  fc.assert(agrees, seeded(250));
});

it.each(['AG (p -> AF q)', '!EF (p & EG !q)', 'AG EF q', 'AX AX A[q U p]', 'A[!p U AX q]'])(
  'shows the nested failure of %s on one path',
  (formula) => {
    const result = checker.checkSync({ input, formula });
    expect(result).toMatchObject({ procedure: 'ctl-fixpoints', replayed: true });
    expect(result.witness?.path?.slice(0, 2)).toEqual(['s0', 's1']);
    if (!formula.includes('[')) expect(result.witness).toEqual({ path: ['s0', 's1', 's3'], loop: 2 });
  },
);

it('names only the initial state where no path can show the failure', () => {
  expect(checker.checkSync({ input, formula: 'EF (p & q)' })).toMatchObject({
    replayed: true,
    witness: { path: ['s0'] },
  });
  expect(checker.checkSync({ input, formula: 'EF (p & q)' }).witness?.loop).toBeUndefined();
});

it('refuses what is not CTL', () => {
  expect(checker.checkSync({ input, formula: 'E F G p', procedure: 'ctl-fixpoints' }).message).toContain(
    'right before each temporal operator',
  );
});
