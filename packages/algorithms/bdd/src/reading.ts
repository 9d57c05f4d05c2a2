// Questions about one function that make no node. None of them recurses.
import type { Manager } from './manager';
import { Node, type Bdd } from './table';

/** For each variable, 0 or 1. */
export type Assignment = Uint8Array;

export function sizeOf(manager: Manager, ...functions: Bdd[]): number {
  manager.endSifting();
  return manager.table.gather(functions);
}

/** The variables that a function depends on, from the top down. */
export function supportOf(manager: Manager, f: Bdd): number[] {
  const count = sizeOf(manager, f);
  const { nodes, queue } = manager.table;
  const levels = new Set<number>();
  for (let i = 0, last = -1; i < count; i++) if (nodes[queue[i]] !== last) levels.add((last = nodes[queue[i]]));
  return [...levels].sort((a, b) => a - b).map((level) => manager.variableAt[level]);
}

export function valueOf(manager: Manager, f: Bdd, assignment: Assignment): boolean {
  manager.endSifting();
  const { nodes } = manager.table;
  while (f > 1)
    f =
      nodes[(f & Node.Offset) + (assignment[manager.variableAt[nodes[f & Node.Offset]]] ? Node.High : Node.Low)] ^
      (f & 1);
  return f === 1;
}

/** An assignment that satisfies a function other than false. From the top down, it follows `preferred` where it can. */
export function pick(manager: Manager, f: Bdd, preferred?: Assignment): Assignment {
  if (f === 0) throw new Error('no assignment satisfies false');
  manager.endSifting();
  const { nodes } = manager.table;
  const assignment = new Uint8Array(manager.levelOf.length);
  if (preferred) assignment.set(preferred);
  while (f > 1) {
    const node = f & Node.Offset;
    const variable = manager.variableAt[nodes[node]];
    if ((nodes[node + Node.Low + assignment[variable]] ^ (f & 1)) === 0) assignment[variable] ^= 1;
    f = nodes[node + Node.Low + assignment[variable]] ^ (f & 1);
  }
  return assignment;
}

/** Computes a value for each node from those of its children, the deepest first. */
export function fold<T>(
  manager: Manager,
  f: Bdd,
  ofFalse: T,
  negate: (value: T) => T,
  combine: (variable: number, low: T, high: T) => T,
): T {
  const count = sizeOf(manager, f);
  const { nodes, queue } = manager.table;
  const values = new Map<number, T>([[0, ofFalse]]);
  const at = (edge: Bdd): T => (edge & 1 ? negate(values.get(edge ^ 1) as T) : (values.get(edge) as T));
  for (const node of queue.slice(0, count).sort((a, b) => nodes[b] - nodes[a]))
    values.set(node, combine(manager.variableAt[nodes[node]], at(nodes[node + Node.Low]), at(nodes[node + Node.High])));
  return at(f);
}

/** How many assignments of so many variables, which include those that it depends on, satisfy the function. */
export function countOf(manager: Manager, f: Bdd, variables: number): bigint {
  const all = 1n << BigInt(variables);
  return fold(
    manager,
    f,
    0n,
    (count) => all - count,
    (_, low, high) => (low + high) >> 1n,
  );
}

/** The variables `v` for which the function implies that `v + 1`, at the next level, equals `v`. */
export function unchangedIn(manager: Manager, f: Bdd): number[] {
  manager.endSifting();
  const { nodes } = manager.table;
  const levelOf = (edge: Bdd): number => nodes[edge & Node.Offset];
  const childOf = (edge: Bdd, bit: number): Bdd => nodes[(edge & Node.Offset) + Node.Low + bit] ^ (edge & 1);
  // Summed up to a level, this counts the ways past it that leave the two free to differ.
  const escapes = new Int32Array(manager.variableAt.length + 1);
  const escape = (from: number, to: number): void => {
    escapes[from]++;
    escapes[to]--;
  };
  escape(0, levelOf(f));
  const edges = new Set(f > 1 ? [f] : []);
  for (const edge of edges) {
    const level = levelOf(edge);
    for (let bit = 0; bit <= 1; bit++) {
      const child = childOf(edge, bit);
      if (child === 0) continue;
      const isCopied = child > 1 && levelOf(child) === level + 1 && childOf(child, bit ^ 1) === 0;
      escape(isCopied ? level + 1 : level, levelOf(child));
      if (child > 1) edges.add(child);
    }
  }
  let open = 0;
  return manager.variableAt.filter((_, level) => (open += escapes[level]) === 0);
}
