import type { Run } from '@tensekit/kernel';
import type { Path } from '@tensekit/models';
import {
  Aig,
  FALSE_BIT,
  negate,
  type Constraint,
  type Literal,
  type Observation,
  type SymbolicView,
  type Trace,
  type TransitionSystem,
} from '@tensekit/symbolic';
import type { Formula } from '@tensekit/syntax';
import type { Atoms, Operand } from './atoms';
import { widthOf, type Circuit, type Wire } from './circuit';
import type { States } from './states';

/** The literal of each wire in a graph, given those of the inputs and the latches. */
function copied(
  graph: Aig,
  { gates }: Circuit,
  sources: readonly Literal[],
  wanted?: readonly Wire[],
): (wire: Wire) => Literal {
  const first = 1 + sources.length;
  const literals = new Int32Array(first + gates.length / 2);
  const literalOf = (wire: Wire): Literal => literals[wire >> 1] ^ (wire & 1);
  const isWanted = new Uint8Array(literals.length).fill(wanted ? 0 : 1);
  for (const wire of wanted ?? []) isWanted[wire >> 1] = 1;
  for (let at = gates.length - 1; wanted && at >= 0; at--) isWanted[gates[at] >> 1] |= isWanted[first + (at >> 1)];
  literals.set(sources, 1);
  for (let at = 0, gate = first; at < gates.length; at += 2, gate++)
    if (isWanted[gate]) literals[gate] = graph.and(literalOf(gates[at]), literalOf(gates[at + 1]));
  return literalOf;
}

/** As an input is part of the state, it is a latch here, which takes any next value. */
export class CircuitView implements SymbolicView {
  readonly system: TransitionSystem;
  private readonly literalOf: (wire: Wire) => Literal;

  constructor(
    circuit: Circuit,
    private readonly atoms: Atoms,
    private readonly states: States,
    run: Run,
  ) {
    const { latches, constraints, fairness } = circuit;
    run.reserve(32 * circuit.gates.length);
    const graph = new Aig();
    const present = Array.from({ length: widthOf(circuit) }, () => graph.variable());
    const inputs = Array.from({ length: circuit.inputs }, () => graph.variable());
    const now = (this.literalOf = copied(graph, circuit, present));
    const following = [...inputs, ...latches.map(({ next }) => now(next))];
    const later = copied(graph, circuit, following, constraints);
    const resets = latches.flatMap(({ reset }, index): Constraint[] => {
      const latch = present[circuit.inputs + index];
      return reset === undefined ? [] : [{ literal: reset ? latch : negate(latch), chooses: [latch] }];
    });
    this.system = {
      graph,
      latches: present.map((latch, index) => ({ now: latch, next: following[index] })),
      inputs,
      vectors: [],
      initial: [...resets, ...constraints.map((wire) => ({ literal: now(wire) }))],
      steps: constraints.map((wire) => ({ literal: later(wire) })),
      justice: fairness.map(now),
      compassion: [],
      errors: { initial: FALSE_BIT, step: FALSE_BIT },
    };
  }

  observe(atom: Formula): Observation {
    const { graph } = this.system;
    const literal = this.atoms.interpret<Literal>(atom, {
      wire: this.literalOf,
      connective: (op, [a, b, ...more]) => {
        if (op === 'true' || op === 'false') return Number(op === 'true');
        if (op === 'not') return negate(a);
        if (op === 'iff') return graph.iff(a, b);
        return op === 'and' ? graph.all([a, b, ...more]) : graph.any([op === 'or' ? a : negate(a), b, ...more]);
      },
      comparison: (left, right, accepts) => this.compared(left, right, accepts),
    });
    return { literal, onStep: false };
  }

  pathOf({ states, loop, end, onward }: Trace, run: Run): Path {
    const numbers = states.map((bits) => {
      const values = new Uint8Array(1 + bits.length);
      values.set(bits, 1);
      return this.states.numberOf(values, run);
    });
    return {
      kind: 'path',
      states: numbers,
      actions: numbers.slice(loop === undefined ? 1 : 0).map(() => 0),
      ...(loop !== undefined && { loop }),
      ...(end !== undefined && { end }),
      ...(onward && { onward: this.pathOf(onward, run) }),
    };
  }

  /** A higher bit that differs overrules all lower ones. */
  private compared(left: Operand, right: Operand, accepts: (sign: number) => boolean): Literal {
    const { graph } = this.system;
    const [below, equal, above] = [-1, 0, 1].map((sign) => Number(accepts(sign)));
    let outcome = equal;
    for (let bit = 0; bit < Math.max(left.length, right.length); bit++) {
      const [a, b] = [left, right].map((wires) => this.literalOf(wires[bit] ?? 0));
      outcome = graph.ite(graph.iff(a, b), outcome, graph.ite(a, above, below));
    }
    return outcome;
  }
}
