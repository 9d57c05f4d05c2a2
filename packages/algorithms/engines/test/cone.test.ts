import { createRun } from '@tensekit/kernel';
import { Aig, negate } from '@tensekit/symbolic';
import { coneOf } from '../src';

test('a lasso of the cone goes round until the latches left out repeat, with choices that are allowed', () => {
  const graph = new Aig();
  const [kept, toggle, copy, choice] = Array.from({ length: 4 }, () => graph.variable());
  const system = {
    graph,
    latches: [
      { now: kept, next: kept },
      { now: toggle, next: negate(toggle) },
      { now: copy, next: choice },
    ],
    inputs: [choice],
    vectors: [],
    initial: [
      { literal: graph.xor(copy, toggle), chooses: [copy] },
      { literal: toggle, chooses: [toggle] },
    ],
    steps: [{ literal: graph.iff(choice, toggle), chooses: [choice] }],
    justice: [],
    compassion: [],
    errors: { initial: 0, step: 0 },
  };
  const cone = coneOf(system, [kept]);
  expect(cone.system).toMatchObject({ latches: [{ now: kept }], inputs: [], initial: [], steps: [] });
  const { states, inputs, loop } = cone.lift(
    { states: [Uint8Array.of(1)], inputs: [Uint8Array.of()], loop: 0 },
    createRun(),
  );
  expect([states.map((state) => state.join('')), inputs.join(), loop]).toEqual([['110', '101'], '1,0', 0]);
  expect(coneOf(system, [copy]).system.latches.map(({ now }) => now)).toEqual([toggle, copy]);
});
