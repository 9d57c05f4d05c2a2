import type { Graph } from '@tensekit/models';
import { Arena, type Colouring } from './arena';
import { graphFrom, type Board, type Machine, type SetColouring } from './board';
import { Pairs } from './pairs';
import { StateSets, Table } from './sets';
import type { Stage, Tagging } from './stage';
import { anyFuture, anyPast, ownFuture, ownPast } from './surroundings';

function graphOfColours(arena: Arena, colouring: Colouring): Graph {
  const { size, offsets, targets, initial } = arena.stage.graph;
  const colours = arena.coloursOf(colouring);
  const steps = new Pairs(colouring.count, arena.run);
  for (let state = 0; state < size; state++) {
    arena.run.tick();
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++)
      steps.add(colours[state], colours[targets[edge]]);
  }
  const next = Array.from({ length: colouring.count }, (): number[] => []);
  for (let step = 0; step < steps.count; step++) next[steps.states[step]].push(steps.tags[step]);
  return graphFrom(new Set(initial.map((state) => colours[state])), next);
}

/** The machine at work on the states of an arena. */
export function taggingOf(arena: Arena, colouring: Colouring, machine: Machine): Tagging {
  const colours = arena.coloursOf(colouring);
  return {
    start: machine.size,
    send: (tag) => tag,
    receive(from, state, tags) {
      let count = 0;
      for (const next of machine.after(from, colours[state])) tags[count++] = next;
      return count;
    },
    justice: machine.justice.map((members) => (tag: number) => members[tag] === 1),
    mayEnd: (tag) => machine.ends?.[tag] === 1,
  };
}

function viableTags(arena: Arena, colouring: Colouring, machine: Machine): SetColouring {
  const product = new Arena(arena.stage, arena.options, arena.run);
  const tags = product.refine(taggingOf(arena, colouring, machine));
  const sets = new StateSets(arena.limit, arena.run);
  const including = new Table((set, tag) => sets.numberOf([...sets.members[set], tag]));
  const setOf = new Int32Array(arena.stage.graph.size);
  tags.forEach((tag, pair) => {
    const state = product.rootOf(pair);
    setOf[state] = including.get(setOf[state], tag);
  });
  return { colouring: arena.colouring(sets.members.length, setOf), sets: sets.members };
}

/** An arena as a board. */
export function boardOf(arena: Arena): Board<Colouring> & { readonly stage: Stage } {
  const { limit, options, run } = arena;
  return {
    limit,
    options,
    run,
    isFinite: arena.stage.ends !== undefined,
    get stage(): Stage {
      return arena.stage;
    },
    plain: () => arena.plain(),
    recolour: (colouring, count, newColours) => arena.recolour(colouring, count, newColours),
    join: (first, second) => arena.join(first, second),
    anyPast: (reader) => anyPast(arena, reader),
    anyFuture: (reader) => anyFuture(arena, reader),
    ownPast: (reader) => ownPast(arena, reader),
    ownFuture: (reader) => ownFuture(arena, reader),
    graphOf: (colouring) => graphOfColours(arena, colouring),
    viableTags: (colouring, machine) => viableTags(arena, colouring, machine),
  };
}
