// The steps of a system of actors: an event from outside, a timer, or something that an actor which is not run may do.
import { action, type Action } from '@tensekit/format-program';
import type { AnyMachineSnapshot, AnyStateMachine } from 'xstate';
import { Environment, type Surroundings } from './environment';
import { needsValues } from './hints';
import { change, POWERS } from './logic';
import type { Read } from './payloads';
import { Simulation, type Course, type Frame } from './simulation';
import { pathOf, rootSnapshotOf, RUNNING, type Actor, type MachineEvent, type World } from './world';

const FRAMES = Symbol('frames');
/** So many states are searched for further unknown values, so that one hint can name them all. */
const SURVEYED_STATES = 300;

/** The root's snapshot. It carries its world, and then those that follow while actors still have events queued. */
export type State = AnyMachineSnapshot & { readonly [FRAMES]?: readonly Frame[] };

interface Move {
  readonly at: Actor;
  readonly event: MachineEvent;
  /** Says whether it is a step at all. */
  perform(): boolean;
}

export function framesOf(state: State): readonly Frame[] {
  const frames = state[FRAMES];
  if (!frames) throw new Error("a snapshot lacks its actor's timers and children, so it must come from this model");
  return frames;
}

const stateOf = (frames: readonly Frame[]): State => ({ ...rootSnapshotOf(frames[0].world), [FRAMES]: frames });

function jsonOf(value: unknown): string {
  return JSON.stringify(value, (_key, part: unknown) => {
    if (typeof part === 'bigint' || (typeof part === 'number' && !Number.isFinite(part))) return String(part);
    return part instanceof Set || part instanceof Map ? [...part] : part instanceof Error ? String(part) : part;
  });
}

function takes(snapshot: AnyMachineSnapshot, event: MachineEvent): boolean {
  try {
    return snapshot.can(event);
  } catch {
    return true;
  }
}

/** XState replaces what a guard throws by an error of its own, which has lost the place. This finds the first again. */
function originalOf(error: unknown, snapshot: AnyMachineSnapshot, event: MachineEvent): unknown {
  const { guards } = snapshot.machine.implementations;
  for (const { guard } of snapshot._nodes.flatMap((node) => [...node.transitions.values()].flat())) {
    const test: unknown =
      typeof guard === 'string' ? guards[guard] : typeof guard === 'object' ? guards[guard.type] : guard;
    try {
      if (typeof test === 'function')
        test({ context: snapshot.context, event }, (guard as { params?: unknown }).params);
    } catch (thrown) {
      if ((error as Error | undefined)?.message?.endsWith(`:\n${(thrown as Error | undefined)?.message}`))
        return thrown;
    }
  }
  return error;
}

export class Steps {
  readonly simulation: Simulation;
  readonly environment: Environment;
  readonly initial: State[];
  private refusal?: Error;

  constructor(
    machine: AnyStateMachine,
    settings: Surroundings & { readonly input?: unknown; readonly isTimed: boolean },
  ) {
    const errorsOf = (actor: Actor): unknown[] => this.environment.failuresOf(actor).map(({ value }) => value);
    this.simulation = new Simulation({ isTimed: settings.isTimed, errorsOf });
    this.environment = new Environment(machine, settings, this.simulation.unknowns);
    const courses = this.simulation.start(machine, settings.input);
    for (const course of courses) this.throwIfKilled(course);
    this.initial = courses.map(({ frames }) => stateOf(frames));
    const { describer } = this.simulation;
    describer.shown([settings.events, settings.children]);
    for (const state of this.initial) this.identityOf(state);
    describer.admitsObjects = false;
  }

  /** It refuses as `from` does: an event that is kept in the context has all its fields read here. */
  checkedIdentityOf(state: State): unknown {
    return this.refusingUnknowns(() => this.identityOf(state));
  }

  /** The steps out of a state. It refuses if they depend on a value that nobody gave. */
  from(state: State): Action<State>[] {
    return this.refusingUnknowns(() => this.unchecked(state));
  }

  /** Calls a test of the user's, which may look at the children. */
  ask<T>(test: (snapshot: AnyMachineSnapshot) => T, state: State): T {
    this.simulation.restore(framesOf(state)[0].world);
    return this.refusingUnknowns(() => test(state));
  }

  private identityOf(state: State): unknown {
    const [now, ...later] = framesOf(state);
    const { describer } = this.simulation;
    const { plain } = describer.describe(now.world);
    if (later.length)
      plain.later = later.map(({ event, world }) => [event && this.nameOf(event), describer.describe(world).plain]);
    return plain;
  }

  private refusingUnknowns<T>(call: () => T): T {
    const { unknowns, sentInside } = this.simulation;
    if (this.refusal) throw this.refusal;
    try {
      const result = call();
      if (!unknowns.reads.length) return result;
    } catch (error) {
      if (!unknowns.reads.length) throw error;
    }
    const [first] = unknowns.reads;
    const all = this.survey();
    throw (this.refusal = needsValues(first, all, this.environment.defaultList(sentInside)));
  }

