// Random machines with every feature that the adapter models. Their states are few, and they always come to rest.
import {
  assign,
  cancel,
  createMachine,
  emit,
  enqueueActions,
  forwardTo,
  fromCallback,
  fromEventObservable,
  fromObservable,
  fromPromise,
  fromTransition,
  raise,
  sendParent,
  sendTo,
  spawnChild,
  stopChild,
} from 'xstate';

/** What the environment of every machine can send. */
export const EVENTS = [
  { type: 'GO' },
  { type: 'BACK' },
  { type: 'PAY', amount: 1 },
  { type: 'PAY', coupon: 'x', amount: 2 },
  { type: 'mouse.move' },
  { type: 'DISK_FAILED' },
  { type: 'xstate.route', to: '#b' },
];
export const OUTCOMES = [
  { type: 'xstate.done.actor.job', output: 1 },
  { type: 'xstate.done.actor.job', output: 2 },
  { type: 'xstate.snapshot.job', snapshot: { context: 2 } },
];

export function randomOf(seed) {
  let state = seed;
  const below = (bound) => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x9e3779b9) | 0;
    return (state >>> 8) % bound;
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    maybe: (value, odds = 2) => (below(odds) ? undefined : value),
  };
}

/**
 * Successive values of `turn` go through the kinds of action and of actor. `outside.enter(self, controls)` is called
 * when an actor that talks to the outside starts for real.
 */
