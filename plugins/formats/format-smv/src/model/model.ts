import {
  finishSync,
  isStop,
  Stop,
  type EmbeddedProperty,
  type Evidence,
  type InputSummary,
  type Run,
  type StateView,
  type Survey,
  type Witness,
  type Work,
} from '@tensekit/kernel';
import { explore, presentPath, type Kripke, type Predicate, type Steps } from '@tensekit/models';
import {
  conditionOf,
  FALSE,
  forbid,
  INPUT,
  NEXT,
  readsOf,
  termsOf,
  withinStack,
  type Atoms,
  type Guarded,
  type System,
} from '@tensekit/smv';
import type { SymbolicKripke, SymbolicView } from '@tensekit/symbolic';
import { atomsOf, InputError, isInputError, type Formula } from '@tensekit/syntax';
import type { Registers } from '../compile/layout';
import { compileCondition } from '../compile/program';
import { SmvView } from '../symbolic/view';
import { runTimeError } from './errors';
import { Lifter } from './lift';
import { Cones, restricted } from './slice';
import { Stepper } from './stepper';
import { NO_STATE, Store } from './store';
import { surveyOf } from './survey';

type Slice = ReturnType<NonNullable<Kripke['slice']>>;

/** These cannot tell bisimilar models apart. */
const SLICED_LOGICS = new Set(['ltl', 'ctl', 'ctl-star']);
const SLICES_KEPT = 4;
const CHEAP_COUNT_STEPS = 50_000;

/** The reachable states of a flattened SMV model, found as they are asked for. */
export class SmvModel implements SymbolicKripke {
  readonly kind = 'kripke';
  readonly justice: Kripke['justice'];
  readonly compassion: Kripke['compassion'];
  readonly describeAction?: (action: number) => StateView;
  private readonly store: Store;
  /** For predicates; the steppers have their own. */
  private readonly registers: Registers;
  private readonly predicates = new WeakMap<Formula, Predicate>();
  private readonly slices = new Map<string, Slice>();
  private cones?: Cones;
  private stepper?: Stepper;
  private repeater?: Stepper;
  private view?: SymbolicView;
  private initialStates?: Int32Array;
  private initialCondition?: Predicate;
  private stepCondition?: Predicate;
  private isCounted = false;

  constructor(
    system: System,
    private readonly atoms: Atoms,
    /** Pays for the work of the methods that get no run. */
    private latestRun: Run,
    readonly properties: readonly EmbeddedProperty[] = [],
    /** Whether a state without a step repeats for ever, under any inputs, so that fairness on them is still met. */
    private readonly loopsAtDeadEnds = false,
  ) {
    const store = new Store(system);
    this.store = store;
    this.registers = store.createRegisters();
    this.justice = system.justice.map((condition) => this.compile(condition));
    this.compassion = system.compassion.map(({ request, response }) => ({
      request: this.compile(request),
      response: this.compile(response),
    }));
    if (store.inputLayout.variables.length) this.describeAction = (action): StateView => store.describeAction(action);
  }

  get discovered(): number {
    return this.store.states.size;
  }

  get bits(): number {
    return this.store.stateLayout.variables.reduce((sum, { domain }) => sum + Math.log2(domain.size), 0);
  }

  initial(run: Run): Int32Array {
    if (!this.initialStates) {
      const { targets, count } = new Stepper(this.store, 'initial', run).from(NO_STATE, run);
      this.initialStates = targets.slice(0, count);
    }
    return this.initialStates;
  }

  successors(state: number, run: Run): Steps {
    const steps = (this.stepper ??= new Stepper(this.store, 'step', run)).from(state, run);
    this.store.noteExpanded(state, run);
    return steps.count || !this.loopsAtDeadEnds ? steps : this.repeats(state, run);
  }

  isInitial(state: number): boolean {
    this.initialCondition ??= this.compile(conditionOf(this.store.system.initial));
    return this.initialCondition.test(state, 0, state);
  }

  hasStep(state: number, action: number, target: number): boolean {
    this.stepCondition ??= this.compile(conditionOf(this.store.system.step));
    if (this.stepCondition.test(state, action, target)) return true;
    return this.loopsAtDeadEnds && state === target && this.successors(state, this.latestRun) === this.repeater;
  }

  predicate(formula: Formula): Predicate {
    const predicate = this.predicates.get(formula) ?? withinStack(() => this.compile(this.atoms.meaningOf(formula)));
    this.predicates.set(formula, predicate);
    return predicate;
  }

  symbolic(run: Run): SymbolicView {
    if (this.loopsAtDeadEnds) throw new Stop('only a search that lists the states can follow --deadlock loop');
    return (this.view ??= new SmvView(this.store, this.atoms, run));
  }

  splitAtom(atom: Formula): Formula {
    return withinStack(() => this.atoms.split(atom));
  }

