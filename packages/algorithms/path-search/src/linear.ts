import { fairStates, normalForm, statesReaching, type Move } from '@tensekit/automata';
import type { Run, Work } from '@tensekit/kernel';
import { explore, fairnessOf, type Fairness, type Graph, type Path } from '@tensekit/models';
import { InputError, type Formula } from '@tensekit/syntax';
import { acceptedLasso, fairPathFrom } from './cycles';
import type { Refutation, Subject } from './decide';
import { extended, pathAlong } from './paths';
import { Product, type Arena } from './product';
import { NodeQueue, Unfolding } from './unfolding';
import { hasFairness, reportHiddenViolation } from './warnings';

/** A finite track that is a counterexample as soon as a fair path goes on from it. */
export interface BadTrack {
  readonly track: Path;
  /** The index at which the failure is certain. */
  readonly certainAt: number;
}

/** The whole graph of the model, and the fairness that counts on it. */
export function* wholeOf({ model, compassion }: Arena, run: Run): Work<{ graph: Graph; fairness: Fairness }> {
  const graph = yield* explore(model, run);
  const fairness = fairnessOf(model, graph, run);
  return { graph, fairness: compassion.length ? fairness : { ...fairness, compassion: [] } };
}

/**
 * Makes a counterexample of the first bad track that has a fair future. Usually the very first has one. Only if it
 * does not is the whole model explored, and the search repeated for tracks that end in a fair state.
 */
export function* withFairFuture(
  subject: Subject,
  search: (mayEnd: (state: number) => boolean) => Work<BadTrack | undefined>,
  run: Run,
): Work<Refutation | undefined> {
  const futureOf = ({ track }: BadTrack): Work<Path | undefined> =>
    fairPathFrom(subject, track.states[track.states.length - 1], run);
  let bad = yield* search(() => true);
  let onward = bad && (yield* futureOf(bad));
  if (bad && !onward) {
    const { graph, fairness } = yield* wholeOf(subject, run);
    const fair = fairStates(graph, fairness, run);
    const hidden = bad.track.states;
    bad = yield* search((state) => fair[state] === 1);
    if (!bad && hasFairness(subject) && graph.initial.some((state) => fair[state]))
      reportHiddenViolation(subject.model, hidden, run);
    onward = bad && (yield* futureOf(bad));
  }
  if (!bad || !onward) return undefined;
  return subject.finite
    ? { path: { ...bad.track, onward } }
    : { path: extended(bad.track, onward), certainAt: bad.certainAt };
}

const isFinal = ({ final }: Move): boolean => final;

/** The track that leads to a node and, if `lastEdge` is given, goes on by that edge of the state space. */
function trackTo(product: Product, queue: NodeQueue, last: number, lastEdge: number | undefined, run: Run): BadTrack {
  const { space } = product;
  const nodes: number[] = [];
  for (let node = last; node >= 0; node = queue.parent(node)) nodes.push(node);
  const states = nodes.reverse().map((node) => queue.state(node));
  const steps = nodes.slice(1).map((next, i) => {
    let taken = -1;
    product.forEachEdge(states[i], queue.location(nodes[i]), (edge, { target }) => {
      if (taken < 0 && space.targets[edge] === states[i + 1] && target === queue.location(next)) taken = edge;
    });
    return taken - space.starts[states[i]];
  });
  if (lastEdge !== undefined) {
    steps.push(lastEdge - space.starts[queue.state(last)]);
    states.push(space.targets[lastEdge]);
  }
  return { track: pathAlong(product.arena.model, states, steps, run), certainAt: nodes.length - 1 };
}

/** A shortest track on which the automaton makes a final move, by breadth-first search. */
function* acceptedTrack(
  product: Product,
  starts: Int32Array,
  mayEnd: (state: number) => boolean,
  run: Run,
): Work<BadTrack | undefined> {
  const { space, readsSteps } = product;
  const queue = new NodeQueue(product, starts, run);
  let node = 0;
  let finalEdge: number | undefined;
  const follow = (edge: number, move: Move): void => {
    if (readsSteps && move.final && mayEnd(space.targets[edge])) finalEdge ??= edge;
    queue.add(space.targets[edge], move.target, node);
  };
  for (; node < queue.size; node++) {
    const [state, location] = [queue.state(node), queue.location(node)];
    if (!readsSteps && product.moves(state, location, 0).some(isFinal) && mayEnd(state))
      return trackTo(product, queue, node, undefined, run);
    product.forEachEdge(state, location, follow);
    if (finalEdge !== undefined) return trackTo(product, queue, node, finalEdge, run);
    if (queue.isTimeToPause(node)) yield;
  }
  return undefined;
}

function* trackIfAccepted(product: Product, track: Path, run: Run): Work<Refutation | undefined> {
  const onward = yield* fairPathFrom(product.arena, track.states[track.states.length - 1], run);
  if (!onward)
    throw new InputError({
      code: 'bad-track',
      message: '--track does not count: no fair path goes on from its last state',
    });
  let moves: readonly Move[] = [{ target: product.automaton.initial, postponed: [], final: false }];
  for (const state of track.states) {
    const locations = new Set(moves.map(({ target }) => target));
    run.tick(locations.size);
    moves = [...locations].flatMap((location) => product.moves(state, location, 0));
  }
  return moves.some(isFinal) ? { path: { ...track, onward } } : undefined;
}

/** A path that counts for the subject and satisfies an LTL formula over its state formulas, if there is one. */
export function* pathSatisfying(
  subject: Subject,
  formula: Formula,
  run: Run,
  from?: Int32Array,
): Work<Refutation | undefined> {
  const product = new Product(subject, normalForm(formula, subject.finite), run);
  if (subject.track && !from) return yield* trackIfAccepted(product, subject.track, run);
  const starts = from ?? subject.model.initial(run);
  if (product.automaton.endsInFinal)
    return yield* withFairFuture(subject, (mayEnd) => acceptedTrack(product, starts, mayEnd, run), run);
  const path = yield* acceptedLasso(product, starts, run);
  return path && { path };
}

/** For each state of the whole model, 1 if a path that counts starts there and satisfies the formula. */
export function* statesWithPath(subject: Subject, formula: Formula, run: Run): Work<Uint8Array> {
  const model = yield* wholeOf(subject, run);
  const states = Int32Array.from({ length: model.graph.size }, (_, state) => state);
  const unfolding = yield* Unfolding.of(new Product(subject, normalForm(formula, subject.finite), run), states, run);
  if (!subject.finite) return fairStates(unfolding.graph, unfolding.fairness(), run).slice(0, states.length);
  const fair = fairStates(model.graph, model.fairness, run);
  return statesReaching(
    unfolding.graph,
    unfolding.finalNodes((state) => fair[state] === 1),
    run,
  ).slice(0, states.length);
}
