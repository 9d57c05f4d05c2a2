// Chockler et al., "Incremental Formal Verification of Hardware". With the inputs fixed, a state cannot but reach its
// target, and the solver's reasons for that name the latches that matter.
import type { Run, Work } from '@tensekit/kernel';
import { ConeSolver, type Literal } from '@tensekit/sat';
import { negations, type Circuit, type Cube } from './circuit';

/** States, and inputs that take each of them to a target. */
export interface Move {
  readonly cube: Cube;
  readonly inputs: readonly Literal[];
}

export class Lifter {
  private readonly solver: ConeSolver;

  constructor(
    private readonly circuit: Circuit,
    run: Run,
  ) {
    this.solver = new ConeSolver(circuit.network, run);
  }

  /** Widens the state in the model of a solver, which makes a step into the cube. */
  before(model: ConeSolver, cube: Cube): Work<Move> {
    return this.lift(model, this.circuit.primed(cube).concat(this.circuit.constraints));
  }

  /** Widens the state in the model of a solver, where all the targets hold. */
  *lift(model: ConeSolver, targets: readonly Literal[]): Work<Move> {
    const { solver, circuit } = this;
    solver.focus(targets);
    const inputs = this.valuesIn(model, circuit.inputs);
    const state = circuit.byActivity(this.valuesIn(model, circuit.latches));
    if (yield* solver.solve(inputs.concat(state), negations(targets)))
      throw new Error('a state does not determine its step');
    circuit.mark(solver.core);
    return { cube: state.filter((literal) => circuit.isMarked(literal)), inputs };
  }

  private valuesIn(model: ConeSolver, variables: readonly Literal[]): Literal[] {
    const values: Literal[] = [];
    for (const variable of variables)
      if (this.solver.isAwake(variable)) values.push(model.holds(variable) ? variable : variable ^ 1);
    return values;
  }
}
