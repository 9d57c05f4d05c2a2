// Clauses for an and-inverter graph. Each variable keeps the clauses that define it from earlier ones, so that a solver
// can take just the cone of a question. A gate is resolved into its readers where that adds no clause (Eén and Biere,
// "Effective Preprocessing in SAT through Variable and Clause Elimination"), which finds wide gates, XORs and multiplexers.
import type { Run, Work } from '@tensekit/kernel';
import type { Aig } from '@tensekit/symbolic';
import { sizeOf, substituted, type Definition } from './definitions';
import type { Literal } from './solver';

const GATES_BETWEEN_PAUSES = 256;
const MAX_READERS = 4;
const HEAP_BYTES_PER_GATE = 400;

/** Lists of numbers, one for each variable: that of `v` runs from `starts[v]` up to `starts[v + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

export interface Network {
  /** The number of variables, the constant included. */
  readonly size: number;
  /** The variables that each one is defined from. */
  readonly operands: Lists;
  /** The clauses that define each variable, each as its length and then its literals. */
  readonly clauses: Lists;
  /** For a root, or a variable of the graph that was named or that a root depends on. */
  literalOf(literal: Literal): Literal;
}

class ListBuilder {
  readonly items: number[] = [];
  private readonly starts = [0, 0];

  close(): void {
    this.starts.push(this.items.length);
  }

  build(): Lists {
    return { starts: Int32Array.from(this.starts), items: Int32Array.from(this.items) };
  }
}

const conjunction = (a: Literal, b: Literal): Definition => ({ on: [[a], [b]], off: [[a ^ 1, b ^ 1]] });

function* eliminated(
  graph: Aig,
  nodes: Int32Array,
  roots: readonly Literal[],
  run: Run,
): Work<Map<number, Definition>> {
  run.reserveHeap(nodes.length * HEAP_BYTES_PER_GATE);
  const definitions = new Map<number, Definition>();
  const readers = new Map<number, number[]>();
  const gates = nodes.filter((node) => graph.isGate(node));
  for (const gate of gates) {
    definitions.set(gate, conjunction(graph.left(gate), graph.right(gate)));
    readers.set(gate, []);
    readers.get(graph.left(gate) >> 1)?.push(gate);
    readers.get(graph.right(gate) >> 1)?.push(gate);
  }
  for (const root of roots) readers.delete(root >> 1);
  const definitionOf = (gate: number): Definition => definitions.get(gate) as Definition;
  const tryGate = (gate: number): void => {
    const own = readers.get(gate);
    if (!own || own.length > MAX_READERS) return;
    let room = sizeOf(definitionOf(gate));
    const rewritten: Definition[] = [];
    for (const reader of own) {
      const definition = substituted(definitionOf(reader), gate, definitionOf(gate));
      if (!definition) return;
      room -= sizeOf(definition) - sizeOf(definitionOf(reader));
      rewritten.push(definition);
    }
    if (room < 0) return;
    own.forEach((reader, i) => definitions.set(reader, rewritten[i]));
    definitions.delete(gate);
  };
  for (let i = 0; i < gates.length; i += GATES_BETWEEN_PAUSES) {
    gates.subarray(i, i + GATES_BETWEEN_PAUSES).forEach(tryGate);
    run.tick(16 * GATES_BETWEEN_PAUSES);
    yield;
  }
  return definitions;
}

/** The network below the roots, in which only they and the graph's variables are sure to have a literal. */
export function* networkOf(graph: Aig, roots: readonly Literal[], run: Run): Work<Network> {
  const nodes = graph.nodesBelow(roots);
  const definitions = yield* eliminated(graph, nodes, roots, run);
  const numbers = new Int32Array(graph.size);
  const literalOf = (literal: Literal): Literal => 2 * numbers[literal >> 1] + (literal & 1);
  const [operands, clauses] = [new ListBuilder(), new ListBuilder()];
  const lastReader = new Int32Array(nodes.length + 1);
  let size = 1;
  const write = (own: Literal, clause: readonly Literal[]): void => {
    clauses.items.push(clause.length + 1, own);
    for (const literal of clause) {
      const operand = numbers[literal >> 1];
      clauses.items.push(literalOf(literal));
      if (lastReader[operand] !== size) operands.items.push(operand);
      lastReader[operand] = size;
    }
  };
  for (const node of nodes) {
    const definition = definitions.get(node);
    if (graph.isGate(node) && !definition) continue;
    for (const clause of definition?.on ?? []) write(2 * size + 1, clause);
    for (const clause of definition?.off ?? []) write(2 * size, clause);
    operands.close();
    clauses.close();
    numbers[node] = size++;
  }
  return { size, operands: operands.build(), clauses: clauses.build(), literalOf };
}

/** The whole graph with three clauses for each gate, in the graph's own literals. It is quick to make. */
export function plainNetworkOf(graph: Aig): Network {
  const [operands, clauses] = [new ListBuilder(), new ListBuilder()];
  for (let node = 1; node < graph.size; node++) {
    if (graph.isGate(node)) {
      const [gate, a, b] = [2 * node, graph.left(node), graph.right(node)];
      operands.items.push(a >> 1, b >> 1);
      clauses.items.push(2, gate ^ 1, a, 2, gate ^ 1, b, 3, gate, a ^ 1, b ^ 1);
    }
    operands.close();
    clauses.close();
  }
  return { size: graph.size, operands: operands.build(), clauses: clauses.build(), literalOf: (literal) => literal };
}
