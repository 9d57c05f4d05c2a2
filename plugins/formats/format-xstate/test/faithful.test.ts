import { createToolkit } from '@tensekit/toolkit';
import {
  assign,
  cancel,
  createMachine,
  fromCallback,
  fromObservable,
  fromPromise,
  fromTransition,
  log,
  raise,
  sendParent,
  sendTo,
  setup,
  spawnChild,
} from 'xstate';
import { fromMachine } from '../src';

const checker = createToolkit();
const check = (config, formula, settings?) =>
  checker.check({ input: fromMachine(createMachine(config), settings), formula });
/** The verdict, and then the warnings. */
const outcomeOf = async (...args: Parameters<typeof check>) => {
  const { verdict, message, warnings = [] } = await check(...args);
  return [verdict, ...(message ? [message] : []), ...warnings.map((warning) => warning.message)].join('; ');
};
const flat = (states, more?) => ({ id: 'm', initial: Object.keys(states)[0], states, ...more });
const never = () => {
  throw new Error('a side effect was run');
};
const promise = fromPromise(never);
const self = (args) => args.self;
const worker = createMachine(
  flat({
    idle: { on: { WORK: 'busy' } },
    busy: { after: { 5: { target: 'over', actions: sendParent({ type: 'HALF' }) } } },
    over: { type: 'final' },
  }),
);

test.each([
  [
    'a promise with no onError may kill the actor',
    flat({ wait: { invoke: { src: promise, onDone: 'ok' } }, ok: {} }),
    'EF ok & EF (crashed & wait) & AG (xstate.error -> AG crashed)',
  ],
  [
    'unless it is reliable',
    flat({ wait: { invoke: { id: 'load', src: promise, onDone: 'ok' } }, ok: {} }),
    'F ok',
    { reliable: ['load'] },
  ],
  ['so may a spawned one', flat({ on: { entry: spawnChild(promise) } }), 'EF crashed'],
  [
    'a callback never ends, and may throw',
    flat({ on: { invoke: { src: fromCallback(never), onDone: 'over', onError: 'lost' } }, over: {}, lost: {} }),
    'G !over & (G on | F lost)',
  ],
  [
    'a timer fires once for each entry',
    flat({ on: { after: { 9: { actions: assign({ n: ({ context }) => context.n + 1 }) } } } }, { context: { n: 0 } }),
    'F G n = 1',
  ],
  ['the shorter delay is first', flat({ on: { after: { 10: 'soon', 20: 'late' } }, soon: {}, late: {} }), 'G !late'],
  [
    'unless delays are unordered',
    flat({ on: { after: { 10: 'soon', 20: 'late' } }, soon: {}, late: {} }),
    'EF late',
    { delays: 'unordered' },
  ],
  [
    'delays add up',
    flat({
      try: {
        ...flat({
          one: { after: { 4: 'two' } },
          two: { after: { 4: 'three' } },
          three: { after: { 4: 'four' } },
          four: {},
        }),
        id: 'try',
        after: { 10: 'out' },
      },
      out: {},
    }),
    'F three & G !four & F out',
  ],
  [
    'an event to itself arrives, after a state that subscribers see',
    flat({ a: { on: { GO: { target: 'b', actions: sendTo(self, { type: 'ON' }) } } }, b: { on: { ON: 'c' } }, c: {} }),
    'X (b & action = ON & X c)',
    { events: ['GO'] },
  ],
  [
    'a delayed event arrives unless it is cancelled',
    flat(
      {
        armed: {
          entry: raise({ type: 'RING' }, { id: 'bell', delay: 3 }),
          on: { HUSH: { target: 'quiet', actions: cancel('bell') } },
        },
        quiet: {},
        rung: {},
      },
      { on: { RING: '.rung' } },
    ),
    'EF rung & AG (quiet -> AG quiet)',
    { events: ['HUSH'] },
  ],
  [
    'a reducer is run',
    flat({
      on: {
        invoke: {
          id: 'sum',
          src: fromTransition((n) => n + 1, 0),
          onSnapshot: { guard: ({ event }) => event.snapshot.context === 2, target: 'two' },
        },
        on: { ADD: { actions: sendTo('sum', { type: 'ADD' }) } },
      },
      two: {},
    }),
    'F two',
  ],
  ['a route is an event', flat({ home: {}, help: { id: 'help', route: {} } }), 'action = "xstate.route" & X help'],
  [
    'a wildcard takes other events',
    flat({ on: { on: { 'key.*': 'typed', '*': 'else' } }, typed: {}, else: {} }),
    'EX typed & EX else',
  ],
  [
    'a child machine runs',
    flat({
      on: {
        invoke: { id: 'w', src: worker, onDone: 'over' },
        on: { GO: { actions: sendTo('w', { type: 'WORK' }) }, HALF: '.half' },
        initial: 'none',
        states: { none: {}, half: {} },
      },
      over: {},
    }),
    'G (over -> O (half & O children.w.state = busy))',
    { events: ['GO'] },
  ],
  [
    'the program may send to a child',
    flat({ on: { invoke: { id: 'w', src: worker, onDone: 'over' } }, over: {} }),
    'F over',
    { children: { w: ['WORK'] } },
  ],
  [
    'a label may look at a child',
    flat({ on: { entry: assign({ ref: ({ spawn }) => spawn(worker, { id: 'w' }) }) } }),
    '!works & X works & X X !works',
    { children: { w: ['WORK'] }, labels: { works: ({ context }) => context.ref.getSnapshot().matches('busy') } },
  ],
  [
    'a state may be called done',
    flat({ job: { initial: 'run', states: { run: { on: { END: 'done' } }, done: { type: 'final' } } } }),
    'F done & G !xstate.done',
  ],
  ['and so may a field', flat({ on: { entry: assign({ done: true }) } }, { context: { done: false } }), 'done'],
  [
    'an event with a payload keeps its type',
    flat({ a: { on: { TIP: 'b', WAIT: 'a' } }, b: { on: { WAIT: 'a' } } }),
    'G F b & G (action = TIP <-> !(action != TIP))',
    { events: [{ type: 'TIP', cents: 5 }, 'WAIT'], fairness: ['TIP'] },
  ],
  ['no action is run', flat({ a: { entry: [never, log('noise')], exit: never, on: { GO: 'b' } }, b: {} }), 'F b'],
])('%s', async (_name, config, formula, ...[settings]) =>
  expect(await outcomeOf(config, formula, settings)).toBe('holds'),
);

