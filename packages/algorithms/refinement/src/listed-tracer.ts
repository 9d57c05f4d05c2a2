import type { Walk } from '@tensekit/automata';
import type { Arena, Colouring } from './arena';
import type { Machine, Tracer } from './board';
import { Pairs } from './pairs';

/** The walk through these states of the arena. */
export function walkThrough({ stage: { graph } }: Arena, states: number[]): Walk {
  return { states, edges: states.slice(1).map((state, i) => graph.targets.indexOf(state, graph.offsets[states[i]])) };
}

function track(arena: Arena, colouring: Colouring, machine: Machine, from?: number, to?: number): number[] | undefined {
  const { size, offsets, targets } = arena.stage.graph;
  const colours = arena.coloursOf(colouring);
  const pairs = new Pairs(size, arena.run);
  const parents: number[] = [];
  const visit = (state: number, tag: number, parent: number): void => {
    for (const next of machine.after(tag, colours[state]))
      if (pairs.add(state, next) === parents.length) parents.push(parent);
  };
  for (let state = from ?? 0; state <= (from ?? size - 1); state++) visit(state, machine.size, -1);
  for (let pair = 0; pair < pairs.count; pair++) {
    arena.run.tick();
    const [state, tag] = [pairs.states[pair], pairs.tags[pair]];
    if (machine.ends?.[tag] && state === (to ?? state)) {
      const states: number[] = [];
      for (let at = pair; at >= 0; at = parents[at]) states.push(pairs.states[at]);
      return states.reverse();
    }
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) visit(targets[edge], tag, pair);
  }
  return undefined;
}

/** Its points are the present states of the arena, and a past may start at any of them. */
export const tracerOf = (arena: Arena): Tracer<Colouring, number> => ({
  colourAt: (colouring, state) => arena.coloursOf(colouring)[state],
  track: (colouring, machine, { from, to }) => track(arena, colouring, machine, from, to),
});
