import { call, type Call } from './calls';
import { Memo } from './memo';

/** A list of nodes, each one step from the one before. Routes share their tails. */
export interface Route<N> {
  readonly node: N;
  readonly rest?: Route<N>;
}

export function nodesOf<N>(route: Route<N>): N[] {
  const nodes: N[] = [];
  for (let link: Route<N> | undefined = route; link; link = link.rest) nodes.push(link.node);
  return nodes;
}

/** Each node that the starts reach, once, nearest first, with the route that leads from it back to its start. */
export function* breadthFirst<N>(starts: Iterable<N>, step: (node: N) => Iterable<N>): Generator<Route<N>> {
  const reached = new Memo<N, Route<N>>();
  function* visit(nodes: Iterable<N>, rest?: Route<N>): Generator<Route<N>> {
    for (const node of nodes) if (!reached.has(node)) yield reached.obtain(node, () => ({ node, rest }));
  }
  yield* visit(starts);
  for (const route of reached.values()) yield* visit(step(route.node), route);
}

/** Searches one graph for one goal from many starts. What a search learns shortens the later ones. */
export class Search<N> {
  /** For each settled node, a route from it to a goal, or `null` if it has none. */
  private readonly settled = new Memo<N, Route<N> | null>();

  constructor(
    private readonly step: (node: N) => Iterable<N>,
    private readonly isGoal: (node: N) => Call<boolean>,
  ) {}

  /** A route from one of the starts, which may itself be a goal, to a goal. */
  *from(starts: Iterable<N>): Call<Route<N> | undefined> {
    const visited: N[] = [];
    const unsettledStep = (node: N): Iterable<N> => (this.settled.has(node) ? [] : this.step(node));
    for (const back of breadthFirst(starts, unsettledStep)) {
      const known = this.settled.get(back.node);
      if (known === null) continue;
      if (known) return this.settle(known, back.rest);
      if (yield* call(this.isGoal(back.node))) return this.settle(undefined, back);
      visited.push(back.node);
    }
    for (const node of visited) this.settled.set(node, null);
    return undefined;
  }

  private settle(ahead: Route<N> | undefined, back: Route<N> | undefined): Route<N> | undefined {
    let route = ahead;
    for (let link = back; link; link = link.rest) {
      route = { node: link.node, rest: route };
      this.settled.set(link.node, route);
    }
    return route;
  }
}
