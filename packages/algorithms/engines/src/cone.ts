// The cone of influence. What is left out always has a next value, so a system and its cone are bisimilar on what is
// kept, dead ends and fairness included. The cost is linear in the graph.
import type { Run } from '@tensekit/kernel';
import {
  bitOf,
  FALSE_BIT,
  nodeOf,
  valuesAt,
  type Constraint,
  type Literal,
  type Trace,
  type TransitionSystem,
} from '@tensekit/symbolic';
import { Chooser } from './chooser';

export interface Cone {
  /** On the same graph. It has no errors: give their conditions as roots, where they are wanted. */
  readonly system: TransitionSystem;
  /**
   * Completes a trace that starts in an initial state, or else in the whole state `first`. A lasso goes round until
   * the whole state repeats.
   */
  lift(trace: Trace, run: Run, first?: Uint8Array): Trace;
}

function influences(system: TransitionSystem, roots: readonly Literal[]): Uint8Array {
  const { graph, latches, vectors, initial, steps, justice, compassion } = system;
  const brings = new Map<number, (readonly Literal[])[]>();
  const link = (variables: readonly Literal[], needed: readonly Literal[]): void => {
    for (const variable of variables) brings.set(nodeOf(variable), [...(brings.get(nodeOf(variable)) ?? []), needed]);
  };
  const stack = [...roots, ...justice, ...compassion.flatMap(({ request, response }) => [request, response])];
  for (const { now, next } of latches) link([now], [next]);
  for (const { bits } of vectors) link(bits, bits);
  for (const { literal, chooses } of [...initial, ...steps]) {
    if (chooses) link(chooses, [literal, ...chooses]);
    else stack.push(literal);
  }
  const kept = new Uint8Array(graph.size);
  for (let literal = stack.pop(); literal !== undefined; literal = stack.pop()) {
    const node = nodeOf(literal);
    if (kept[node]) continue;
    kept[node] = 1;
    if (graph.isGate(node)) stack.push(graph.left(node), graph.right(node));
    else for (const needed of brings.get(node) ?? []) stack.push(...needed);
  }
  return kept;
}

class Lifter {
  private readonly starts: Chooser;
  private readonly moves: Chooser;

  constructor(
    private readonly whole: TransitionSystem,
    private readonly part: TransitionSystem,
  ) {
    const kept = new Set([...part.initial, ...part.steps]);
    const chooser = (all: readonly Constraint[]): Chooser =>
      new Chooser(
        whole.graph,
        all.filter((constraint) => !kept.has(constraint)),
      );
    this.starts = chooser(whole.initial);
    this.moves = chooser(whole.steps);
  }

  lift(trace: Trace, run: Run, first: Uint8Array = this.start(trace.states[0], run)): Trace {
    const { loop, onward } = trace;
    const states = [first];
    const inputs: Uint8Array[] = [];
    const atLoop = new Map<string, number>();
    for (let index = 0; index < trace.inputs.length;) {
      const last = states.length - 1;
      if (index === loop) {
        const key = states[last].join('');
        if (atLoop.has(key)) return { ...trace, states: states.slice(0, -1), inputs, loop: atLoop.get(key) };
        atLoop.set(key, last);
      }
      const values = this.step(states[last], trace.inputs[index], run);
      inputs.push(Uint8Array.from(this.whole.inputs, (input) => bitOf(values, input)));
      index = index + 1 < trace.states.length ? index + 1 : (loop ?? Infinity);
      if (index !== Infinity) states.push(Uint8Array.from(this.whole.latches, ({ next }) => bitOf(values, next)));
    }
    return { ...trace, states, inputs, ...(onward && { onward: this.lift(onward, run, states.at(-1)) }) };
  }

  private start(state: Uint8Array, run: Run): Uint8Array {
    const values = valuesAt(this.part, state);
    this.starts.choose(values, run);
    return Uint8Array.from(this.whole.latches, ({ now }) => bitOf(values, now));
  }

  private step(state: Uint8Array, given: Uint8Array, run: Run): Uint8Array {
    const { whole, part } = this;
    run.tick(1 + (whole.graph.size >> 4));
    const values = new Uint8Array(whole.graph.size);
    whole.latches.forEach(({ now }, i) => (values[nodeOf(now)] = state[i]));
    part.inputs.forEach((input, i) => (values[nodeOf(input)] = given[i]));
    this.moves.choose(values, run);
    whole.graph.evaluate(values);
    return values;
  }
}

/** The part of a system that the roots, its fairness and the constraints that may block it depend on. */
export function coneOf(whole: TransitionSystem, roots: readonly Literal[]): Cone {
  const kept = influences(whole, roots);
  const has = (literal: Literal): boolean => kept[nodeOf(literal)] === 1;
  const matters = ({ chooses }: Constraint): boolean => !chooses || chooses.some(has);
  const system: TransitionSystem = {
    ...whole,
    latches: whole.latches.filter(({ now }) => has(now)),
    inputs: whole.inputs.filter(has),
    vectors: whole.vectors.filter(({ bits }) => bits.some(has)),
    initial: whole.initial.filter(matters),
    steps: whole.steps.filter(matters),
    errors: { initial: FALSE_BIT, step: FALSE_BIT },
  };
  const isWhole = system.latches.length === whole.latches.length && system.inputs.length === whole.inputs.length;
  let lifter: Lifter | undefined;
  return {
    system,
    lift: (trace, run, first) => (isWhole ? trace : (lifter ??= new Lifter(whole, system)).lift(trace, run, first)),
  };
}
