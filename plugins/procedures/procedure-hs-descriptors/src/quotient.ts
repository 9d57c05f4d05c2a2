import { breadthFirst, Memo, nodesOf, type BasicRelation, type Track } from '@tensekit/hs-tracks';
import { trackThrough } from './check';
import type { Forest, Tree } from './forest';
import type { Shape } from './shapes';

const reachedFrom = (starts: readonly Tree[], step: (tree: Tree) => Tree[]): Tree[] =>
  Array.from(breadthFirst(starts, step), ({ node }) => node);

/** The ends of a descriptor's edges in the graph of Definition 3.6. Only `B` and `E` lead to a lesser depth. */
export function successorsOf(forest: Forest, tree: Tree, relation: BasicRelation): readonly Tree[] {
  const { rightExtensions, leftExtensions } = forest;
  switch (relation) {
    case 'A':
      return reachedFrom(forest.leaving(tree.element.last, tree.shape), rightExtensions);
    case 'Ai':
      return reachedFrom(forest.entering(tree.element.first, tree.shape), leftExtensions);
    case 'Bi':
      return reachedFrom(rightExtensions(tree), rightExtensions);
    case 'Ei':
      return reachedFrom(leftExtensions(tree), leftExtensions);
    default:
      return tree[relation];
  }
}

/** Each descriptor of this shape that some track has, with a way to get a shortest such track. */
export function witnessed(forest: Forest, shape: Shape): Map<Tree, () => Track> {
  const edges = Array.from({ length: forest.structure.size }, (_, state) => forest.leaving(state, shape)).flat();
  const witnesses = new Memo<Tree, () => Track>();
  for (const route of breadthFirst(edges, forest.rightExtensions)) {
    witnesses.set(route.node, () => trackThrough(nodesOf(route).reverse()));
  }
  return witnesses;
}
