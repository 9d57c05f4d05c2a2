// Signal correspondence: van Eijk, "Sequential Equivalence Checking Based on Structural Similarities", with the
// speculative reduction of Mishchenko et al., "Scalable and Scalably-Verifiable Sequential Synthesis". Simulation guesses
// which signals are always equal. Guesses that induction refutes are dropped, until the rest prove each other.
import type { Run, Work } from '@tensekit/kernel';
import { ConeSolver, plainNetworkOf } from '@tensekit/sat';
import { Aig, negate, nodeOf, TRUE_BIT, type Literal } from '@tensekit/symbolic';
import { Classes } from './classes';
import { trimmed, type Induction, type Machine } from './machine';

const QUIET_STEPS = 48;
const MAX_RANDOM_STEPS = 2000;
const MAX_STEPS_AFTER_REFUTATION = 16;
const CONFLICTS_PER_GUESS = 1000;
const NODES_BETWEEN_PAUSES = 100_000;
const PASSES_PER_COPY = 50;

interface Guess {
  readonly node: number;
  readonly leader: Literal;
  /** The two in the unrolled graph. */
  readonly pair: readonly [Literal, Literal];
}

/** The last of some steps, to check the guesses there. They are assumed on all earlier steps. */
class Round {
  readonly graph = new Aig();
  readonly guesses: Guess[] = [];
  /** Clauses. */
  readonly assumed: Literal[][] = [];
  /** For each step, the literal of each node, or of its leader. */
  readonly copies: Int32Array[] = [];
  /** For each step, each variable's own literal, which a refutation is simulated from. */
  readonly variables: Int32Array[] = [];

  constructor(machine: Machine, { nodes, leaders }: Classes, fromReset: boolean, last: number) {
    const { graph: source, latches, constraints } = machine;
    const { graph, copies } = this;
    for (let step = 0; step <= last; step++) {
      const copy = new Int32Array(leaders.length).fill(-1, 1);
      const variables = new Int32Array(leaders.length);
      copies.push(copy);
      this.variables.push(variables);
      for (const { now, next, reset } of latches) {
        if (step > 0) copy[nodeOf(now)] = this.at(step - 1, next);
        else if (fromReset && reset !== undefined) copy[nodeOf(now)] = reset;
      }
      for (const node of nodes) {
        const leader = leaders[node];
        let own = copy[node];
        if (source.isGate(node)) own = graph.and(this.at(step, source.left(node)), this.at(step, source.right(node)));
        else if (own < 0)
          own =
            step < last && leader !== 2 * node && !source.isGate(nodeOf(leader))
              ? this.at(step, leader)
              : graph.variable();
        if (!source.isGate(node)) variables[node] = own;
        const other = (copy[node] = leader === 2 * node ? own : this.at(step, leader));
        if (own === other) continue;
        if (step === last) this.guesses.push({ node, leader, pair: [own, other] });
        else this.assumed.push([own, negate(other)], [negate(own), other]);
      }
      if (step < last) for (const constraint of constraints) this.assumed.push([this.at(step, constraint)]);
    }
  }

  at(step: number, literal: Literal): Literal {
    return this.copies[step][nodeOf(literal)] ^ (literal & 1);
  }
}

class Correspondence {
  readonly classes: Classes;
  private pauses = 0;
  /** The work of building rounds, in passes of the simulation. */
  private otherPasses = 0;

  constructor(
    private readonly machine: Machine,
    private readonly run: Run,
  ) {
    this.classes = new Classes(machine, run);
  }

  *simulate(): Work<void> {
    const { classes } = this;
    for (let step = 0, quiet = 0; quiet < QUIET_STEPS && step < MAX_RANDOM_STEPS; step++) {
      quiet = classes.refine() ? 0 : quiet + 1;
      classes.step();
      if (classes.alive === 0) classes.restart();
      yield* this.pause();
    }
  }

  /** Drops guesses until all hold at the step `last`, given that they held before. */
  *settle(fromReset: boolean, last: number): Work<void> {
    while (!(yield* this.confirms(new Round(this.machine, this.classes, fromReset, last))));
  }

