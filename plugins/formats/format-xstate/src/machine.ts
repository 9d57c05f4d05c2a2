import { defineModel, type DefinedModel } from '@tensekit/format-program';
import { isStop } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import type { AnyMachineSnapshot, AnyStateMachine } from 'xstate';
import { labelsOf, viewOf, type Test } from './atoms';
import type { Surroundings } from './environment';
import { framesOf, Steps } from './steps';

export interface MachineSettings extends Surroundings {
  /** The machine's `input`. */
  readonly input?: unknown;
  /** Further atoms. */
  readonly labels?: Readonly<Record<string, (snapshot: AnyMachineSnapshot) => boolean>>;
  /** Only paths count on which each of these holds, or each event of this type is taken, infinitely often. */
  readonly fairness?: readonly (((snapshot: AnyMachineSnapshot) => boolean) | string)[];
  /** With `unordered`, pending timers fire in any order. That has more runs, and far fewer states if delays differ widely. */
  readonly delays?: 'timed' | 'unordered';
  /** As for `defineModel`. */
  readonly order?: 'kept' | 'ignored';
}

function started(machine: AnyStateMachine, settings: MachineSettings): Steps {
  try {
    return new Steps(machine, { ...settings, isTimed: settings.delays !== 'unordered' });
  } catch (cause) {
    if (isStop(cause)) throw cause;
    const message = `the machine does not start: ${(cause as Error | undefined)?.message ?? String(cause)}`;
    const lacksInput = settings.input === undefined && typeof machine.config.context === 'function';
    const hint = lacksInput ? 'fromMachine(machine, { input }) gives it its input' : undefined;
    throw Object.assign(new InputError({ code: 'bad-model', message, hint }), { cause });
  }
}

/** An XState 5 machine as a model: what a running actor of it can do. No side effect is run. */
export function fromMachine(
  machine: AnyStateMachine,
  settings: MachineSettings = {},
): DefinedModel<AnyMachineSnapshot> {
  const { labels = {}, fairness, order } = settings;
  const steps = started(machine, settings);
  const { describer, gaps, sentInside } = steps.simulation;
  const asked =
    (test: Test): Test =>
    (state) =>
      steps.ask(test, state);
  const views = new WeakMap<AnyMachineSnapshot, unknown>();
  return defineModel<AnyMachineSnapshot>({
    initial: steps.initial,
    next: (state) => steps.from(state),
    identity: (state) => steps.checkedIdentityOf(state),
    view(state) {
      if (!views.has(state)) views.set(state, viewOf(state, framesOf(state)[0].world, describer));
      return views.get(state);
    },
    labels: {
      ...labelsOf(machine, steps.initial[0].context ?? {}, gaps),
      ...Object.fromEntries(Object.entries(labels).map(([name, test]) => [name, asked(test)])),
    },
    fairness: fairness?.map((condition) => (typeof condition === 'string' ? condition : asked(condition))),
    deadlock: 'loop',
    order,
    warnings: () => [...gaps.all(), ...steps.environment.leftOut(sentInside)],
  });
}
