import type { Run, Work } from '@tensekit/kernel';
import { Solver } from '@tensekit/sat';
import { negate, nodeOf, type Aig, type Literal } from '@tensekit/symbolic';
import type { Query } from './queries';

interface Sink {
  fresh(): Literal;
  add(clause: readonly Literal[]): void;
}

/** Tseitin's three clauses for each gate, written when a literal above it is first asked for. */
function encoder(graph: Aig, sink: Sink): (literal: Literal) => Literal {
  const known = new Int32Array(graph.size).fill(-1, 1);
  const encoded = (literal: Literal): Literal => known[nodeOf(literal)] ^ (literal & 1);
  return (root) => {
    for (const stack = [nodeOf(root)]; stack.length;) {
      const node = stack[stack.length - 1];
      const operands = known[node] < 0 && graph.isGate(node) ? [graph.left(node), graph.right(node)] : [];
      const missing = operands.find((operand) => encoded(operand) < 0);
      if (missing !== undefined) {
        stack.push(nodeOf(missing));
        continue;
      }
      stack.pop();
      if (known[node] < 0) known[node] = sink.fresh();
      for (const operand of operands) sink.add([negate(known[node]), encoded(operand)]);
      if (operands.length) sink.add([known[node], ...operands.map(encoded).map(negate)]);
    }
    return encoded(root);
  };
}

/** Takes the cases one by one, and lets each that is refuted help with the rest. */
export function* hasSolution({ graph, given, cases }: Query, run: Run): Work<boolean> {
  const solver = new Solver(run);
  const encode = encoder(graph, solver);
  for (const literal of given) solver.add([encode(literal)]);
  for (const literal of cases) {
    if (yield* solver.solve([encode(literal)])) return true;
    solver.add([negate(encode(literal))]);
  }
  return false;
}

export function dimacsOf({ name, meaning, graph, given, cases }: Query, run: Run): string {
  run.reserveHeap(200 * graph.size);
  // Variable 1 is the constant, which is false.
  const lines = ['-1 0'];
  let variables = 1;
  const spelled = (literal: Literal): number => (literal & 1 ? -1 : 1) * (nodeOf(literal) + 1);
  const add = (clause: readonly Literal[]): void => void lines.push([...clause.map(spelled), 0].join(' '));
  const encode = encoder(graph, { fresh: () => 2 * variables++, add });
  for (const literal of given) add([encode(literal)]);
  add(cases.map(encode));
  return `c ${name}: a solution would show that ${meaning}\np cnf ${variables} ${lines.length}\n${lines.join('\n')}\n`;
}