  /** Pauses once for each share of the simulation so far, as turns are counted in pauses. */
  private *pause(): Work<void> {
    const { passes, nodes } = this.classes;
    for (; this.pauses < Math.floor(((passes + this.otherPasses) * nodes.length) / NODES_BETWEEN_PAUSES); this.pauses++)
      yield;
  }

  private *confirms(round: Round): Work<boolean> {
    const { classes } = this;
    if (!round.guesses.length) return true;
    const solver = new ConeSolver(plainNetworkOf(round.graph), this.run);
    for (const clause of round.assumed) solver.require(clause);
    this.otherPasses += PASSES_PER_COPY * round.copies.length;
    yield* this.pause();
    let isIntact = true;
    for (const { node, leader, pair } of round.guesses) {
      if (classes.leaders[node] !== leader) continue;
      const [a, b] = pair;
      solver.focus(pair);
      let differ = yield* solver.attempt(CONFLICTS_PER_GUESS, [a, negate(b)]);
      if (differ === false) differ = yield* solver.attempt(CONFLICTS_PER_GUESS, [negate(a), b]);
      if (differ === false) continue;
      const hasSplit = differ === true && this.replay(round, solver);
      // In a round that is spoilt already, the difference may come from a guess that has been dropped.
      if (differ === undefined || (isIntact && !hasSplit)) classes.isolate(node);
      isIntact = false;
      yield* this.pause();
    }
    return isIntact;
  }

  /** Simulates the solver's model, completed at random, and goes on while that splits classes. */
  private replay(round: Round, solver: ConeSolver): boolean {
    const { classes, machine } = this;
    const last = round.copies.length - 1;
    const drawn = new Map<number, number>();
    const wordOf = (literal: Literal): number => {
      if (solver.holds(literal) || solver.holds(negate(literal))) return solver.holds(literal) ? -1 : 0;
      const node = nodeOf(literal);
      if (!drawn.has(node)) drawn.set(node, classes.random());
      return (drawn.get(node) as number) ^ -(literal & 1);
    };
    const inputsAt =
      (step: number) =>
      (input: Literal): number => {
        const noise = step === last ? classes.random() & classes.random() & ~0xff : 0;
        return wordOf(round.variables[step][nodeOf(input)]) ^ noise;
      };
    for (const { now } of machine.latches) classes.words[nodeOf(now)] = wordOf(round.variables[0][nodeOf(now)]);
    classes.alive = -1;
    classes.evaluate(inputsAt(0));
    for (let step = 1; step <= last; step++) classes.step(inputsAt(step));
    if (!classes.refine()) return false;
    for (let step = 0; step < MAX_STEPS_AFTER_REFUTATION; step++) {
      classes.step();
      if (!classes.refine()) break;
    }
    return true;
  }
}

/**
 * The machine with one signal for each class of those that induction over `depth` steps shows equal, and that
 * induction. It reaches a bad state on the same inputs.
 */
export function* merged(machine: Machine, depth: number, run: Run): Work<{ machine: Machine; induction: Induction }> {
  const correspondence = new Correspondence(machine, run);
  yield* correspondence.simulate();
  for (let step = 0; step < depth; step++) yield* correspondence.settle(true, step);
  yield* correspondence.settle(false, depth);

  const { graph } = machine;
  const { nodes, leaders, members } = correspondence.classes;
  const images = new Int32Array(leaders.length);
  const imageOf = (literal: Literal): Literal => images[nodeOf(literal)] ^ (literal & 1);
  for (const node of nodes) {
    if (leaders[node] !== 2 * node) images[node] = imageOf(leaders[node]);
    else
      images[node] = graph.isGate(node) ? graph.and(imageOf(graph.left(node)), imageOf(graph.right(node))) : 2 * node;
  }
  return {
    machine: trimmed({
      ...machine,
      latches: machine.latches.map((latch) => ({ ...latch, next: imageOf(latch.next) })),
      constraints: machine.constraints.map(imageOf).filter((literal) => literal !== TRUE_BIT),
      bad: imageOf(machine.bad),
    }),
    induction: { invariant: members.map((node) => graph.iff(2 * node, leaders[node])), depth },
  };
}
