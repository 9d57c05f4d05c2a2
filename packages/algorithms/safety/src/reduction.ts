import type { Proof } from '@tensekit/certificates';
import { coneOf, type Cone } from '@tensekit/engines';
import { Stop, type Run } from '@tensekit/kernel';
import {
  Aig,
  bitOf,
  FALSE_BIT,
  negate,
  nodeOf,
  type Latch,
  type Literal,
  type Trace,
  type TransitionSystem,
} from '@tensekit/symbolic';
import { closingFairLoop } from './lassos';
import type { Induction, Machine, Reached, Register } from './machine';
import { conjunctsOf, substitution } from './rewriting';

/**
 * What is looked for: a track to a `state` that meets the condition, one that ends with a `step` that meets it, one to
 * a state that meets it as an `error` with some inputs, or a fair lasso.
 */
export type Goal =
  { readonly kind: 'state' | 'step' | 'error'; readonly literal: Literal } | { readonly kind: 'lasso' };

interface Constraints {
  readonly initial: readonly Literal[];
  /** Those of `initial` that the steps demand of each next state too. */
  readonly always: readonly Literal[];
  /** The other demands on steps. */
  readonly steps: readonly Literal[];
}

function constraintsOf(graph: Aig, system: TransitionSystem): Constraints {
  const [initial, steps] = [system.initial, system.steps].map((constraints) =>
    conjunctsOf(
      graph,
      constraints.map(({ literal }) => literal),
    ),
  );
  if (!steps.length) return { initial, always: [], steps };
  const shifted = substitution(graph, initial, new Map(system.latches.map(({ now, next }) => [now, next])));
  const [demanded, others] = [new Set(steps), new Set(steps)];
  const always = initial.filter((literal) => {
    const parts = conjunctsOf(graph, [shifted(literal)]);
    const isKept = parts.length > 0 && parts.every((part) => demanded.has(part));
    if (isKept) for (const part of parts) others.delete(part);
    return isKept;
  });
  return { initial, always, steps: [...others] };
}

/** The latches that take any value in any state: each copies an input that nothing else reads, and starts anywhere. */
function freeLatches(graph: Aig, system: TransitionSystem, read: readonly Literal[], fixed: Literal[]): Set<Latch> {
  const copies = new Map(system.inputs.map((input) => [input, 0]));
  const roots = [...read];
  for (const { next } of system.latches) {
    const count = copies.get(next);
    if (count === undefined) roots.push(next);
    else copies.set(next, count + 1);
  }
  const [isRead, isFixed] = [roots, fixed].map((literals) => new Set(graph.nodesBelow(literals)));
  return new Set(
    system.latches.filter(
      ({ now, next }) => copies.get(next) === 1 && !isRead.has(nodeOf(next)) && !isFixed.has(nodeOf(now)),
    ),
  );
}

/** A goal in a system as a machine, and the ways back. The machine's graph is a copy, with the same numbers. */
export class Reduction {
  readonly machine: Machine;
  private readonly cone: Cone;
  private readonly constraints: Constraints;
  private readonly free: ReadonlySet<Latch>;
  /** A latch that is true in the first state only, where reset values cannot say what is initial. */
  private readonly first?: Literal;
  private readonly save?: Literal;
  private readonly nodes: number;

