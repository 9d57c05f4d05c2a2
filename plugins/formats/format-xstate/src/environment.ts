// What can reach a machine from outside: the events that may be sent, and how the actors that are not run may end.
import type { AnyStateMachine } from 'xstate';
import type { Gap } from './gaps';
import { sourceOfEvent } from './hints';
import type { Unknowns } from './payloads';
import { isCalled, nodesFrom, type Actor, type MachineEvent } from './world';

const ROUTE = 'xstate.route';
const OTHER = 'other';

export type Events = readonly (MachineEvent | string)[];

export interface Surroundings {
  /** What the environment may send. By default it is every event that the machine handles, without a payload. */
  readonly events?: Events;
  /** What the environment may send straight to a child machine, by the child's id or its name under `actors`. */
  readonly children?: Readonly<Record<string, Events>>;
  /** The ids or names of the promises, callbacks and observables that never fail. */
  readonly reliable?: readonly string[];
}

const isSendable = (type: string): boolean => type === ROUTE || !type.startsWith('xstate.');
const isWildcard = (descriptor: string): boolean => descriptor === '*' || descriptor.endsWith('.*');
const catches = (wildcard: string, type: string): boolean => `${type}.`.startsWith(wildcard.slice(0, -1));
const asEvents = (events: Events): MachineEvent[] =>
  events.map((event) => (typeof event === 'string' ? { type: event } : event));

/** The events that a machine has transitions for, wildcards included. */
function handledBy({ root }: AnyStateMachine): MachineEvent[] {
  const nodes = nodesFrom(root);
  const types = new Set(nodes.flatMap((node) => [...node.transitions.keys()]));
  const routes = nodes
    .filter(({ config }) => config.route && config.id)
    .map(({ id }) => ({ type: ROUTE, to: `#${id}` }));
  return [...[...types].filter((type) => !type.startsWith('xstate.')).map((type) => ({ type })), ...routes];
}

export class Environment {
  private readonly listed?: readonly MachineEvent[];
  private readonly children: [string, MachineEvent[]][];
  private readonly implied = new WeakMap<AnyStateMachine, MachineEvent[]>();
  /** The child machines that get events only from other actors, or from a list. */
  private readonly closed = new Map<string, { machine: AnyStateMachine; events: readonly MachineEvent[] }>();

  constructor(
    private readonly machine: AnyStateMachine,
    private readonly surroundings: Surroundings,
    private readonly unknowns: Unknowns,
  ) {
    this.listed = surroundings.events && asEvents(surroundings.events);
    this.children = Object.entries(surroundings.children ?? {}).map(([name, events]) => [name, asEvents(events)]);
  }

  /** What may be sent to the root. */
  eventsForRoot(): readonly MachineEvent[] {
    return this.listed?.filter(({ type }) => isSendable(type)) ?? this.impliedFor(this.machine);
  }

  /** What may be sent to a child machine. `isOpen` says that a callback or the like of its own may send it anything. */
  eventsForChild(actor: Actor, isOpen: boolean): readonly MachineEvent[] {
    const machine = actor.logic as AnyStateMachine;
    const events = this.children.find(([name]) => isCalled(actor, name))?.[1];
    if (!events && isOpen) {
      return this.impliedFor(machine).flatMap((event) => {
        const listed = this.listedAs(this.unknowns.known(event).type);
        return listed.length ? listed : [event];
      });
    }
    const isNamed = typeof actor.src === 'string' && !actor.src.startsWith('xstate.');
    this.closed.set(isNamed ? actor.src : actor.id, { machine, events: events ?? [] });
    return events ?? [];
  }

  /** The values that an actor's event may have at this path: those listed, or else one that is unknown. */
  valuesOf(type: string, path: readonly string[]): { value: unknown; event: MachineEvent }[] {
    const listed = this.listedAs(type);
    if (!listed.length) return [{ value: this.unknowns.value(type, path), event: { type } }];
    return listed.map((event) => ({
      value: path.reduce<unknown>((outer, key) => (outer as Record<string, unknown> | undefined)?.[key], event),
      event,
    }));
  }

  failuresOf(actor: Actor): { value: unknown; event: MachineEvent }[] {
    const isReliable = this.surroundings.reliable?.some((name) => isCalled(actor, name));
    return isReliable ? [] : this.valuesOf(`xstate.error.actor.${actor.id}`, ['error']);
  }

  /** Whether an error is one with which an actor was made to fail, and not a throw in the machine's code. */
  isFailure(error: unknown): boolean {
    return (
      this.unknowns.isUnknown(error) ||
      (this.listed ?? []).some((event) => event.type.startsWith('xstate.error.') && event.error === error)
    );
  }

  /** The list that would stand for the default, for a hint. Undefined if there is a list. */
  defaultList(sentInside: ReadonlySet<string>): MachineEvent[] | undefined {
    if (this.listed) return undefined;
    return handledBy(this.machine).filter(({ type }) => !isWildcard(type) && !sentInside.has(type));
  }

  /** Warnings of the events that have transitions, and that nothing sends. */
  *leftOut(sentInside: ReadonlySet<string>): Generator<Gap> {
    const unsent = (machine: AnyStateMachine, events: readonly MachineEvent[]): string => {
      const sent = [...events, ...[...sentInside].map((type): MachineEvent => ({ type }))].filter(({ type }) =>
        isSendable(type),
      );
      const isSent = ({ type, to }: MachineEvent): boolean =>
        sent.some((event) =>
          isWildcard(type) ? catches(type, event.type) : event.type === type && (!to || event.to === to),
        );
      return handledBy(machine)
        .filter((event) => !isSent(event))
        .map(sourceOfEvent)
        .join(', ');
    };
    const atRoot = this.listed && unsent(this.machine, this.listed);
    if (atRoot) {
      const message = `the machine handles ${atRoot}, which "events" leaves out`;
      yield { code: 'event-left-out', message, hint: 'the verdict says nothing of runs with such an event' };
    }
    for (const [name, { machine, events }] of this.closed) {
      const atChild = unsent(machine, events);
      if (!atChild) continue;
      yield {
        code: 'event-left-out',
        message: `the child ${name} handles ${atChild}, which nothing sends to it`,
        hint: `if the program does, say so: fromMachine(machine, { children: { '${name}': [${atChild}] } })`,
      };
    }
  }

  private listedAs(type: string): MachineEvent[] {
    return (this.listed ?? []).filter((event) => event.type === type);
  }

  /** Each handled event, and one that stands for the others that a wildcard or an eventless transition may see. */
  private impliedFor(machine: AnyStateMachine): MachineEvent[] {
    const known = this.implied.get(machine);
    if (known) return known;
    const handled = handledBy(machine);
    const isHandled = (type: string): boolean => handled.some((event) => event.type === type);
    if (!isHandled('*') && nodesFrom(machine.root).some(({ always }) => always)) handled.push({ type: '*' });
    const events = handled.map((event) => {
      if (!isWildcard(event.type)) return this.unknowns.bare(event);
      let type = event.type.slice(0, -1) + OTHER;
      while (isHandled(type)) type += '_';
      return this.unknowns.bare({ type }, true);
    });
    this.implied.set(machine, events);
    return events;
  }
}
