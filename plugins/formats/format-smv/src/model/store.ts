import type { Run, StateView } from '@tensekit/kernel';
import { grown } from '@tensekit/models';
import type { System } from '@tensekit/smv';
import { Layout, Registers } from '../compile/layout';
import { VectorTable } from './table';

/** The parent of an initial state. */
export const NO_STATE = -1;

/** The states and the inputs of a system that have been met, under their numbers. */
export class Store {
  readonly stateLayout: Layout;
  readonly inputLayout: Layout;
  readonly states: VectorTable;
  /** Absent where the inputs are so few that their packed bits serve as the number of an action. */
  readonly actions?: VectorTable;
  /** For each state, the one from which it was first reached. */
  private parents: Int32Array = new Int32Array(256);
  private adopted = 0;
  /** A bit for each state whose steps have been found. */
  private expanded: Int32Array = new Int32Array(256);

  constructor(readonly system: System) {
    this.stateLayout = new Layout(system.variables.filter(({ role }) => role !== 'input'));
    this.inputLayout = new Layout(system.variables.filter(({ role }) => role === 'input'));
    this.states = new VectorTable(this.stateLayout.words);
    const { words, occupied } = this.inputLayout;
    if (occupied[0] < 0 || occupied[1] !== 0) this.actions = new VectorTable(words);
  }

  createRegisters(): Registers {
    return new Registers(this.stateLayout, this.inputLayout);
  }

  /** Makes room for so many new states. */
  reserve(count: number, run: Run): void {
    this.states.reserve(count, run);
    if (this.states.size + count > this.parents.length)
      this.parents = grown(this.parents, this.states.size + count, run);
  }

  /** Records where the states that were numbered since the last call come from. */
  adopt(parent: number): void {
    const { parents } = this;
    const { size } = this.states;
    for (let state = this.adopted; state < size; state++) parents[state] = parent;
    this.adopted = size;
  }

  noteExpanded(state: number, run: Run): void {
    if (state >> 5 >= this.expanded.length) this.expanded = grown(this.expanded, (state >> 5) + 1, run);
    this.expanded[state >> 5] |= 1 << state;
  }

  /** Whether the steps of all its states have been found, so that no further state can be reached. */
  isClosed(): boolean {
    for (let state = 0; state < this.states.size; state++)
      if (!(this.expanded[state >> 5] & (1 << state))) return false;
    return true;
  }

  pathTo(state: number): number[] {
    const path: number[] = [];
    for (let at = state; at !== NO_STATE; at = this.parents[at]) path.push(at);
    return path.reverse();
  }

  loadAction(action: number, into: Int32Array): void {
    if (this.actions) this.actions.load(action, into);
    else into[0] = action;
  }

  describeState(state: number): Exclude<StateView, string> {
    const vector = new Int32Array(this.stateLayout.words);
    this.states.load(state, vector);
    return this.describe(this.stateLayout, vector);
  }

  describeAction(action: number): StateView {
    const vector = new Int32Array(this.inputLayout.words);
    this.loadAction(action, vector);
    return this.describe(this.inputLayout, vector);
  }

  private describe(layout: Layout, vector: Int32Array): Exclude<StateView, string> {
    const { symbols } = this.system;
    return Object.fromEntries(
      layout.variables.map((variable) => [variable.name, symbols.show(variable.type, layout.read(vector, variable))]),
    );
  }
}
