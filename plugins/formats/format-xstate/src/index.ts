import { modelOf, type ProgramContext } from '@tensekit/format-program';
import { definePlugin, type Format, type Model, type Plugin } from '@tensekit/kernel';
import { InputError, isInputError } from '@tensekit/syntax';
import type { AnyStateMachine } from 'xstate';
import { fromMachine } from './machine';
import { isMachine } from './world';

export { fromMachine, type MachineSettings } from './machine';
export type { MachineEvent } from './world';

function read(machine: AnyStateMachine, context: ProgramContext): Model {
  const { run, locate } = context;
  try {
    // Starting the machine runs the user's code.
    return modelOf(run.interruptibly?.(() => fromMachine(machine)) ?? fromMachine(machine), context);
  } catch (error) {
    const location = isInputError(error) && error.cause ? locate?.(error.cause) : undefined;
    throw location ? new InputError({ ...(error as InputError).diagnostics[0], location }) : error;
  }
}

const format: Format = {
  id: 'xstate',
  title: 'An XState 5 machine',
  extensions: [],
  fromValue: (value, context) => (isMachine(value) ? read(value, context) : undefined),
};

export const xstate = (): Plugin => definePlugin({ name: '@tensekit/format-xstate', formats: [format] });
