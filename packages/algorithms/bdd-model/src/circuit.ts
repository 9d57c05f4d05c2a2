import type { Bdd, Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import { negate, nodeOf, type Aig, type Literal } from '@tensekit/symbolic';

/** A conjunction that takes more steps than this is no longer small. */
const SMALL_STEPS = 3000;

/**
 * Conjoins small operands with each other first, so that the large result is gone through less often. A large result is
 * also narrowed to `care`.
 */
function* conjunction(session: Session, operands: readonly Bdd[], care: Bdd): Work<Bdd> {
  const mark = session.mark();
  let large: Bdd | undefined;
  let small = operands[0];
  for (let i = 1; i < operands.length; i++) {
    const both = yield* session.andWithin(small, operands[i], SMALL_STEPS);
    if (both === undefined) large = yield* session.and(large ?? care, small);
    small = session.release(mark, both ?? operands[i], [large ?? 0]);
  }
  return large === undefined ? small : yield* session.and(large, small);
}

/** The functions of some literals, given those of the graph's variables. They are right wherever `care` holds. */
export function* functionsOf(
  session: Session,
  graph: Aig,
  roots: readonly Literal[],
  variable: (node: number) => Bdd,
  care: Bdd = 1,
): Work<Bdd[]> {
  const nodes = graph.nodesBelow(roots);
  const uses = new Int32Array((nodes.at(-1) ?? 0) + 1);
  // A gate that only one other reads, and not negated, is part of that one's conjunction.
  const standsAlone = new Uint8Array(uses.length);
  const use = (literal: Literal, isRoot: boolean): void => {
    if (uses[nodeOf(literal)]++ > 0 || literal & 1 || isRoot) standsAlone[nodeOf(literal)] = 1;
  };
  for (const root of roots) use(root, true);
  for (const node of nodes) {
    if (!graph.isGate(node)) standsAlone[node] = 1;
    else {
      use(graph.left(node), false);
      use(graph.right(node), false);
    }
  }
  const operandsOf = (gate: number): Literal[] => {
    const operands: Literal[] = [];
    for (const stack = [graph.right(gate), graph.left(gate)]; stack.length > 0;) {
      const literal = stack.pop() as Literal;
      if (standsAlone[nodeOf(literal)]) operands.push(literal);
      else stack.push(graph.right(nodeOf(literal)), graph.left(nodeOf(literal)));
    }
    return operands.length > 2 ? operands.sort((a, b) => a - b) : operands;
  };

  const values = new Map<number, Bdd>();
  const valueOf = (literal: Literal): Bdd => (values.get(nodeOf(literal)) ?? 0) ^ (literal & 1);
  const source = { addRoots: (held: Bdd[]): void => values.forEach((f) => held.push(f)) };
  const mark = session.mark();
  session.sources.add(source);
  try {
    for (const node of nodes) {
      if (!standsAlone[node]) continue;
      if (!graph.isGate(node)) {
        values.set(node, variable(node));
        continue;
      }
      const operands = operandsOf(node);
      const isPlain = operands.length === 2 && care === 1;
      const work = isPlain
        ? session.and(valueOf(operands[0]), valueOf(operands[1]))
        : conjunction(session, operands.map(valueOf), care);
      values.set(node, yield* work);
      for (const operand of operands) if (--uses[nodeOf(operand)] === 0) values.delete(nodeOf(operand));
      session.release(mark);
    }
    return roots.map((root) => session.hold(valueOf(root)));
  } finally {
    session.sources.delete(source);
  }
}

/** The operands of a literal that is a disjunction, however nested, in the order in which they were made. */
export function disjunctsOf(graph: Aig, root: Literal): Literal[] {
  const parts = new Set([root]);
  const isSplit = (literal: Literal): boolean => (literal & 1) === 1 && graph.isGate(nodeOf(literal));
  for (const part of parts)
    if (isSplit(part)) parts.add(negate(graph.left(nodeOf(part)))).add(negate(graph.right(nodeOf(part))));
  return [...parts].filter((part) => !isSplit(part)).sort((a, b) => a - b);
}
