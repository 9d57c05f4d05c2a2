// Systems and statements as plain data, for another thread.
import { Aig, nodeOf, type AigData, type Literal, type TransitionSystem } from '@tensekit/symbolic';
import { fold, make, type Formula } from '@tensekit/syntax';
import type { Statement } from './problem';

export interface Parcel {
  /** The same for all parcels of one system. */
  readonly id: number;
  readonly system: Omit<TransitionSystem, 'graph'>;
  readonly graph: AigData;
  readonly statement?: Statement;
}

const ids = new WeakMap<TransitionSystem, number>();
let systemCount = 0;

const isPlain = (value: unknown): boolean =>
  Array.isArray(value) ? value.every(isPlain) : typeof value !== 'object' && typeof value !== 'function';

export function wrap(whole: TransitionSystem, statement?: Statement): Parcel {
  const { graph, ...system } = whole;
  const id = ids.get(whole) ?? systemCount++;
  ids.set(whole, id);
  const options = Object.fromEntries(Object.entries(statement?.options ?? {}).filter(([, value]) => isPlain(value)));
  return { id, system, graph: graph.toData(), statement: statement && { ...statement, options } };
}

/** The latest system that came to this thread, and how many nodes its graph had then. Those keep their numbers. */
let latest: { readonly id: number; readonly system: TransitionSystem; readonly common: number } | undefined;

/** Both threads add to their graphs, so the gates that an observation has beyond the common ones are built anew. */
function adopter(data: AigData, graph: Aig, common: number): (literal: Literal) => Literal {
  const built = new Map<number, Literal>();
  const own = (literal: Literal): Literal =>
    nodeOf(literal) < common ? literal : (built.get(nodeOf(literal)) as Literal) ^ (literal & 1);
  return (root) => {
    const missing = new Set([nodeOf(root)]);
    const isNew = (node: number): boolean => node >= common && !built.has(node);
    for (const node of missing) if (isNew(node)) missing.add(nodeOf(data[2 * node])).add(nodeOf(data[2 * node + 1]));
    for (const node of Int32Array.from(missing).filter(isNew).sort()) {
      built.set(node, graph.and(own(data[2 * node]), own(data[2 * node + 1])));
    }
    return own(root);
  };
}

const interned = (formula: Formula): Formula => fold<Formula>(formula, (node, args) => make(node.op, args, node));

export function unwrap({ id, system, graph, statement }: Parcel): { system: TransitionSystem; statement?: Statement } {
  if (latest?.id !== id) latest = { id, system: { ...system, graph: Aig.from(graph) }, common: graph.length >> 1 };
  const adopt = adopter(graph, latest.system.graph, latest.common);
  const atoms = [...(statement?.atoms ?? [])].map(
    ([atom, { literal, onStep, error }]) =>
      [interned(atom), { literal: adopt(literal), onStep, error: error && adopt(error) }] as const,
  );
  return {
    system: latest.system,
    statement: statement && { ...statement, formula: interned(statement.formula), atoms: new Map(atoms) },
  };
}
