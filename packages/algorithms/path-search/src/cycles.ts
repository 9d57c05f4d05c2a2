import { fairLasso, normalForm } from '@tensekit/automata';
import type { Run, Work } from '@tensekit/kernel';
import type { Path } from '@tensekit/models';
import { TRUE } from '@tensekit/syntax';
import { CycleSearch, suitsDepthFirst } from './depth-first';
import { tightened } from './paths';
import { Product, type Arena } from './product';
import { Unfolding, type Admission } from './unfolding';

/** How many nodes are searched breadth first at the outset. Most lassos lie that near, and come out short. */
const NEIGHBOURHOOD = 4096;
/** How many nodes, at least, are searched for shortcuts once a depth-first search has found a cycle. */
const SHORTCUTS = 32_768;
const GROWTH = 8;

function* lassoAmong(
  product: Product,
  starts: Int32Array,
  admits: Admission,
  run: Run,
): Work<{ lasso?: Path; isWhole: boolean }> {
  const unfolding = yield* Unfolding.of(product, starts, run, admits);
  const { graph, isWhole } = unfolding;
  const walk = fairLasso(graph, unfolding.fairness(), graph.initial, run);
  return { lasso: walk && tightened(unfolding.pathOf(walk)), isWhole };
}

/** A short fair lasso of the model that the automaton accepts. The search stops soon after it meets one. */
export function* acceptedLasso(product: Product, starts: Int32Array, run: Run): Work<Path | undefined> {
  // Compassion needs stored components, so with it the neighbourhood grows until it is the whole product.
  for (let size = NEIGHBOURHOOD; ; size *= GROWTH) {
    const { lasso, isWhole } = yield* lassoAmong(product, starts, (index) => index < size, run);
    if (lasso || isWhole) return lasso;
    if (suitsDepthFirst(product)) break;
  }
  const search = new CycleSearch(product, run);
  if (!(yield* search.find(starts))) return undefined;
  const size = Math.max(SHORTCUTS, search.live);
  const { lasso } = yield* lassoAmong(
    product,
    starts,
    (index, state, location) => index < size || search.isLive(state, location),
    run,
  );
  if (!lasso) throw new Error('the accepting cycle that the search met is gone');
  return lasso;
}

const everyPath = (arena: Arena, run: Run): Product => new Product(arena, normalForm(TRUE, false), run);

export function fairPathFrom(arena: Arena, state: number, run: Run): Work<Path | undefined> {
  return acceptedLasso(everyPath(arena, run), Int32Array.of(state), run);
}

export function* hasFairPath(arena: Arena, run: Run): Work<boolean> {
  const product = everyPath(arena, run);
  const starts = arena.model.initial(run);
  if (suitsDepthFirst(product)) return yield* new CycleSearch(product, run).find(starts);
  return (yield* acceptedLasso(product, starts, run)) !== undefined;
}
