import { isStop, type Run } from '@tensekit/kernel';
import type { Path } from '@tensekit/models';
import {
  FALSE,
  INPUT,
  NEXT,
  valueOfCode,
  type Assignment,
  type Atoms,
  type Guarded,
  type System,
  type Variable,
} from '@tensekit/smv';
import {
  Aig,
  bitOf,
  valuesAt,
  type BitVector,
  type Literal,
  type Observation,
  type SymbolicView,
  type Trace,
  type TransitionSystem,
} from '@tensekit/symbolic';
import type { Formula } from '@tensekit/syntax';
import { bitsOf, type Layout, type Registers } from '../compile/layout';
import { compileCondition } from '../compile/program';
import { runTimeError } from '../model/errors';
import { Stepper } from '../model/stepper';
import { NO_STATE, type Store } from '../model/store';
import { errorCondition } from './errors';
import { Moment, ticker } from './moment';
import type { Bits } from './numbers';

/** The ticks that the explicit search gets to come upon an error again, and so to word it as it would have. */
const ERROR_SEARCH_STEPS = 1_000_000;

const fairnessOf = ({ justice, compassion }: System): Guarded[] => [
  ...justice,
  ...compassion.flatMap(({ request, response }) => [request, response]),
];

/** A flattened SMV model as bits. Each variable is the binary code of its value, and `x := e` needs none of its own. */
export class SmvView implements SymbolicView {
  readonly system: TransitionSystem;
  private readonly start: Moment;
  private readonly step: Moment;

  constructor(
    private readonly store: Store,
    private readonly atoms: Atoms,
    private run: Run,
  ) {
    const { variables, selector, initial, step, justice, compassion } = store.system;
    const stateVariables = store.stateLayout.variables;
    const graph = new Aig();
    const tick = ticker(graph, () => this.run);
    const [held, chosen] = [new Map<Variable, Bits>(), new Map<Variable, Bits>()];
    const fresh =
      (places: Map<Variable, Bits>) =>
      (variable: Variable): Bits => {
        const bits = Array.from({ length: bitsOf(variable) }, () => graph.variable());
        places.set(variable, bits);
        return bits;
      };
    const always = new Set<Assignment>(step.assignments);
    const start = new Moment(
      graph,
      stateVariables,
      initial,
      { fresh: fresh(held), isInlined: (one) => always.has(one) },
      tick,
    );
    const now = (variable: Variable): Bits => start.bitsOf(variable);
    const moves = new Moment(graph, variables, step, { now, fresh: fresh(chosen), isInlined: () => true }, tick);
    const { truth } = moves.encoder;
    const vectors = (places: Map<Variable, Bits>, name: (variable: Variable) => string): BitVector[] =>
      variables.flatMap((variable) => {
        const bits = places.get(variable);
        return bits?.length ? { name: name(variable), bits, size: variable.domain.size } : [];
      });
    const inputs = vectors(chosen, ({ name, role }) => (role === 'input' ? name : `next(${name})`));
    this.start = start;
    this.step = moves;
    this.system = {
      graph,
      latches: stateVariables.flatMap((variable) =>
        (held.get(variable) ?? []).map((bit, i) => ({ now: bit, next: moves.bitsOf(variable)[i] })),
      ),
      inputs: inputs.flatMap(({ bits }) => bits),
      vectors: [...vectors(held, ({ name }) => name), ...inputs],
      initial: start.constraints,
      steps: moves.constraints,
      justice: justice.map(({ term }) => truth(term)),
      compassion: compassion.map(({ request, response }) => ({
        request: truth(request.term),
        response: truth(response.term),
      })),
      errors: {
        initial: errorCondition(graph, start, stateVariables, undefined, run),
        step: graph.any([
          errorCondition(graph, moves, variables, selector, run),
          ...fairnessOf(store.system).map((condition) => this.errorOf(graph, condition)),
        ]),
      },
    };
  }

