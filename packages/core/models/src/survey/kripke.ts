import type { Run, StateView, Survey } from '@tensekit/kernel';
import type { Kripke } from '../kripke/kripke';
import { surveyOfValues } from './values';

/** A survey is a first look, so it must be quick on a model of any size. */
const MAX_STATES = 5000;

type Tallies = Map<string, Map<string, number>>;

function count(tallies: Tallies, view: StateView | undefined, plainName: string): void {
  for (const [name, value] of Object.entries(typeof view === 'string' ? { [plainName]: view } : (view ?? {}))) {
    const tally = tallies.get(name) ?? new Map<string, number>();
    if (value !== '') tallies.set(name, tally.set(String(value), (tally.get(String(value)) ?? 0) + 1));
  }
}

/** The variables and inputs of any Kripke structure, with the values that they take in the states nearest the start. */
export function surveyOfKripke(model: Kripke, run: Run): Survey {
  const [variables, inputs]: Tallies[] = [new Map(), new Map()];
  const initial = model.initial(run);
  const states = new Set(initial.subarray(0, MAX_STATES));
  const actions = new Set<number>();
  let whole = initial.length <= MAX_STATES;
  for (const state of states) {
    count(variables, model.describeState(state), 'state');
    if (!whole) continue;
    const steps = model.successors(state, run);
    for (let step = 0; step < steps.count && (whole = states.size < MAX_STATES); step++) {
      states.add(steps.targets[step]);
      actions.add(steps.actions[step]);
    }
  }
  for (const action of actions) count(inputs, model.describeAction?.(action), 'action');
  const fields = [
    ...Array.from(variables, ([name, tally]) => surveyOfValues(name, tally)),
    ...Array.from(inputs, ([name, tally]) => ({ ...surveyOfValues(name, tally), role: 'input' })),
  ];
  const reached = whole
    ? states.size
    : `more than ${MAX_STATES.toLocaleString('en')}; the values are those of the nearest`;
  return { noun: 'variable', fields, facts: { reachableStates: reached } };
}
