import { nodeOf, TRUE_BIT, type Aig, type Literal } from '@tensekit/symbolic';

/** The parts of a conjunction, each once. */
export function conjunctsOf(graph: Aig, literals: readonly Literal[]): Literal[] {
  const seen = new Set(literals);
  const parts: Literal[] = [];
  for (const literal of seen) {
    const node = nodeOf(literal);
    if ((literal & 1) === 0 && graph.isGate(node)) seen.add(graph.left(node)).add(graph.right(node));
    else if (literal !== TRUE_BIT) parts.push(literal);
  }
  return parts;
}

/** Rebuilds the roots with other literals in the place of some variables. The result answers for the roots only. */
export function substitution(
  graph: Aig,
  roots: readonly Literal[],
  replacements: ReadonlyMap<Literal, Literal>,
): (root: Literal) => Literal {
  const images = new Int32Array(graph.size);
  const imageOf = (literal: Literal): Literal => images[nodeOf(literal)] ^ (literal & 1);
  for (const node of graph.nodesBelow(roots)) {
    images[node] = graph.isGate(node)
      ? graph.and(imageOf(graph.left(node)), imageOf(graph.right(node)))
      : (replacements.get(2 * node) ?? 2 * node);
  }
  return imageOf;
}
