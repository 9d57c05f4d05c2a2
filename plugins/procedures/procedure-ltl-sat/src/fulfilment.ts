import type { Run, Work } from '@tensekit/kernel';
import { negated, type Literal, type Solver } from '@tensekit/sat';
import type { Burden, Encoding, Eventuality } from './encoding';

/** Each try costs a call of the solver, so in a larger core only the burdens that are not yet relevant are tried. */
const SHRINK_ALL_UP_TO = 40;

/** A set of burdens. It stands for every state that bears at least these. */
export type Cube = readonly Burden[];

/** One position of a word. */
export interface Step {
  /** The value of each atom, in the encoding's order. */
  readonly letter: readonly boolean[];
  readonly postponed: ReadonlySet<Eventuality>;
  /** The state that it leads to. */
  readonly target: Cube;
}

/**
 * Finds the steps from a state to one that does not postpone an eventuality, or proves the state dead.
 *
 * The search is depth first, and tells states apart only by the burdens that have proved relevant, at first none. If
 * it runs out of new states, the solver's cores say which burdens stopped it. Should these all be relevant already,
 * the cores are closed under steps and never fulfil the eventuality, so every state that bears one is dead.
 */
export class Fulfilment {
  constructor(
    private readonly encoding: Encoding,
    private readonly solver: Solver,
    private readonly run: Run,
  ) {}

  /** Any step from the state. Without one the state is dead, and so is every state with its core. */
  *anyStep(state: Cube): Work<Step | undefined> {
    const step = yield* this.stepFrom(state, []);
    if (!step) this.bury(this.coreOf(state));
    return step;
  }

  *stepsTo(goal: Eventuality, state: Cube): Work<Step[] | undefined> {
    const relevant = new Set(goal.burden && [goal.burden]);
    for (;;) {
      const active = this.solver.fresh();
      const cores: Cube[] = [];
      const steps = yield* this.search(goal, state, relevant, active, cores);
      this.solver.add([negated(active)]);
      if (steps) return steps;
      const known = relevant.size;
      for (const core of cores) for (const burden of core) relevant.add(burden);
      if (relevant.size > known) continue;
      for (const core of cores) this.bury(core);
      return undefined;
    }
  }

  /** One pass. Its clauses hold only under `active`; it adds the core of each state that it leaves to `cores`. */
  private *search(
    goal: Eventuality,
    start: Cube,
    relevant: ReadonlySet<Burden>,
    active: Literal,
    cores: Cube[],
  ): Work<Step[] | undefined> {
    const avoid = (cube: Cube): void =>
      this.solver.add([active, goal.postponed, ...cube.map(({ next }) => next)].map(negated));
    const steps: Step[] = [];
    for (let isNew = true; ; yield) {
      const state = steps.at(-1)?.target ?? start;
      const visible = state.filter((burden) => relevant.has(burden));
      // The solver's cores favour early assumptions.
      const ordered = [...visible, ...state.filter((burden) => !relevant.has(burden))];
      if (isNew) avoid(visible);
      const step = yield* this.stepFrom(ordered, [active]);
      isNew = step !== undefined;
      if (step) {
        const last = step.postponed.has(goal) ? yield* this.stepFrom(ordered, [negated(goal.postponed)]) : step;
        if (last) return [...steps, last];
        this.run.countStates(steps.push(step) + cores.length);
        continue;
      }
      const core = yield* this.shrunk(this.coreOf(ordered), relevant, active);
      cores.push(core);
      avoid(core);
      if (!steps.pop()) return undefined;
    }
  }

  /** The core without each burden that it can spare, those not yet relevant tried first. */
  private *shrunk(core: Cube, relevant: ReadonlySet<Burden>, active: Literal): Work<Cube> {
    let kept = core;
    for (const burden of [...core].reverse()) {
      if (!kept.includes(burden) || (relevant.has(burden) && core.length > SHRINK_ALL_UP_TO)) continue;
      const rest = kept.filter((other) => other !== burden);
      if (!(yield* this.solver.solve([active, ...rest.map(({ now }) => now)]))) kept = this.coreOf(rest);
    }
    return kept;
  }

  private *stepFrom(state: Cube, conditions: readonly Literal[]): Work<Step | undefined> {
    const { solver, encoding } = this;
    if (!(yield* solver.solve([...conditions, ...state.map(({ now }) => now)]))) return undefined;
    return {
      letter: Array.from(encoding.atoms.values(), (atom) => solver.holds(atom)),
      postponed: new Set(encoding.eventualities.filter(({ postponed }) => solver.holds(postponed))),
      target: encoding.burdens.filter(({ next }) => solver.holds(next)),
    };
  }

  private coreOf(state: Cube): Cube {
    const core = new Set(this.solver.core);
    return state.filter(({ now }) => core.has(now));
  }

  /** No step may lead to a state with these burdens again. */
  private bury(cube: Cube): void {
    this.solver.add(cube.map(({ next }) => negated(next)));
  }
}
