// Runs XState's own actors, so that events are queued, delivered and dropped as they are at run time. What differs is the
// system that they belong to: it has no real clock, starts no side effect, and can put every actor back as it was.
import { createActor, type AnyActorLogic, type AnyStateMachine } from 'xstate';
import { Gaps } from './gaps';
import { Describer } from './identity';
import { completed, fingerprintOf, kindOf, POWERS, standIn, type Kind } from './logic';
import { Unknowns } from './payloads';
import { Scheduler } from './timers';
import { RUNNING, STOPPED, type Actor, type MachineEvent, type Snapshot, type World } from './world';

/** More than any machine that comes to rest needs for one event. */
const MAX_MICROSTEPS = 10_000;
const PRIVATE_FIELDS = ['_snapshot', '_processingStatus', '_deferred', '_actorScope', 'mailbox', 'observers'];

/** The world just after the root actor has dealt with an event. */
export interface Frame {
  readonly event?: MachineEvent;
  readonly world: World;
}

/** One way for a step to go. */
export interface Course {
  readonly frames: readonly Frame[];
  /** The actors whose code threw in it. */
  readonly throwers: readonly Actor[];
}

export interface Rules {
  readonly isTimed: boolean;
  /** The errors with which an actor that is not run may fail. */
  errorsOf(actor: Actor): readonly unknown[];
}

interface Inspection {
  readonly type: string;
  readonly actorRef: Actor;
  readonly event: MachineEvent;
  readonly snapshot: Snapshot;
}

interface Logic {
  readonly kind: Kind;
  readonly number: number;
  readonly machine?: AnyStateMachine;
}

export class Simulation {
  readonly gaps = new Gaps();
  readonly unknowns = new Unknowns();
  readonly describer = new Describer(this.unknowns, (actor) => this.identityOf(actor), this.gaps);
  readonly scheduler: Scheduler;
  /** The types of the events that actors have sent or raised. */
  readonly sentInside = new Set<string>();
  private readonly logics = new WeakMap<AnyActorLogic, Logic>();
  private readonly logicOfActor = new WeakMap<Actor, Logic>();
  private readonly fingerprints = new Map<string, number>();
  private root?: Actor;
  private actors = new Set<Actor>();
  private registry = new Map<string, Actor>();
  private usedIds = new Set<string>();
  private frames: Frame[] = [];
  private throwers: Actor[] = [];
  /** The choices of the present course, each with how many options it has. */
  private choices: { taken: number; options: number }[] = [];
  private chosen = 0;
  private microsteps = 0;
  private fromOutside?: MachineEvent;
  private aborted?: Error;
  private readonly system: object;

  constructor(private readonly rules: Rules) {
    const typeOf = (event: MachineEvent): string => this.unknowns.known(event).type;
    this.scheduler = new Scheduler(rules.isTimed, typeOf, this.gaps, (reason) => this.abort(reason));
    this.system = {
      scheduler: this.scheduler,
      _bookId: () => 'x:',
      _register: (id: string) => id,
      _unregister: (actor: Actor) => {
        if (actor.systemId && this.registry.get(actor.systemId) === actor) this.registry.delete(actor.systemId);
      },
      _set: (id: string, actor: Actor) => {
        if ((this.registry.get(id) ?? actor) !== actor) throw new Error(`two actors have the systemId ${id}`);
        this.registry.set(id, actor);
        this.gaps.noteLookUp(id, true);
      },
      get: (id: string) => (this.gaps.noteLookUp(id, this.registry.has(id)), this.registry.get(id)),
      getAll: () => Object.fromEntries(this.registry),
      _relay: (_source: unknown, target: Actor, event: MachineEvent) => this.deliver(target, event),
      _sendInspectionEvent: (inspection: Inspection) => this.observe(inspection),
      inspect: () => ({ unsubscribe: () => undefined }),
    };
  }

