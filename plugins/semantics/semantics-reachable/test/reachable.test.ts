import type { Explanation } from '@tensekit/kernel';
import { formulas, kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, structure as listed } from '../../../../packages/algorithms/path-search/test/checker';
import { confirms, structure } from '../../../../packages/definitions/path-semantics/test/confirming';
import { reachable } from '../src';

it.each([
  ['a way into an unfair trap', [0, 3], true],
  ['a way to a good state', [0, 1, 2], false],
  ['a step that the model lacks', [0, 2, 1], false],
  ['a start that is not initial', [3], false],
])('judges %s', (_, states, expected) => {
  expect(confirms(reachable(), structure, 'G (p | q)', { kind: 'path', states })).toBe(expected);
});

it('points at the bad state', () => {
  const job = { input: listed(['s0 p > s1', 's1 q > s0']), formula: 'G p', semantics: 'reachable', explain: true };
  expect(checker.checkSync(job).explanation?.because).toMatchObject([
    { formula: 'p', holds: false, at: { label: 'step 1 (s1)', position: 1 } },
  ]);
});

it('explains with leaves that the states bear out', () => {
  const leavesOf = (claim: Explanation): Explanation[] =>
    claim.because.length ? claim.because.flatMap(leavesOf) : [claim];
  const borneOut = fc.property(kripkes(), formulas({ unary: [], binary: ['<->'] }), (input, condition) => {
    const job = { input, formula: `G (${condition})`, semantics: 'reachable', explain: true };
    const { witness, explanation } = checker.checkSync(job);
    fc.pre(witness !== undefined);
    for (const { formula, holds, at } of leavesOf(explanation as Explanation)) {
      const { labels } = input.states[witness?.path?.[at.position as number] as string];
      expect(formula === 'true' || labels.includes(formula)).toBe(holds);
    }
  });
  fc.assert(borneOut, seeded(100));
});
