import type { Run, Work } from '@tensekit/kernel';
import { InputError, type Formula } from '@tensekit/syntax';
import type { Fairness, Graph, MarkSet } from './graph';
import type { Kripke, Predicate } from './kripke';
import { stateSpaceOf, type StateSpace } from './space';

const STATES_BETWEEN_PAUSES = 4096;
const graphs = new WeakMap<Kripke, Graph>();
const fairnesses = new WeakMap<Kripke, Fairness>();

/** Expands the next batch of states, and returns the first that is left. Outside a generator it runs faster. */
function expandFrom(space: StateSpace, first: number, run: Run): number {
  let state = first;
  while (state < first + STATES_BETWEEN_PAUSES && state < space.model.discovered) space.expand(state++, run);
  return state;
}

/** The whole graph, built once for each model. It keeps the model's state numbers and its order of steps. */
export function* explore(model: Kripke, run: Run): Work<Graph> {
  const known = graphs.get(model);
  if (known) return known;
  const initial = model.initial(run);
  const space = stateSpaceOf(model);
  let size = 0;
  while ((size = expandFrom(space, size, run)) < model.discovered) {
    run.progress('exploring', model.discovered, 'states');
    yield;
  }
  const offsets = space.arrange(size, run);
  const graph = { size, initial, offsets, targets: space.targets.subarray(0, space.edges) };
  graphs.set(model, graph);
  return graph;
}

/** The whole graph, if `explore` has built it. */
export const exploredGraph = (model: Kripke): Graph | undefined => graphs.get(model);

/** The states, or for a predicate on steps the edges, of the model's explored graph where it holds. */
export function marksOf(model: Kripke, graph: Graph, predicate: Predicate, run: Run): MarkSet {
  const { size, offsets, targets } = graph;
  const members = new Uint8Array(predicate.onStep ? targets.length : size);
  const space = stateSpaceOf(model, predicate.onStep);
  for (let state = 0; state < size; state++) {
    run.tick();
    if (!predicate.onStep) {
      members[state] = predicate.test(state) ? 1 : 0;
      continue;
    }
    let step = space.expand(state, run);
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
      members[edge] = predicate.test(state, space.actions[step++], targets[edge]) ? 1 : 0;
    }
  }
  return { on: predicate.onStep ? 'edges' : 'states', members };
}

/** For each state, 1 if the propositional formula holds there. A formula that reads the step is refused. */
export function statesWhere(model: Kripke, graph: Graph, formula: Formula, run: Run): Uint8Array {
  const predicate = model.predicate(formula);
  if (predicate.onStep) {
    throw new InputError({
      code: 'input-in-state-formula',
      message: 'this atom describes a step, not a state, so only LTL and HS can use it',
      about: formula,
    });
  }
  return marksOf(model, graph, predicate, run).members;
}

/** The model's fairness conditions on its explored graph. */
export function fairnessOf(model: Kripke, graph: Graph, run: Run): Fairness {
  const marks = (predicate: Predicate): MarkSet => marksOf(model, graph, predicate, run);
  const fairness = fairnesses.get(model) ?? {
    justice: model.justice.map(marks),
    compassion: model.compassion.map(({ request, response }) => ({
      request: marks(request),
      response: marks(response),
    })),
  };
  fairnesses.set(model, fairness);
  return fairness;
}
