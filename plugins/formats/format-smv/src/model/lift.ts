import type { Run } from '@tensekit/kernel';
import type { Path } from '@tensekit/models';
import { constant, FALSE, INPUT, mapCase, substitute, termsUsing, type Term } from '@tensekit/smv';
import type { Registers } from '../compile/layout';
import { compileSearch, type Listener } from '../compile/search';
import { planOf } from '../solve/plan';
import { NO_STATE, type Store } from './store';

/** A completion has one solution, which stays in the registers, and no fault. */
const SILENT: Listener = {
  take: () => undefined,
  tick: () => undefined,
  refuse: () => {
    throw new Error('a variable that was sliced away has a fault');
  },
};

function firstValueOf(set: Term): Term {
  if (!set.isSet) return set;
  return set.op === 'case' ? mapCase(set, firstValueOf) : firstValueOf(set.args[0]);
}

/** Completes the states of a slice to states of the whole model. What was left out takes its first possible value. */
export class Lifter {
  private readonly registers: Registers;
  private readonly given: Registers;
  /** For the initial state, and for a step by each process. */
  private readonly completions = new Map<number | undefined, () => void>();

  constructor(
    private readonly whole: Store,
    private readonly slice: Store,
  ) {
    this.registers = whole.createRegisters();
    this.given = slice.createRegisters();
  }

  /** A lasso goes round until the whole state repeats, as the variables left out may have a longer period. */
  lift(path: Path, run: Run): Path {
    const { states, loop } = path;
    const lifted = { states: [this.complete(NO_STATE, states[0], 0, run).state], actions: [] as number[] };
    const atLoop = new Map<number, number>();
    for (let index = 0; index + 1 < states.length || loop !== undefined;) {
      const last = lifted.states.length - 1;
      const earlier = index === loop ? atLoop.get(lifted.states[last]) : undefined;
      if (earlier !== undefined)
        return { ...path, states: lifted.states.slice(0, -1), actions: lifted.actions, loop: earlier };
      if (index === loop) atLoop.set(lifted.states[last], last);
      const following = index + 1 < states.length ? index + 1 : (loop ?? 0);
      const { state, action } = this.complete(lifted.states[last], states[following], path.actions?.[index] ?? 0, run);
      lifted.states.push(state);
      lifted.actions.push(action);
      index = following;
    }
    return { ...path, ...lifted };
  }

  private complete(from: number, target: number, action: number, run: Run): { state: number; action: number } {
    const { whole, slice, registers, given } = this;
    run.tick(whole.system.variables.length);
    if (from !== NO_STATE) whole.states.load(from, registers.now);
    slice.states.load(target, given.next);
    if (from !== NO_STATE) slice.loadAction(action, given.input);
    for (const variable of given.states.variables)
      registers.states.write(registers.next, variable, given.states.read(given.next, variable));
    for (const variable of given.inputs.variables)
      registers.inputs.write(registers.input, variable, given.inputs.read(given.input, variable));
    this.completion(from === NO_STATE, run)();
    whole.reserve(1, run);
    const state = whole.states.numberOf(registers.next, run);
    whole.adopt(from);
    return { state, action: whole.actions?.numberOf(registers.input, run) ?? registers.input[0] };
  }

  private completion(isInitial: boolean, run: Run): () => void {
    const { system } = this.whole;
    const selector = isInitial ? undefined : system.selector;
    const process = selector ? Number(this.given.inputs.read(this.given.input, selector)) : 0;
    const key = isInitial ? undefined : process;
    const known = this.completions.get(key);
    if (known) return known;
    const kept = new Set(this.slice.system.variables);
    const left = system.variables.filter((variable) => !kept.has(variable));
    const written = new Map(
      system[isInitial ? 'initial' : 'step'].assignments.map(({ variable, term }) => [variable, term]),
    );
    const fix = substitute(termsUsing(written.values(), INPUT), (read) =>
      read.variable === selector ? constant(read.type, process) : read,
    );
    const assignments = left.map((variable) => {
      const term = fix(written.get(variable) ?? constant(variable.type, variable.domain.low));
      return { variable, term: firstValueOf(term), fault: FALSE };
    });
    const branch = { fixed: new Map(), assignments, guards: [], faults: [], conjuncts: [] };
    const search = compileSearch(
      [
        planOf(
          branch,
          left.map(({ next }) => next),
          run,
        ),
      ],
      this.registers,
      SILENT,
    );
    this.completions.set(key, search);
    return search;
  }
}
