import { createRun } from '@tensekit/kernel';
import { hybridCtlStarOperators } from '@tensekit/logic-hybrid-ctl-star';
import { parse } from '@tensekit/syntax';
import { HybridTruth } from '../src';

/** `p` holds at the state 1 alone, and nothing is known of other paths. */
class Alone extends HybridTruth {
  holdsAt(_, { states }, index) {
    return states[index] === 1;
  }

  elsewhere() {
    return { truth: undefined };
  }
}

test.each([
  ['E X p', true],
  ['A G !p', false],
  ['E G !p', undefined],
  ['G E O !p', undefined],
  ['X let y. O F (y & !E O p)', false],
])('on the path 0 1 1 …, %s is %s', (text, truth) => {
  const { formula } = parse(text, hybridCtlStarOperators);
  const path = { kind: 'path', states: [0, 1], loop: 1 };
  expect(new Alone(formula, createRun()).of(formula, { path, position: 0, bindings: {} })).toBe(truth);
});