  observe(atom: Formula, run: Run): Observation {
    this.run = run;
    const meaning = this.atoms.meaningOf(atom);
    const { term, fault } = meaning;
    return {
      literal: this.step.encoder.truth(term),
      onStep: ((term.uses | fault.uses) & (INPUT | NEXT)) !== 0,
      ...(fault !== FALSE && { error: this.errorOf(this.system.graph, meaning) }),
    };
  }

  pathOf(trace: Trace, run: Run, from: number = NO_STATE): Path {
    const { store } = this;
    const { loop, end, onward } = trace;
    const registers = store.createRegisters();
    const states: number[] = [];
    const actions: number[] = [];
    trace.states.forEach((state, i) => {
      run.tick(1 + (this.system.graph.size >> 4));
      const values = valuesAt(this.system, state, trace.inputs[i]);
      decode(values, this.start, registers.states, registers.now);
      store.reserve(1, run);
      states.push(store.states.numberOf(registers.now, run));
      store.adopt(states[i - 1] ?? from);
      if (i >= trace.inputs.length) return;
      decode(values, this.step, registers.inputs, registers.input);
      actions.push(store.actions?.numberOf(registers.input, run) ?? registers.input[0]);
    });
    return {
      kind: 'path',
      states,
      actions,
      ...(loop !== undefined && { loop }),
      ...(end !== undefined && { end }),
      ...(onward && { onward: this.pathOf(onward, run, states.at(-1)) }),
    };
  }

  raise(trace: Trace, atoms: readonly Formula[], run: Run): never {
    const { store } = this;
    const isInitial = !trace.inputs.length;
    const state = isInitial ? NO_STATE : (this.pathOf({ ...trace, inputs: [] }, run).states.at(-1) ?? NO_STATE);
    this.searchForError(state, run);
    const registers = this.registersAtEnd(trace, isInitial);
    const { assignments, constraints } = (isInitial ? this.start : this.step).relation;
    const others = isInitial ? [] : [...fairnessOf(store.system), ...atoms.map((atom) => this.atoms.meaningOf(atom))];
    const cause = [...assignments, ...constraints, ...others].find(
      ({ fault }) => fault !== FALSE && compileCondition(fault, registers)(),
    );
    if (!cause) throw new Error('the encoding of this model has an error that the model lacks');
    throw runTimeError(store, cause.fault, registers, state);
  }

  private searchForError(state: number, run: Run): void {
    const search = (): unknown =>
      new Stepper(this.store, state === NO_STATE ? 'initial' : 'step', run).from(state, run);
    try {
      run.within(ERROR_SEARCH_STEPS, search).next();
    } catch (error) {
      if (!isStop(error)) throw error;
    }
  }

  private registersAtEnd({ states, inputs }: Trace, isInitial: boolean): Registers {
    const registers = this.store.createRegisters();
    const values = valuesAt(this.system, states[states.length - 1], inputs.at(-1));
    decode(values, this.start, registers.states, registers.now);
    decode(values, isInitial ? this.start : this.step, registers.states, registers.next);
    if (!isInitial) decode(values, this.step, registers.inputs, registers.input);
    return registers;
  }

  /** A condition on a step is evaluated only on steps that exist. */
  private errorOf(graph: Aig, { fault }: Guarded): Literal {
    const steps = fault.uses & (INPUT | NEXT) ? this.step.constraints.map(({ literal }) => literal) : [];
    return graph.all([this.step.possibly(fault), ...steps]);
  }
}

/** Writes into a vector the values that the moment's variables have. A code without a value, after a fault, is 0. */
function decode(values: Uint8Array, moment: Moment, layout: Layout, vector: Int32Array): void {
  for (const variable of layout.variables) {
    const code = moment.bitsOf(variable).reduceRight((high, bit) => 2n * high + BigInt(bitOf(values, bit)), 0n);
    const isValid = variable.type.kind === 'word' || code < variable.domain.size;
    layout.write(vector, variable, valueOfCode(variable.domain, isValid ? code : 0));
  }
}