export function machineOf(seed, turn, outside) {
  const { below, pick, maybe } = randomOf(seed);
  const inTurn = (items) => items[turn % items.length];
  // One unknown value gets a machine refused, which would hide another. So some turns read only one kind.
  const readsOutputs = turn % 4 === 0;
  const readsPayloads = readsOutputs || turn % 8 === 2;
  const readsTypes = readsOutputs || turn % 8 === 6;
  const count = assign({ n: ({ context }) => Math.min(2, context.n + 1) });
  const promise = fromPromise(({ self }) => new Promise((resolve, reject) => outside.enter(self, { resolve, reject })));
  const stream = ({ self }) => ({
    subscribe: (observer) => (outside.enter(self, observer), { unsubscribe: () => undefined }),
  });
  const callback = fromCallback(({ self, sendBack, receive }) => {
    outside.enter(self, { sendBack });
    outside.mayThrow(self);
    receive(() => outside.mayThrow(self));
  });
  const child = createMachine({
    initial: 'one',
    states: {
      one: {
        invoke: maybe({ id: 'inner', src: promise, onDone: 'two' }),
        after: { [pick([2, 3])]: { target: 'two', actions: sendParent({ type: 'PING' }) } },
        on: { POKE: { target: 'two', actions: maybe(sendParent({ type: 'PING' })) }, GO: 'two' },
      },
      two: pick([{ type: 'final' }, { entry: sendTo(({ system }) => system.get('tally'), { type: 'ADD' }) }, {}]),
    },
  });
  const ending = () => ({ onDone: maybe({ target: 'c', actions: maybe(count) }) ?? 'c', onError: maybe('c') });
  const keeping = (read) => (readsOutputs ? assign({ n: ({ event }) => read(event) ?? 0 }) : count);
  const invoked = (choose, mayThrow) =>
    choose([
      { src: 'promise', ...ending() },
      { src: 'promise', onDone: { target: 'c', actions: keeping((event) => event.output) } },
      { src: child, ...ending(), onSnapshot: maybe({ actions: count }) },
      { src: child, ...ending() },
      { src: 'promise', ...ending(), onSnapshot: { actions: count } },
      { src: fromObservable(stream), ...ending(), onSnapshot: { actions: keeping((event) => event.snapshot.context) } },
      { src: fromEventObservable(stream), ...ending() },
      {
        src: fromTransition((n) => Math.min(n + 1, 2), 0),
        systemId: 'tally',
        onSnapshot: { guard: ({ event }) => event.snapshot.context > 0, target: 'c' },
      },
      mayThrow ? { src: callback, onError: maybe('c') } : { src: 'promise', ...ending() },
    ]);
  const later = (delay) => [cancel('later'), raise({ type: 'PING' }, { id: 'later', delay })];
  const delay = pick([1, 3, 'slow', () => 2]);
  const effect = inTurn([
    later(delay),
    [raise({ type: 'PING' }), sendParent({ type: 'HELLO' }), emit({ type: 'NOTE' })],
    [sendTo(({ self }) => self, { type: 'PING' })],
    [cancel('later'), sendTo(({ self }) => self, { type: 'PONG' }, { id: 'later', delay })],
    [
      enqueueActions(({ context, enqueue }) => {
        if (context.n === 2) return;
        enqueue(count);
        enqueue.sendTo(({ self }) => self, { type: 'PONG' }, { id: 'twice', delay: 2 });
      }),
    ],
    [stopChild(({ context }) => context.ref), assign({ ref: ({ spawn }) => spawn(child, { syncSnapshot: true }) })],
    [stopChild('kid'), spawnChild('promise', { id: 'kid' })],
  ]);
  const guard = () => maybe(pick([({ context }) => context.n > 0, ({ context }) => context.n < 2]), 3);
  const target = () => pick(['a', 'b', 'b', 'c', 'c.last', undefined, maybe('end', 3)]);
  const quiet = () => ({ target: target(), guard: guard(), actions: maybe(count) });
  const busy = () => ({
    target: target(),
    guard: guard(),
    actions: pick([effect, effect, [count], [cancel('later'), cancel('twice')]]),
  });
  const hasCoupon = inTurn([
    ({ event }) => 'coupon' in event,
    ({ event }) => ({ ...event }).amount === 2,
    ({ event }) => Object.keys(event).length > 2,
    ({ event }) => Object.hasOwn(event, 'coupon'),
    ({ event }) => event.amount > 1,
  ]);
  const state = (invoke, more) => ({
    invoke: invoke && { id: 'job', ...invoke },
    after: maybe({ [pick([1, 2])]: quiet(), ...maybe({ [pick([2, 'slow'])]: quiet() }) }),
    on: {
      GO: invoke && below(2) ? { actions: pick([forwardTo('job'), sendTo('job', { type: 'POKE' })]) } : busy(),
      BACK: quiet(),
      // Entering a state may make its actor answer, so the answers lead only to where there is none.
      PING: { target: pick(['c', undefined]), actions: count },
      PONG: 'c',
      ...maybe(
        { PAY: [{ guard: readsPayloads ? hasCoupon : guard(), target: 'c.done' }, { target: 'b' }] },
        turn % 8 === 2 ? 1 : 2,
      ),
      ...maybe({ 'mouse.*': quiet() }, 3),
      ...maybe(
        { '*': { guard: readsTypes ? ({ event }) => event.type.endsWith('_FAILED') : guard(), target: 'c' } },
        turn % 8 === 6 ? 1 : 4,
      ),
      ...more,
    },
  });
  const main = {
    initial: 'a',
    states: {
      a: state(maybe(invoked(pick, false), 6), { GO: { target: 'b', actions: effect } }),
      b: {
        ...state(invoked(inTurn, true), {}),
        id: 'b',
        route: turn % 3 ? undefined : {},
        exit: turn % 5 ? [cancel('later'), cancel('twice')] : [],
      },
      c: {
        initial: 'first',
        on: { BACK: pick(['a', 'b', undefined]) },
        onDone: maybe({ actions: count }),
        states: {
          first: {
            on: { GO: 'second', PING: 'done' },
            always: maybe({ guard: ({ context }) => context.n === 2, target: 'second' }),
          },
          second: { after: { slow: 'done' }, on: { GO: 'done' } },
          done: { type: 'final' },
          last: { type: 'history' },
        },
      },
      end: { type: 'final' },
    },
  };
  const side = { initial: 'off', states: { off: { on: { BACK: 'on' } }, on: { after: { 3: 'off' } } } };
  return createMachine(
    {
      id: 'm',
      context: { n: 0, ref: undefined },
      ...(turn % 10 < 9 ? main : { type: 'parallel', states: { main, side } }),
    },
    { actors: { promise }, delays: { slow: ({ context }) => 3 + context.n } },
  );
}