  variablesRead(atom: Formula): string[] {
    const { term } = withinStack(() => this.atoms.meaningOf(atom));
    return readsOf([term]).map(({ uses, variable }) => (uses === NEXT ? `next(${variable.name})` : variable.name));
  }

  survey(): Survey {
    return surveyOf(this.store.system, this.atoms);
  }

  describeState(state: number): StateView {
    return this.store.describeState(state);
  }

  /** A state is named by a condition that only it meets, such as `x = 1 & !busy`. */
  stateNamed(name: string): number | undefined {
    const condition = this.atoms.condition(name);
    const source = { name: '--track', text: name };
    forbid(INPUT | NEXT, termsOf([condition]), 'the name of a state', { source, start: 0, end: name.length });
    const { test } = this.compile(condition);
    const { size } = finishSync(explore(this, this.latestRun));
    const matches: number[] = [];
    for (let state = 0; state < size; state++) if (test(state)) matches.push(state);
    if (matches.length < 2) return matches[0];
    const [first, second] = matches.slice(0, 2).map((state) => this.store.describeState(state));
    const differing = Object.keys(first).find((variable) => first[variable] !== second[variable]);
    throw new InputError({
      code: 'ambiguous-state',
      message: `${matches.length} states meet "${name}"`,
      hint: `also say what "${differing}" is`,
    });
  }

  slice(formula: Formula, logic: string): Slice {
    if (this.isCounted || this.loopsAtDeadEnds || !SLICED_LOGICS.has(logic)) return undefined;
    const { system } = this.store;
    const cone = (this.cones ??= new Cones(system)).of(
      termsOf(atomsOf(formula).map((atom) => this.atoms.meaningOf(atom))),
    );
    if (!cone) return undefined;
    const key = system.variables.map((variable) => (cone.has(variable) ? 1 : 0)).join('');
    const slice = this.slices.get(key) ?? this.sliceTo(restricted(system, cone));
    this.slices.delete(key);
    this.slices.set(key, slice);
    for (const old of [...this.slices.keys()].slice(0, -SLICES_KEPT)) this.slices.delete(old);
    return slice;
  }

  inspect(formula: Formula, run: Run): void {
    this.latestRun = run;
    for (const atom of atomsOf(formula)) withinStack(() => this.atoms.meaningOf(atom));
  }

  *summarise(run: Run, complete: boolean): Work<InputSummary> {
    const variables = this.store.stateLayout.variables.length;
    if (!complete && !this.isCounted) {
      const states = yield* this.countIfCheap(run);
      return states === undefined ? { variables } : { states, variables };
    }
    const { size, targets } = yield* explore(this, run);
    this.isCounted = true;
    return { states: size, transitions: targets.length, variables };
  }

  present(evidence: Evidence): Witness | undefined {
    return presentPath(this, evidence);
  }

  /** The number of states, if the searches have met them all or they are few. */
  private *countIfCheap(run: Run): Work<number | undefined> {
    if (this.initialStates && this.store.isClosed()) return this.discovered;
    try {
      return (yield* run.within(CHEAP_COUNT_STEPS, () => explore(this, run)))?.size;
    } catch (error) {
      // A fault in a part of the model that no property needed must not undo their verdicts.
      if (isInputError(error) || isStop(error)) return undefined;
      throw error;
    }
  }

  private repeats(state: number, run: Run): Steps {
    const { store } = this;
    this.repeater ??= new Stepper(store, 'step', run, {
      assignments: store.stateLayout.variables.map((variable) => ({ variable, term: variable.now, fault: FALSE })),
      constraints: [],
    });
    return this.repeater.from(state, run);
  }

  private sliceTo(system: System): Slice {
    const model = new SmvModel(system, this.atoms, this.latestRun);
    const lifter = new Lifter(this.store, model.store);
    return { model, lift: (path, run) => lifter.lift(path, run) };
  }

  private compile({ term, fault }: Guarded): Predicate {
    const { store, registers } = this;
    const uses = term.uses | fault.uses;
    const holds = compileCondition(term, registers);
    const fails = fault === FALSE ? undefined : compileCondition(fault, registers);
    const testState = (state: number): boolean => {
      store.states.load(state, registers.now);
      if (fails?.()) throw runTimeError(store, fault, registers, state);
      return holds();
    };
    const testStep = (state: number, action?: number, target?: number): boolean => {
      if ((uses & INPUT && action === undefined) || (uses & NEXT && target === undefined)) return false;
      if (action !== undefined) store.loadAction(action, registers.input);
      if (target !== undefined) store.states.load(target, registers.next);
      return testState(state);
    };
    const onStep = (uses & (INPUT | NEXT)) !== 0;
    return { onStep, test: onStep ? testStep : testState };
  }
}
