import type { AnyActorLogic, AnyMachineSnapshot, AnyStateMachine, AnyStateNode } from 'xstate';
import type { Zone } from './zones';

export interface MachineEvent {
  readonly type: string;
  readonly [field: string]: unknown;
}

export interface Snapshot {
  readonly status: string;
  readonly [field: string]: unknown;
}

export interface ExecutableAction {
  readonly type: string;
  readonly exec?: unknown;
}

/** XState's `Actor`, with the private fields that hold all of its state. */
export interface Actor {
  id: string;
  sessionId: string;
  logic: AnyActorLogic;
  readonly src: string | AnyActorLogic;
  readonly systemId?: string;
  readonly _parent: Actor;
  readonly _syncSnapshot?: boolean;
  readonly _actorScope: { id: string; sessionId: string; actionExecutor(action: ExecutableAction): void };
  readonly mailbox: { _active: boolean; _current: unknown; _last: unknown };
  _snapshot: Snapshot;
  _processingStatus: number;
  _deferred: unknown[];
  observers: Set<unknown>;
  _send(event: MachineEvent): void;
  getSnapshot(): Snapshot;
  start(): void;
}

export const RUNNING = 1;
export const STOPPED = 2;

/** An actor's state between two steps. */
export interface Frozen {
  readonly snapshot: Snapshot;
  readonly status: number;
  readonly observers: readonly unknown[];
}

export interface Timer {
  readonly source: Actor;
  readonly target: Actor;
  readonly event: MachineEvent;
  readonly id?: string;
  /** XState keeps one handle for each id, so it cannot cancel a timer whose id was used again. */
  readonly hasHandle: boolean;
}

/** A whole system of actors at one moment. */
export interface World {
  readonly root: Actor;
  readonly actors: ReadonlyMap<Actor, Frozen>;
  /** By `systemId`. */
  readonly registry: ReadonlyMap<string, Actor>;
  /** The oldest first. */
  readonly timers: readonly Timer[];
  readonly zone: Zone;
}

export const isMachine = (value: unknown): value is AnyStateMachine =>
  typeof (value as Partial<AnyStateMachine>).getInitialSnapshot === 'function' && 'root' in (value as object);

export const isMachineSnapshot = (value: object): value is AnyMachineSnapshot =>
  '_nodes' in value && 'machine' in value;

export const rootSnapshotOf = ({ root, actors }: World): AnyMachineSnapshot =>
  actors.get(root)?.snapshot as unknown as AnyMachineSnapshot;

/** A state and all states under it. */
export const nodesFrom = (node: AnyStateNode): AnyStateNode[] => [
  node,
  ...Object.values(node.states).flatMap(nodesFrom),
];

/** The ids from below the root down to this actor. */
export const pathOf = (actor: Actor, root: Actor): string[] =>
  actor === root ? [] : [...pathOf(actor._parent, root), actor.id];

/** Whether a name in the settings means this actor: its id, or what it is called under `actors`. */
export const isCalled = (actor: Actor, name: string): boolean => actor.id === name || actor.src === name;
