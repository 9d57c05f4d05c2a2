import { pathOf } from '@tensekit/automata';
import { settle, type Delegate, type Outcome, type Question, type Run, type Work } from '@tensekit/kernel';
import { convertedSupport, statesWhere, type Kripke, type Path } from '@tensekit/models';
import {
  Arena,
  arenaOfModel,
  boardOf,
  foldLasso,
  taggingOf,
  type Colouring,
  type Machine,
  type ModelArena,
} from '@tensekit/refinement';
import { InputError, type Formula } from '@tensekit/syntax';
import { sketchOf, type Quantified } from './branching';
import { supported, type Course } from './support';

/** A state of the arena and, unless it ends a track, the edge of the model's graph that leaves it. */
interface Step {
  readonly state: number;
  readonly edge?: number;
}

/** A path that counts, of the arena and of the machine alike. The arena stays as it is. */
function pathFrom(
  { arena, graph }: ModelArena,
  initial: Int32Array,
  colouring: Colouring,
  machine: Machine,
): Course<Step> | undefined {
  const { stage, options, run } = arena;
  const product = new Arena({ ...stage, graph: { ...stage.graph, initial } }, options, run);
  product.refine(taggingOf(arena, colouring, machine));
  const walk = product.pathFrom(product.stage.graph.initial);
  if (!walk) return undefined;
  const states = walk.states.map((state) => product.rootOf(state));
  const edgeAt = (i: number): number =>
    product.stage.modelEdges?.[walk.edges[i]] ??
    graph.targets.indexOf(
      arena.rootOf(states[i + 1] ?? states[walk.loop ?? 0]),
      graph.offsets[arena.rootOf(states[i])],
    );
  return {
    points: states.map((state, i) => ({ state, edge: i < walk.edges.length ? edgeAt(i) : undefined })),
    loop: walk.loop,
  };
}

function pathInModel(subject: ModelArena, course: Course<Step>): Path {
  const { model, graph, arena } = subject;
  const edges = course.points.flatMap(({ edge }) => edge ?? []);
  const { length, loop } =
    course.loop === undefined ? { length: course.points.length, loop: undefined } : foldLasso(edges, course.loop, 1);
  const states = course.points.slice(0, length).map(({ state }) => arena.rootOf(state));
  return {
    ...pathOf(model, graph, { states, edges: edges.slice(0, length), ...(loop !== undefined && { loop }) }, arena.run),
    ...convertedSupport(course, (branch) => pathInModel(subject, branch)),
  };
}

export function* check(
  { model, formula, semantics, options }: Question<Kripke>,
  run: Run,
  checker: Delegate,
): Work<Outcome> {
  if (options.track !== undefined)
    throw new InputError({ code: 'bad-track', message: 'marked-automata judges all paths, and takes no --track' });
  const subject = yield* arenaOfModel(model, semantics === 'finite', options, run);
  const { arena, graph } = subject;
  if (!arena.stage.graph.initial.length) return { verdict: 'holds' };
  const colouringOf = (proposition: Formula): Colouring =>
    arena.rootColouring(statesWhere(model, graph, proposition, run));
  const quantified = new Map<Formula, Quantified<Colouring>>();
  const sketch = yield* sketchOf(boardOf(arena), formula, colouringOf, checker, quantified);
  const course = pathFrom(subject, arena.stage.graph.initial, sketch.joint, sketch.refuter());
  if (!course) return { verdict: 'holds' };
  const shown = yield* supported(
    course,
    formula,
    {
      quantified,
      colouringOf,
      colourAt: (colouring, { state }) => arena.coloursOf(colouring)[state],
      pathFrom: ({ state }, colouring, machine) => settle(pathFrom(subject, Int32Array.of(state), colouring, machine)),
    },
    run,
  );
  return { verdict: 'fails', evidence: pathInModel(subject, shown) };
}
