import type { Run, Work } from '@tensekit/kernel';
import { Unrolling, type Machine } from '@tensekit/safety';
import { negated, type Network } from '@tensekit/sat';

/** Asks whether good states in a row, from anywhere and all different, can be followed by a bad one. */
export class InductionStep {
  /** Whether some states had to be told to differ. */
  needsDifferentStates = false;
  private readonly unrolling: Unrolling;
  private passed = 0;
  private examined = 0;

  constructor(
    private readonly machine: Machine,
    network: Network,
    private readonly run: Run,
  ) {
    this.unrolling = new Unrolling(machine, network, 'anywhere', run);
  }

  /** Whether they cannot, for a row of this length. No call may have a lower `depth` than the one before. */
  *holds(depth: number): Work<boolean> {
    const { unrolling, machine } = this;
    while (this.passed < depth) unrolling.pass(this.passed++);
    const states = Array.from({ length: depth + 1 }, (_, step) =>
      machine.latches.map(({ now }) => unrolling.at(step, now)),
    );
    while (yield* unrolling.solver.solve([unrolling.at(depth, machine.bad)])) {
      this.run.countStates((this.examined += states.length));
      const repeat = this.repeatIn(states);
      if (!repeat) return false;
      this.separate(...repeat);
      yield;
    }
    return true;
  }

  private repeatIn(states: readonly number[][]): [number[], number[]] | undefined {
    const seen = new Map<string, number[]>();
    for (const state of states) {
      this.run.tick(state.length);
      const key = state.map((literal) => Number(this.unrolling.solver.holds(literal))).join('');
      const earlier = seen.get(key);
      if (earlier) return [earlier, state];
      seen.set(key, state);
    }
    return undefined;
  }

  private separate(a: readonly number[], b: readonly number[]): void {
    const { solver } = this.unrolling;
    const differences = a.flatMap((literal, i) => {
      if (literal === b[i]) return [];
      const differs = solver.fresh();
      solver.add([negated(differs), literal, b[i]]);
      solver.add([negated(differs), negated(literal), negated(b[i])]);
      return differs;
    });
    solver.add(differences);
    this.needsDifferentStates = true;
  }
}
