import type { Run } from '@tensekit/kernel';
import { grown, type Steps } from '@tensekit/models';
import {
  INPUT,
  MAX_STEPS,
  NEXT,
  readsOf,
  termsOf,
  withinStack,
  type Relation,
  type Term,
  type Variable,
} from '@tensekit/smv';
import { tooManyValues } from '../compile/choices';
import type { Registers } from '../compile/layout';
import { compileSearch, type Listener } from '../compile/search';
import { branchesFor } from '../solve/branches';
import { planOf } from '../solve/plan';
import { runTimeError } from './errors';
import { NO_STATE, type Store } from './store';

/** The variables that may take any value, whatever the others do. */
function unconstrained(variables: readonly Variable[], { assignments, constraints }: Relation): Variable[] {
  const constrained = new Set(
    [...assignments, ...readsOf(termsOf(constraints), INPUT | NEXT)].map(({ variable }) => variable),
  );
  return variables.filter((variable) => !constrained.has(variable));
}

/** Runs the compiled search of one relation, and numbers the states that it finds. It holds the latest steps. */
export class Stepper implements Steps, Listener {
  count = 0;
  targets: Int32Array = new Int32Array(256);
  actions: Int32Array = new Int32Array(256);
  private readonly registers: Registers;
  private readonly search: () => void;
  private readonly mayRepeat: boolean;
  private readonly free: readonly string[];
  private source = NO_STATE;

  constructor(
    private readonly store: Store,
    moment: 'initial' | 'step',
    private run: Run,
    relation: Relation = store.system[moment],
  ) {
    const { system } = store;
    const variables = moment === 'initial' ? store.stateLayout.variables : system.variables;
    const free = unconstrained(variables, relation).sort((a, b) => b.domain.size - a.domain.size);
    const combinations = free.reduce((product, { domain }) => product * domain.size, 1);
    this.free = (free.length ? free : variables).map(({ name }) => name);
    if (combinations > MAX_STEPS) throw tooManyValues(this.free, moment);

    this.registers = store.createRegisters();
    const unknown = variables.map(({ next }) => next);
    const { branches, mayOverlap } = withinStack(() =>
      branchesFor(relation, moment === 'step' ? system.selector : undefined),
    );
    this.search = withinStack(() =>
      compileSearch(
        branches.map((branch) => planOf(branch, unknown, run)),
        this.registers,
        this,
      ),
    );
    this.mayRepeat = mayOverlap;
  }

  /** The steps out of a state or, for `NO_STATE`, into the initial states. */
  from(state: number, run: Run): Steps {
    this.run = run;
    this.source = state;
    this.count = 0;
    if (state !== NO_STATE) this.store.states.load(state, this.registers.now);
    this.search();
    if (this.mayRepeat && this.count > 1) this.dropRepeats();
    return this;
  }

  take(batch: Int32Array, count: number): void {
    const { store, run } = this;
    const first = this.count;
    const words = store.stateLayout.words;
    const stride = words + store.inputLayout.words;
    if (first + count > this.targets.length) this.grow(first + count);
    store.reserve(count, run);
    store.states.numberAll(batch, 0, stride, count, this.targets, first);
    store.adopt(this.source);
    const { actions } = this;
    if (store.actions) {
      store.actions.reserve(count, run);
      store.actions.numberAll(batch, words, stride, count, actions, first);
    } else for (let i = 0; i < count; i++) actions[first + i] = batch[i * stride + words];
    this.count = first + count;
    run.countStates(store.states.size);
    run.tick(count + 1);
  }

  tick(steps: number): void {
    this.run.tick(steps);
  }

  refuse(fault: Term): never {
    throw runTimeError(this.store, fault, this.registers, this.source);
  }

  private grow(needed: number): void {
    if (needed > MAX_STEPS) throw tooManyValues(this.free, this.source === NO_STATE ? 'initial' : 'step');
    this.actions = grown(this.actions, needed, this.run);
    this.targets = grown(this.targets, needed, this.run);
  }

  private dropRepeats(): void {
    const { targets, actions, count } = this;
    const seen = count > 32 ? new Set<string>() : undefined;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      let isNew = !seen || seen.size < seen.add(`${targets[i]} ${actions[i]}`).size;
      for (let k = 0; !seen && isNew && k < kept; k++) isNew = targets[k] !== targets[i] || actions[k] !== actions[i];
      if (!isNew) continue;
      targets[kept] = targets[i];
      actions[kept++] = actions[i];
    }
    this.count = kept;
  }
}
