import {
  Stop,
  type Evidence,
  type InputSummary,
  type Run,
  type StateView,
  type Survey,
  type Witness,
  type Work,
} from '@tensekit/kernel';
import { explore, presentPath, type Predicate, type Steps } from '@tensekit/models';
import type { SymbolicKripke, SymbolicView } from '@tensekit/symbolic';
import { atomsOf, type Formula } from '@tensekit/syntax';
import { Atoms } from './atoms';
import { simulate, valueOf, widthOf, type Circuit, type Section, type Wire } from './circuit';
import { propertiesOf, type CircuitProperty } from './properties';
import { Signals, type Signal } from './signals';
import { States } from './states';
import { CircuitView } from './view';

/** A state has a successor for each valuation of the inputs, so beyond this many free bits no list would serve. */
const MAX_FREE_BITS = 12;

const ROLES: Readonly<Record<Section, string>> = {
  i: 'input',
  l: 'latch',
  o: 'output',
  b: 'bad state',
  c: 'constraint',
  j: 'justice',
  f: 'fairness',
};

const numberOf = (values: Uint8Array, wires: readonly Wire[]): bigint =>
  wires.reduceRight((number, wire) => 2n * number + BigInt(valueOf(values, wire)), 0n);

/**
 * A state is a valuation of the inputs and the latches that meets the constraints, so each signal has a value in it.
 * All but `symbolic` works by simulating the file's own gates.
 */
export class CircuitModel implements SymbolicKripke {
  readonly kind = 'kripke';
  readonly format = 'aiger';
  readonly isCircuit = true;
  readonly properties: readonly CircuitProperty[];
  readonly justice: readonly Predicate[];
  readonly compassion = [];
  private readonly signals: Signals;
  private readonly shown: readonly Signal[];
  private readonly atoms: Atoms;
  private readonly states: States;
  private readonly inputs: readonly number[];
  /** Of the state `simulated`. */
  private readonly values: Uint8Array;
  private simulated = -1;
  private view?: SymbolicView;

  constructor(
    readonly circuit: Circuit,
    file: string,
  ) {
    this.signals = new Signals(circuit);
    this.shown = this.signals.all.filter(({ section }) => 'ilob'.includes(section));
    this.atoms = new Atoms(this.signals);
    this.states = new States(widthOf(circuit));
    this.inputs = Array.from({ length: circuit.inputs }, (_, index) => 1 + index);
    this.values = new Uint8Array(1 + widthOf(circuit) + circuit.gates.length / 2);
    this.properties = propertiesOf(circuit, this.signals, file);
    this.justice = circuit.fairness.map((wire) => this.where((values) => valueOf(values, wire) === 1));
  }

  get discovered(): number {
    return this.states.count;
  }

  initial(run: Run): Int32Array {
    const { inputs, latches } = this.circuit;
    const free = latches.flatMap(({ reset }, index) => (reset === undefined ? 1 + inputs + index : []));
    const resets = latches.map(({ reset = 0 }) => reset);
    return this.completions(resets, [...this.inputs, ...free], run);
  }

  successors(state: number, run: Run): Steps {
    const targets = this.completions(this.nextLatches(state), this.inputs, run);
    return { count: targets.length, targets, actions: new Int32Array(targets.length) };
  }

  isInitial(state: number): boolean {
    return this.isState(
      state,
      this.circuit.latches.map(({ reset }) => reset),
    );
  }

  hasStep(state: number, _action: number, target: number): boolean {
    return this.isState(target, this.nextLatches(state));
  }

  predicate(formula: Formula): Predicate {
    type Test = (values: Uint8Array) => boolean;
    return this.where(
      this.atoms.interpret<Test>(formula, {
        wire: (wire) => (values) => valueOf(values, wire) === 1,
        connective: (op, operands) => {
          const [a, b] = operands;
          if (op === 'not') return (values) => !a(values);
          if (op === 'iff') return (values) => a(values) === b(values);
          if (op === 'implies') return (values) => !a(values) || b(values);
          if (op === 'and' || op === 'true') return (values) => operands.every((test) => test(values));
          return (values) => operands.some((test) => test(values));
        },
        comparison: (left, right, accepts) => (values) =>
          accepts(Math.sign(Number(numberOf(values, left) - numberOf(values, right)))),
      }),
    );
  }

  symbolic(run: Run): SymbolicView {
    return (this.view ??= new CircuitView(this.circuit, this.atoms, this.states, run));
  }

  /** The value of each variable. The array is overwritten by the next call of any method. */
  valuesAt(state: number): Uint8Array {
    if (state !== this.simulated) {
      this.states.unpack((this.simulated = state), this.values);
      simulate(this.circuit, this.values);
    }
    return this.values;
  }

  describeState(state: number): StateView {
    const values = this.valuesAt(state);
    return Object.fromEntries(this.shown.map(({ name, wire }) => [name, valueOf(values, wire) === 1]));
  }

  inspect(formula: Formula): void {
    for (const atom of atomsOf(formula)) this.predicate(atom);
  }

  *summarise(run: Run, complete: boolean): Work<InputSummary> {
    const { inputs, latches, gates } = this.circuit;
    const graph = complete ? yield* explore(this, run) : undefined;
    const counts = graph && { states: graph.size, transitions: graph.targets.length };
    return { ...counts, inputs, latches: latches.length, gates: gates.length / 2 };
  }

  survey(): Survey {
    const fields = this.signals.all.map(({ name, section }) => ({ name, type: 'boolean', role: ROLES[section] }));
    return { noun: 'signal', fields };
  }

  present(evidence: Evidence): Witness | undefined {
    return presentPath(this, evidence);
  }

  private where(test: (values: Uint8Array) => boolean): Predicate {
    return { onStep: false, test: (state) => test(this.valuesAt(state)) };
  }

  private nextLatches(state: number): number[] {
    const values = this.valuesAt(state);
    return this.circuit.latches.map(({ next }) => valueOf(values, next));
  }

  private meetsConstraints(values: Uint8Array): boolean {
    return this.circuit.constraints.every((wire) => valueOf(values, wire));
  }

  /** Whether the valuation meets the constraints, and has those of these latch values that are given. */
  private isState(state: number, latches: readonly (number | undefined)[]): boolean {
    const values = this.valuesAt(state);
    const first = 1 + this.circuit.inputs;
    return this.meetsConstraints(values) && latches.every((bit, i) => bit === undefined || bit === values[first + i]);
  }

  /** The states with these latch values, but for any values of the free variables. */
  private completions(latches: readonly number[], free: readonly number[], run: Run): Int32Array {
    const { circuit, values } = this;
    if (free.length > MAX_FREE_BITS) {
      const what = free.length > circuit.inputs ? 'inputs and latches without a reset' : 'inputs';
      throw new Stop(
        `the circuit has ${free.length} ${what}, and its states are listed only for up to ${MAX_FREE_BITS}`,
      );
    }
    this.simulated = -1;
    values.set(latches, 1 + circuit.inputs);
    const isConstrained = circuit.constraints.length > 0;
    const found = new Int32Array(2 ** free.length);
    let count = 0;
    for (let choice = 0; choice < found.length; choice++) {
      for (let bit = 0; bit < free.length; bit++) values[free[bit]] = (choice >> bit) & 1;
      if (isConstrained) simulate(circuit, values);
      if (this.meetsConstraints(values)) found[count++] = this.states.numberOf(values, run);
    }
    run.tick(1 + ((found.length * widthOf(circuit) + (isConstrained ? found.length : 1) * values.length) >> 3));
    run.countStates(this.states.count);
    return found.subarray(0, count);
  }
}
