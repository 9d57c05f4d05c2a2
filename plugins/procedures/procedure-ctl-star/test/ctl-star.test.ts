import { kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import {
  checker,
  ctlStarFormulas,
  expectDefinition,
  structure,
} from '../../../../packages/algorithms/path-search/test/checker';

it.each(['infinite', 'finite'])('agrees with the definition under %s', (semantics) => {
  const agrees = fc.property(fc.oneof(kripkes(), kripkes({ fair: true })), ctlStarFormulas(), (input, formula) => {
    expectDefinition('ctl-star-automata', { input, formula, logic: 'ctl-star', semantics });
  });
  fc.assert(agrees, seeded(250));
});

it('agrees with the definition on a named track', () => {
  const agrees = fc.property(
    kripkes(),
    ctlStarFormulas(),
    fc.array(fc.nat(), { maxLength: 3 }),
    (input, formula, choices) => {
      const track = ['s0'];
      for (const choice of choices) {
        const { next } = input.states[track[track.length - 1]];
        track.push(next[choice % next.length]);
      }
      expectDefinition('ctl-star-automata', { input, formula, logic: 'ctl-star', semantics: 'finite', track });
    },
  );
  fc.assert(agrees, seeded(100));
});

it('tells A F G p from AF AG p', () => {
  const input = structure(['s0 p > s0 s1', 's1 > s2', 's2 p > s2']);
  const verdicts = ['A F G p', 'AF AG p'].map(
    (formula) => checker.checkSync({ input, formula, procedure: 'ctl-star-automata' }).verdict,
  );
  expect(verdicts).toEqual(['holds', 'fails']);
});