  constructor(
    whole: TransitionSystem,
    private readonly goal: Goal,
  ) {
    this.cone =
      goal.kind === 'lasso' ? coneOf(whole, []) : coneOf({ ...whole, justice: [], compassion: [] }, [goal.literal]);
    const { system } = this.cone;
    const graph = Aig.from(whole.graph.toData());
    const { initial, always, steps } = (this.constraints = constraintsOf(graph, system));
    const lastStep = goal.kind === 'step' ? system.steps.map(({ literal }) => literal) : [];
    const target = goal.kind === 'lasso' ? [] : [goal.literal, ...lastStep];
    const fairness = [...system.justice, ...system.compassion.flatMap(({ request, response }) => [request, response])];
    const lasting = new Set(always);
    const atStart = initial.filter((literal) => !lasting.has(literal));
    this.free = freeLatches(graph, system, [...target, ...steps, ...fairness], atStart);

    const facts = new Set(initial);
    const kept = system.latches
      .filter((latch) => !this.free.has(latch))
      .map((latch): Register => ({
        ...latch,
        reset: facts.has(latch.now) ? 1 : facts.has(latch.now ^ 1) ? 0 : undefined,
      }));
    const resets = new Set(kept.flatMap(({ now, reset }) => (reset === undefined ? [] : now ^ reset ^ 1)));
    const unmet = atStart.filter((literal) => !resets.has(literal));
    const [latches, inAnyState] = [[...kept], [...always]];
    if (unmet.length) {
      this.first = graph.variable();
      latches.push({ now: this.first, next: FALSE_BIT, reset: 1 });
      inAnyState.push(graph.or(negate(this.first), graph.all(unmet)));
    }
    const copied = new Set([...this.free].map(({ next }) => next));
    const inputs = [...system.inputs.filter((input) => !copied.has(input)), ...[...this.free].map(({ now }) => now)];
    let machine: Machine = { graph, latches, inputs, constraints: [...inAnyState, ...steps], bad: graph.all(target) };
    if (goal.kind === 'lasso') ({ machine, save: this.save } = closingFairLoop(machine, kept, system));
    this.machine = { ...machine, bad: graph.all([machine.bad, ...inAnyState]) };
    this.nodes = graph.size;
  }

  /** The path in the whole system. */
  traceOf(reached: Reached, run: Run): Trace {
    const { system } = this.cone;
    const states: Uint8Array[] = [];
    const inputs: Uint8Array[] = [];
    let loop: number | undefined;
    const last = this.simulate(reached, run, (values) => {
      if (this.save !== undefined && bitOf(values, this.save)) loop ??= states.length;
      states.push(Uint8Array.from(system.latches, ({ now }) => bitOf(values, now)));
      inputs.push(Uint8Array.from(system.inputs, (input) => bitOf(values, input)));
    });
    const { kind } = this.goal;
    if (kind === 'step') states.push(Uint8Array.from(system.latches, ({ next }) => bitOf(last, next)));
    if (kind === 'state' || kind === 'lasso') inputs.pop();
    if (kind === 'lasso') states.pop();
    const places = new Map(system.inputs.map((input, index) => [input, index]));
    system.latches.forEach((latch, index) => {
      if (!this.free.has(latch)) return;
      const place = places.get(latch.next) as number;
      inputs.forEach((step, i) => (step[place] = (states[i + 1] ?? states[loop ?? i])[index]));
    });
    return this.cone.lift({ states, inputs, ...(kind === 'lasso' && { loop }) }, run);
  }

  /** What an induction on the machine says of the system, in the machine's graph. */
  proofOf({ invariant, depth }: Induction): Omit<Proof, 'bad'> {
    const { graph } = this.machine;
    const { initial, always } = this.constraints;
    if (this.first === undefined) return { invariant: [...always, ...invariant], depth };
    const later = substitution(graph, invariant, new Map([[this.first, FALSE_BIT]]));
    const isInitial = graph.all(initial);
    return { invariant: [...always, ...invariant.map((literal) => graph.or(isInitial, later(literal)))], depth };
  }

  /** Shows each state's values to the visitor, and returns the last. */
  private simulate({ start, inputs }: Reached, run: Run, visit: (values: Uint8Array) => void): Uint8Array {
    const { graph, latches, constraints, bad } = this.machine;
    const set = new Set(start);
    let state = latches.map(({ now, reset }) => reset ?? Number(set.has(now)));
    const values = new Uint8Array(this.nodes);
    inputs.forEach((raised, step) => {
      run.tick(1 + (this.nodes >> 3));
      values.fill(0);
      latches.forEach(({ now }, i) => (values[nodeOf(now)] = state[i]));
      for (const input of raised) values[nodeOf(input)] = 1;
      graph.evaluate(values);
      if (!(step === inputs.length - 1 ? [bad] : constraints).every((literal) => bitOf(values, literal)))
        throw new Stop('the path that was found does not fit the circuit; please report this fault');
      visit(values);
      state = latches.map(({ next }) => bitOf(values, next));
    });
    return values;
  }
}