  kindOf(actor: Actor): Kind | undefined {
    return this.logicOfActor.get(actor)?.kind;
  }

  /** The ways in which a machine can start. It gets a parent that takes any event and does nothing. */
  start(machine: AnyStateMachine, input: unknown): Course[] {
    const parent = {
      id: 'parent',
      sessionId: 'parent',
      system: this.system,
      send: () => undefined,
      getSnapshot: () => ({}),
    };
    return this.courses(() => {
      this.reset(undefined, [], []);
      (createActor(machine, { input, parent } as never) as unknown as Actor).start();
      return true;
    });
  }

  /** Gives a function that finds the ways in which a step from this world can go. A step that says false is none. */
  from(world: World): (step: () => boolean) => Course[] {
    const { actors, ids } = this.describer.describe(world);
    this.reset(world, actors, ids);
    return (step) => this.courses(() => (this.reset(world, actors, ids), step()));
  }

  /** Puts the actors as they are in this world. */
  restore(world: World): void {
    this.reset(world, world.actors.keys(), []);
  }

  /** Sends an event as the environment does. */
  send(target: Actor, event: MachineEvent): void {
    this.fromOutside = event;
    target._send(event);
  }

  deliver(target: Actor, event: MachineEvent): void {
    const { unknowns } = this;
    if (target && (!this.actors.has(target) || target._processingStatus === STOPPED)) return;
    const { type, snapshot } = unknowns.known(event);
    this.sentInside.add(type);
    if (unknowns.known(event) !== event) return target._send(event);
    const isSnapshot = type.startsWith('xstate.snapshot.') && snapshot;
    target._send(isSnapshot ? { type, snapshot: unknowns.veiled(snapshot) } : unknowns.veiled(event));
  }

  private reset(world: World | undefined, actors: Iterable<Actor>, ids: Iterable<string>): void {
    this.root = world?.root;
    this.actors = new Set(actors);
    this.usedIds = new Set(ids);
    this.registry = new Map(world?.registry);
    this.scheduler.reset(world);
    for (const [actor, { snapshot, status, observers }] of world?.actors ?? []) {
      actor._snapshot = snapshot;
      actor._processingStatus = status;
      actor._deferred = [];
      actor.observers = new Set(observers);
      Object.assign(actor.mailbox, { _active: status === RUNNING, _current: null, _last: null });
    }
  }

  private capture(): World {
    const { timers, zone } = this.scheduler;
    const actors = [...this.actors].map(
      (actor) =>
        [
          actor,
          { snapshot: actor._snapshot, status: actor._processingStatus, observers: [...actor.observers] },
        ] as const,
    );
    return { root: this.root as Actor, actors: new Map(actors), registry: new Map(this.registry), timers, zone };
  }

  /** Runs a step once for each combination of the choices that come up in it. */
  private courses(step: () => boolean): Course[] {
    const found: Course[] = [];
    this.choices = [];
    do {
      [this.frames, this.throwers, this.chosen, this.microsteps] = [[], [], 0, 0];
      this.aborted = this.fromOutside = undefined;
      const isTaken = step();
      if (this.aborted) throw this.aborted;
      if (isTaken) found.push({ frames: this.finalFrames(), throwers: this.throwers });
      this.choices.length = this.choices.findLastIndex(({ taken, options }) => taken + 1 < options) + 1;
      if (this.choices.length) this.choices[this.choices.length - 1].taken++;
    } while (this.choices.length);
    return found;
  }

  private finalFrames(): Frame[] {
    this.scheduler.letTimePass();
    const world = this.capture();
    const last = this.frames.at(-1);
    const isLast = last?.world.actors.get(world.root)?.snapshot === world.root._snapshot;
    return isLast ? this.frames.with(-1, { ...last, world }) : [...this.frames, { world }];
  }

  /** XState takes what is thrown for a failure of the actor, so it is also kept, to be thrown again after the step. */
  private abort(reason: Error): never {
    throw (this.aborted ??= reason);
  }