  private unchecked(state: State, isSurvey = false): Action<State>[] {
    const [{ world }, ...later] = framesOf(state);
    if (later.length) return [this.stepTo(later, later[0].event ? this.nameOf(later[0].event) : 'xstate.error', [])];
    if (state.status !== 'active') return [];
    const coursesOf = this.simulation.from(world);
    return [...this.movesIn(world)].flatMap(({ at, event, perform }) =>
      coursesOf(perform).map((course) => {
        if (!isSurvey) this.throwIfKilled(course, event);
        const place = pathOf(at, world.root).join('/');
        const throwers = course.throwers.map(({ id }) => ` (${id} throws)`).join('');
        const name = `${place && `${place}: `}${this.nameOf(event)}${throwers}`;
        return this.stepTo(course.frames, name, [this.simulation.unknowns.known(event).type]);
      }),
    );
  }

  /** A step is also known by the type of the event that the root gets in it. */
  private stepTo(frames: readonly Frame[], name: string, types: readonly string[]): Action<State> {
    const { event } = frames[0];
    const aliases = new Set(event ? [...types, this.simulation.unknowns.known(event).type] : types);
    aliases.delete(name);
    return { ...action(name, stateOf(frames)), aliases: [...aliases] };
  }

  private nameOf(event: MachineEvent): string {
    const { unknowns, describer } = this.simulation;
    const { type, ...payload } = unknowns.known(event);
    const isFromActor =
      'actorId' in payload || (type.startsWith('xstate.snapshot.') && 'status' in Object(payload.snapshot));
    return Object.keys(payload).length && !isFromActor ? `${type} ${jsonOf(describer.shown(payload))}` : type;
  }

  /** Call it with the actors as they are in this world. */
  private *movesIn({ root, actors, timers }: World): Generator<Move> {
    const { simulation, environment } = this;
    const running = [...actors].filter(([, { status }]) => status === RUNNING).map(([actor]) => actor);
    const powersOf = (actor: Actor): (typeof POWERS)['custom'] => POWERS[simulation.kindOf(actor) ?? 'reducer'];
    for (const actor of running.filter((candidate) => simulation.kindOf(candidate) === 'machine')) {
      const isOpen = running.some((child) => child._parent === actor && powersOf(child)?.sends);
      const snapshot = actor._snapshot as unknown as AnyMachineSnapshot;
      // Even an event that no transition takes has the eventless ones tried again.
      const isEager = snapshot._nodes.some(({ always }) => always);
      for (const event of actor === root ? environment.eventsForRoot() : environment.eventsForChild(actor, isOpen)) {
        const isTaken = takes(snapshot, event);
        const perform = (): boolean => (
          simulation.send(actor, event),
          isTaken || (actor._snapshot as unknown) !== snapshot
        );
        if (isTaken || isEager) yield { at: actor, event, perform };
      }
    }
    for (const timer of timers) {
      const perform = (): boolean =>
        simulation.scheduler.expire(timer) && (simulation.deliver(timer.target, timer.event), true);
      yield { at: actors.has(timer.target) ? timer.target : timer.source, event: timer.event, perform };
    }
    for (const actor of running) {
      const powers = powersOf(actor);
      if (!powers) continue;
      const move = (event: MachineEvent, fields: Record<string, unknown>): Move => ({
        at: actor._parent,
        event,
        perform: () => (simulation.send(actor, change(fields)), true),
      });
      const hasOutput = simulation.kindOf(actor) === 'promise' || simulation.kindOf(actor) === 'custom';
      const done = `xstate.done.actor.${actor.id}`;
      if (powers.emits) {
        for (const { value, event } of environment.valuesOf(`xstate.snapshot.${actor.id}`, ['snapshot', 'context']))
          yield move(event, { context: value });
      }
      if (!powers.ends) continue;
      for (const { value, event } of hasOutput
        ? environment.valuesOf(done, ['output'])
        : [{ value: undefined, event: { type: done } }])
        yield move(event, { status: 'done', output: value, input: undefined });
      for (const { value, event } of environment.failuresOf(actor))
        yield move(event, { status: 'error', error: value, input: undefined });
    }
  }

  /** A throw in the machine's own code, which no `onError` catches, is a fault of the model and not a step. */
  private throwIfKilled({ frames }: Course, event?: MachineEvent): void {
    const snapshot = rootSnapshotOf(frames[frames.length - 1].world);
    if (snapshot.status !== 'error' || this.environment.isFailure(snapshot.error)) return;
    throw event ? originalOf(snapshot.error, snapshot, event) : snapshot.error;
  }

  /** All the unknown values that are read in the first states, where stand-ins take their place. */
  private survey(): Read[] {
    const queue = [...this.initial];
    const seen = new Set<string>();
    for (const state of queue) {
      try {
        const key = jsonOf(this.identityOf(state));
        if (seen.size < SURVEYED_STATES && !seen.has(key) && seen.add(key))
          queue.push(...this.unchecked(state, true).map((step) => step.state));
      } catch {
        // The machine need not cope with a stand-in.
      }
    }
    return this.simulation.unknowns.reads;
  }
}
