// The logic that each actor runs in the model. Machines and reducers run as they are. Whatever talks to the outside is
// replaced by a stand-in, which does nothing until a step tells it to.
import type { AnyActorLogic, AnyStateMachine } from 'xstate';
import { isMachine, nodesFrom, type MachineEvent, type Snapshot } from './world';

export type Kind = 'machine' | 'reducer' | 'promise' | 'callback' | 'observable' | 'event-observable' | 'custom';

/** What actors of each kind may do of their own accord, besides failing. */
export const POWERS: Readonly<Partial<Record<Kind, { ends?: true; emits?: true; sends?: true }>>> = {
  promise: { ends: true },
  callback: { sends: true },
  observable: { ends: true, emits: true },
  'event-observable': { ends: true, sends: true },
  custom: { ends: true, emits: true, sends: true },
};

const CHANGE = 'tensekit.change';
const MISSING = { start: () => undefined } as unknown as AnyActorLogic;

/** XState gives its kinds of logic no tags, but the names of properties in their code survive any bundler. */
export function kindOf(logic: AnyActorLogic): Kind {
  if (isMachine(logic)) return 'machine';
  if (!logic.start) return 'reducer';
  if (logic === MISSING) return 'promise';
  const code = typeof logic.config === 'function' ? String(logic.start) : '';
  if (code.includes('sendBack')) return 'callback';
  if (code.includes('Promise.resolve')) return 'promise';
  if (code.includes('.subscribe(')) return code.includes('_parent') ? 'event-observable' : 'observable';
  return 'custom';
}

/** The event that changes a stand-in's snapshot. */
export const change = (fields: Partial<Snapshot>): MachineEvent => ({ type: CHANGE, fields });

/** `runCode` is called wherever the real logic would run the user's code within a step. It may throw as that may. */
export function standIn(runCode: () => void): AnyActorLogic {
  const logic = {
    getInitialSnapshot: (_scope: unknown, input: unknown) => ({
      status: 'active',
      output: undefined,
      error: undefined,
      input,
    }),
    start: runCode,
    transition(snapshot: Snapshot, event: MachineEvent): Snapshot {
      if (event.type === CHANGE) return { ...snapshot, ...(event.fields as object) };
      if (event.type === 'xstate.stop') return { ...snapshot, status: 'stopped', input: undefined };
      runCode();
      return snapshot;
    },
    getPersistedSnapshot: (snapshot: Snapshot) => snapshot,
  };
  return logic as unknown as AnyActorLogic;
}

/** The names that a machine invokes and has no logic for. */
export function missingActorsOf(machine: AnyStateMachine): string[] {
  const sources = nodesFrom(machine.root).flatMap((node) => node.invoke.map(({ src }) => String(src)));
  return [...new Set(sources)].filter(
    (src) => !src.startsWith('xstate.invoke.') && !machine.implementations.actors[src],
  );
}

/** The machine, with a promise for each actor that it lacks. */
export function completed(machine: AnyStateMachine): AnyStateMachine {
  const missing = missingActorsOf(machine);
  return missing.length
    ? machine.provide({ actors: Object.fromEntries(missing.map((name) => [name, MISSING])) })
    : machine;
}

const FINGERPRINT_DEPTH = 12;

/** A text that is the same for logic made twice by the same code, as in `spawn(createMachine(…))`. */
export function fingerprintOf(value: unknown, depth = 0): string {
  if (Object(value) !== value) return String(value);
  if (depth > FINGERPRINT_DEPTH) return '';
  const parts = isMachine(value) ? { config: value.config, provided: value.implementations } : (value as object);
  const fields = Object.entries(parts).map(([key, part]) => `${key}:${fingerprintOf(part, depth + 1)}`);
  return `${typeof value === 'function' ? String(value) : ''}{${fields.join()}}`;
}