  private observe({ type, actorRef, event, snapshot }: Inspection): void {
    if (type === '@xstate.actor') this.adopt(actorRef);
    if (type === '@xstate.snapshot' && actorRef === this.root) this.frames.push({ event, world: this.capture() });
    if (type !== '@xstate.microstep' && type !== '@xstate.snapshot') return;
    const cause = this.unknowns.known(event).type;
    if (this.aborted || ++this.microsteps > MAX_MICROSTEPS) {
      const reason = new Error(
        `the machine never comes to rest: it goes round in eventless transitions or its own events, at ${cause}`,
      );
      if (type === '@xstate.microstep' || this.kindOf(actorRef) !== 'machine') this.abort(reason);
    }
    if (type !== '@xstate.microstep') return;
    if (event !== this.fromOutside) this.sentInside.add(cause);
    // XState itself has just read an error that no transition takes.
    if (snapshot.status === 'error' && this.unknowns.isUnknown(snapshot.error)) this.unknowns.reads.pop();
  }

  /** Takes over an actor that is being made, before any of its logic has run. */
  private adopt(actor: Actor): void {
    const scope = actor._actorScope;
    if (!PRIVATE_FIELDS.every((field) => field in actor) || !scope.actionExecutor)
      this.abort(new Error('its actors are from a version of XState that cannot be simulated'));
    this.root ??= actor;
    this.actors.add(actor);
    // XState numbers nameless actors without end; the lowest free number keeps the states finite.
    if (actor.id === actor.sessionId) {
      let number = 0;
      while (this.usedIds.has(`x:${number}`)) number++;
      this.usedIds.add((scope.id = actor.id = `x:${number}`));
    }
    scope.sessionId = actor.sessionId = actor === this.root ? actor.id : `${actor._parent.sessionId}/${actor.id}`;
    const logic = this.logicOf(actor);
    this.logicOfActor.set(actor, logic);
    if (logic.machine) actor.logic = logic.machine;
    if (POWERS[logic.kind]) {
      actor.logic = standIn(() => (logic.kind === 'callback' ? this.mayThrow(actor) : undefined));
      actor.getSnapshot = () => this.unknowns.veiled(actor._snapshot);
    }
    const execute = scope.actionExecutor;
    scope.actionExecutor = (action) => {
      if (!action.type.startsWith('xstate.')) this.gaps.inSkippedAction(action, this.actors.size > 1);
      else if (action.type !== 'xstate.log') execute(action);
    };
  }

  private logicOf({ logic, id }: Actor): Logic {
    const known = this.logics.get(logic);
    if (known) return known;
    const kind = kindOf(logic);
    const fingerprint = POWERS[kind] ? kind : fingerprintOf(logic);
    if (!this.fingerprints.has(fingerprint)) this.fingerprints.set(fingerprint, this.fingerprints.size);
    const machine = kind === 'machine' ? (logic as AnyStateMachine) : undefined;
    if (machine) this.gaps.inMachine(machine);
    if (kind === 'custom') {
      const message = `the actor ${id} has logic of its own, which is not run; it may end, fail or send at any time`;
      this.gaps.add({ code: 'opaque-actor', message });
    }
    const made = { kind, number: this.fingerprints.get(fingerprint) ?? 0, machine: machine && completed(machine) };
    this.logics.set(logic, made);
    return made;
  }

  private identityOf(actor: Actor): string {
    const source = typeof actor.src === 'string' ? actor.src : '';
    return `${this.logicOfActor.get(actor)?.number} ${source} ${actor.systemId}`;
  }

  private mayThrow(actor: Actor): void {
    const errors = this.rules.errorsOf(actor);
    const { taken } = (this.choices[this.chosen++] ??= { taken: 0, options: 1 + errors.length });
    if (!taken) return;
    this.throwers.push(actor);
    throw errors[taken - 1];
  }
}