const guarded = (guard) => flat({ a: { on: { SAY: { guard, target: 'b' } } }, b: {} });

test.each([
  [guarded(({ event }) => 'word' in event), 'reads "word" of the event SAY'],
  [guarded(({ event }) => Object.hasOwn(event, 'word')), 'reads "word"'],
  [guarded(({ event }) => ({ ...event }).word), 'the whole payload'],
  [guarded(({ event }) => Object.keys(event).length > 1), 'the whole payload'],
  [flat({ a: { on: { SAY: { actions: assign({ last: ({ event }) => event }) } } }, b: {} }), 'the whole payload'],
  [
    flat({
      a: {
        invoke: {
          id: 's',
          src: fromObservable(never),
          onSnapshot: { guard: ({ event }) => event.snapshot.context > 3, target: 'b' },
        },
      },
      b: {},
    }),
    'reads "snapshot.context"',
  ],
  [
    flat({ a: { on: { '*': { guard: ({ event }) => event.type.length > 9, target: 'b' } } }, b: {} }),
    'which events to try',
  ],
  [flat({ a: { always: { guard: ({ event }) => event.type === 'ODD', target: 'b' } }, b: {} }), 'which events to try'],
  [guarded('absent'), "'absent' is not implemented"],
  [guarded(({ context }) => context.no.such), `${__filename}:`],
  [flat({ a: { on: { GO: 'b' } }, b: { always: 'c' }, c: { always: 'b' } }), 'never comes to rest'],
  [flat({ a: { on: { GO: { actions: sendTo(self, { type: 'GO' }) } } }, b: {} }), 'never comes to rest'],
  [
    flat(
      { a: { on: { GO: { actions: assign(({ context }) => (context.log.push(1), {})) } } }, b: {} },
      { context: { log: [] } },
    ),
    'changed in place',
  ],
  [flat({ a: { on: { GO: { actions: assign({ at: () => Date.now() }) } } }, b: {} }), 'calls Date.now()'],
  [flat({ x: { initial: 'b', states: { b: {} } }, y: { initial: 'b', states: { b: {} } } }), 'x.b or y.b'],
])('a machine that cannot be followed is refused (%#)', async (config, cause) => {
  expect(await check(config, 'G !b')).toMatchObject({ verdict: 'error', message: expect.stringContaining(cause) });
});

test.each([
  [
    flat({ a: { on: { OPEN: 'b', LOOK: 'a', 'key.*': 'b' } }, b: {} }),
    `handles 'OPEN', 'key.*', which "events" leaves out`,
    { events: ['LOOK'] },
  ],
  [
    flat({ a: { invoke: { id: 'w', src: worker, onDone: 'b' } }, b: {} }),
    "the child w handles 'WORK', which nothing sends",
  ],
  [flat({ a: { entry: (args) => args.self.send({ type: 'X' }) }, b: {} }), 'seems to send to an actor'],
  [flat({ a: { entry: ({ context }) => context.n++ }, b: {} }), 'seems to change the context'],
  [flat({ a: { invoke: { src: 'later' } }, b: {} }), 'the actor "later" has no logic'],
  [flat({ a: { after: { soon: 'c' } }, b: {}, c: {} }), 'the delay "soon" has no value'],
  [flat({ a: { entry: sendTo(({ system }) => system.get('bus'), { type: 'X' }) }, b: {} }), 'the systemId "bus"'],
  [flat({ a: {}, b: {} }, { context: { api: new URL('https://example.test') } }), 'an instance of URL'],
  [flat({ a: {}, b: {} }, { context: { b: true } }), 'a field has the name too'],
])('a gap is a warning (%#)', async (config, text, ...[settings]) => {
  expect(await outcomeOf(config, 'G !b', settings)).toMatch(new RegExp(`^holds; [^;]*${text.replace('*', '\\*')}`));
});

test('a machine that fetches checks with the very edit that the hint gives', async () => {
  const machine = setup({ actors: { getBook: promise } }).createMachine({
    ...flat({
      shelf: { on: { ASK: 'asking' } },
      asking: {
        invoke: {
          src: 'getBook',
          input: ({ context }) => context.isbn,
          onDone: { target: 'got', actions: assign({ title: ({ event }) => event.output.title.trim() }) },
          onError: { target: 'missed', actions: assign({ why: ({ event }) => event.error }) },
        },
      },
      got: {},
      missed: { after: { 500: 'asking' }, on: { AGAIN: 'asking' } },
    }),
    context: { isbn: 7, title: null, why: null },
  });
  const { diagnostics } = await checker.check({ input: machine, formula: 'AG EF got' });
  const edited = new Function('fromMachine', 'machine', diagnostics[0].details[1].replace('export default', 'return'));
  const result = await checker.check({
    input: edited(fromMachine, machine),
    formula: 'AG EF (got & defined(title)) & EF defined(why)',
  });
  expect([result.verdict, result.warnings]).toEqual(['holds', undefined]);
});
