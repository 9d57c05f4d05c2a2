import type { Run } from '@tensekit/kernel';
import { Aig, negate, nodeOf, TRUE_BIT, type Literal, type TransitionSystem } from '@tensekit/symbolic';

/** Why no reachable state is bad. The literals are of the system's graph. */
export interface Proof {
  /** What must not be reached, over latches and inputs. */
  readonly bad: Literal;
  /** Whether `bad` counts only where the inputs make a step. */
  readonly onStep?: boolean;
  /** Conditions that hold in each reachable state, whatever the inputs. Each is checked by itself, in this order. */
  readonly invariant: readonly Literal[];
  /** For k-induction: in how many states in a row the invariant must hold to hold in the next. The default is 1. */
  readonly depth?: number;
}

/** Claims that no case can hold together with all that is given. */
export interface Query {
  readonly name: string;
  /** What a solution would mean. */
  readonly meaning: string;
  readonly graph: Aig;
  readonly given: readonly Literal[];
  readonly cases: readonly Literal[];
}

/** Copies of a system in a new graph, each starting where the one before leads. The first starts anywhere. */
class Copies {
  readonly graph = new Aig();
  private readonly copies: Int32Array[] = [];
  private readonly nodes: Int32Array;

  constructor(
    private readonly system: TransitionSystem,
    { bad, invariant }: Proof,
    private readonly run: Run,
  ) {
    const { graph, latches, initial, steps } = system;
    const constraints = [...initial, ...steps].map(({ literal }) => literal);
    this.nodes = graph.nodesBelow([bad, ...invariant, ...constraints, ...latches.map(({ next }) => next)]);
  }

  at(step: number, literal: Literal): Literal {
    while (this.copies.length <= step) this.extend();
    return this.copies[step][nodeOf(literal)] ^ (literal & 1);
  }

  steps(step: number): Literal[] {
    return this.system.steps.map(({ literal }) => this.at(step, literal));
  }

  private extend(): void {
    const { graph: source, latches } = this.system;
    const step = this.copies.length;
    this.run.reserve(4 * source.size + 32 * this.nodes.length);
    this.run.tick(this.nodes.length);
    const copy = new Int32Array(source.size).fill(-1, 1);
    if (step > 0) for (const { now, next } of latches) copy[nodeOf(now)] = this.at(step - 1, next);
    this.copies.push(copy);
    for (const node of this.nodes) {
      if (source.isGate(node))
        copy[node] = this.graph.and(this.at(step, source.left(node)), this.at(step, source.right(node)));
      else if (copy[node] < 0) copy[node] = this.graph.variable();
    }
  }
}

/** The three questions of a proof by induction. If none has a solution, no reachable state is bad. */
export function queriesOf(system: TransitionSystem, proof: Proof, run: Run): Query[] {
  const { bad, onStep, invariant, depth = 1 } = proof;
  const copies = new Copies(system, proof, run);
  const { graph } = copies;
  const holdsAt = (step: number): Literal[] => invariant.map((literal) => copies.at(step, literal));
  const window = Array.from({ length: depth }, (_, step) => step);
  let isPath = TRUE_BIT;
  const early = window.flatMap((step) => {
    if (step > 0) isPath = graph.all([isPath, ...copies.steps(step - 1)]);
    return holdsAt(step).map((literal) => graph.and(isPath, negate(literal)));
  });
  return [
    {
      name: 'initiation',
      meaning: `the invariant fails in ${depth > 1 ? `one of the first ${depth} states of a path` : 'an initial state'}`,
      graph,
      given: system.initial.map(({ literal }) => copies.at(0, literal)),
      cases: early,
    },
    {
      name: 'consecution',
      meaning: `the invariant holds in ${depth > 1 ? `${depth} states in a row` : 'a state'}, and fails in the next`,
      graph,
      given: window.flatMap((step) => [...holdsAt(step), ...copies.steps(step)]),
      cases: holdsAt(depth).map(negate),
    },
    {
      name: 'safety',
      meaning: 'the invariant holds in a state where the property fails',
      graph,
      given: [...holdsAt(0), ...(onStep ? copies.steps(0) : [])],
      cases: [copies.at(0, bad)],
    },
  ];
}
