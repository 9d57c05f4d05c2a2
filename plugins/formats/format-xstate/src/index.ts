import { modelOf } from '@tensekit/format-program';
import { definePlugin, type Format, type Plugin } from '@tensekit/kernel';
import type { AnyStateMachine } from 'xstate';
import { fromMachine } from './machine';

export { fromMachine, type MachineEvent, type MachineSettings } from './machine';

const isMachine = (value: unknown): value is AnyStateMachine =>
  typeof (value as Partial<AnyStateMachine>).getInitialSnapshot === 'function' && 'root' in (value as object);

const format: Format = {
  id: 'xstate',
  title: 'An XState 5 machine',
  extensions: [],
  fromValue: (value, context) => (isMachine(value) ? modelOf(fromMachine(value), context) : undefined),
};

export const xstate = (): Plugin => definePlugin({ name: '@tensekit/format-xstate', formats: [format] });
