// A real actor, with the outside world in the test's hands. Whatever can happen to it is named as the model names it.
import { createActor, fromTransition } from 'xstate';

export const plainName = (name) => name.replace(/x:\d+/g, 'x');

export function nameOf({ type, ...payload }) {
  return Object.keys(payload).length ? `${type} ${JSON.stringify(payload)}` : type;
}

const leavesOf = (value) =>
  typeof value === 'string'
    ? [value]
    : Object.entries(value).flatMap(([key, inner]) =>
        leavesOf(inner).length ? leavesOf(inner).map((leaf) => `${key}.${leaf}`) : [key],
      );

/** What is compared, of a snapshot and of a state of the model. */
const sightOf = ({ value, context, status }) =>
  `${leavesOf(value).sort().join(' ')} ${context.n} ${status === 'error'}`;
export const sightOfView = (view) => `${view.state} ${view.n} ${view['xstate.error'] === true}`;

export class Outside {
  actors = new Map();
  shouldThrow = (_id) => false;
  thrown = [];

  enter(self, controls) {
    this.actors.set(self, controls);
  }

  mayThrow({ id }) {
    if (!this.shouldThrow(id)) return;
    this.thrown.push(id);
    throw new Error('broken');
  }
}

export class Running {
  /** What subscribers have seen, and the test has not yet taken. */
  sights = [];
  root;

  /** `clock.setTimeout` also gets the timer's name. */
  constructor(
    machine,
    readonly outside,
    clock,
  ) {
    Object.assign(outside, new Outside());
    let name;
    const parent = createActor(
      fromTransition((state) => state, 0),
      {
        clock: {
          setTimeout: (fire, delay) => clock.setTimeout(fire, delay, name),
          clearTimeout: (id) => clock.clearTimeout(id),
        },
        inspect: ({ type, actorRef, snapshot }) => {
          if (type === '@xstate.snapshot' && actorRef === this.root) this.sights.push(sightOf(snapshot));
        },
      },
    ).start();
    const { scheduler } = parent.system;
    const { schedule } = scheduler;
    scheduler.schedule = (source, target, event, ...rest) => {
      name = this.nameAt(target, event.type);
      schedule(source, target, event, ...rest);
    };
    this.root = createActor(machine, { parent });
    this.root.start();
  }

  get sight() {
    return sightOf(this.root.getSnapshot());
  }

  get isActive() {
    return this.root.getSnapshot().status === 'active';
  }

  nameAt(actor, name) {
    const path = [];
    for (let at = actor; at !== this.root; at = at._parent) path.unshift(at.id);
    return plainName(path.length ? `${path.join('/')}: ${name}` : name);
  }

  /** How the promises and observables can go on now. Each has the event that describes it in a model's settings. */
  outcomes() {
    return [...this.outside.actors]
      .filter(([actor]) => actor.getSnapshot().status === 'active')
      .flatMap(([{ id, _parent: owner, options }, controls]) => {
        const outcome = (kind, payload, happen) => ({
          owner,
          event: { type: `xstate.${kind}.${id}`, ...payload },
          happen,
        });
        const { resolve, reject, next, complete, error } = controls;
        if (resolve) {
          const values = id === 'job' ? [1, 2].map((output) => ({ output })) : [{}];
          return [
            ...values.map((payload) => outcome('done.actor', payload, () => resolve(payload.output))),
            outcome('error.actor', {}, () => reject(new Error('503'))),
          ];
        }
        if (!next) return [];
        return [
          ...(options.syncSnapshot ? [outcome('snapshot', { snapshot: { context: 2 } }, () => next(2))] : []),
          outcome('done.actor', {}, complete),
          outcome('error.actor', {}, () => error(new Error('closed'))),
        ];
      });
  }

  /** Sends an event, by way of a callback if one runs. */
  send(event) {
    const [, controls] =
      [...this.outside.actors].find(([actor, { sendBack }]) => sendBack && actor.getSnapshot().status === 'active') ??
      [];
    if (controls) controls.sendBack(event);
    else this.root.send(event);
  }
}

/** A clock whose timers fire on demand. It then says whether there are times at which all that can have happened. */
export class ClockOnDemand {
  pending = [];
  private step = 0;
  /** `[a, b, c]` says that step a is at most c after step b. */
  private bounds = [];

  setTimeout(fire, delay, name) {
    const timer = { fire, delay, name, since: this.step };
    this.pending.push(timer);
    return timer;
  }

  clearTimeout(timer) {
    this.pending = this.pending.filter((other) => other !== timer);
  }

  /** Begins a step, in which this timer fires, if any does. */
  advance(due) {
    this.bounds.push([this.step, ++this.step, 0]);
    this.pending.forEach(({ since, delay }, index) => {
      const isOlder = index < this.pending.indexOf(due);
      this.bounds.push([this.step, since, delay - (isOlder ? 1 / 1024 : 0)]);
    });
    if (!due) return;
    this.bounds.push([due.since, this.step, -due.delay]);
    this.clearTimeout(due);
    due.fire();
  }

  /** By Bellman and Ford. */
  isPossible() {
    const times = Array(this.step + 1).fill(0);
    for (let round = 0; round <= this.step + 1; round++) {
      const broken = this.bounds.filter(([a, b, most]) => times[a] > times[b] + most);
      if (!broken.length) return true;
      for (const [a, b, most] of broken) times[a] = Math.min(times[a], times[b] + most);
    }
    return false;
  }
}
