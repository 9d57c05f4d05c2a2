import { createToolkit } from '@tensekit/toolkit';
import { assign, createActor, createMachine, fromPromise } from 'xstate';
import checkout from '../../../../examples/typescript/checkout';
import { fromMachine } from '../src';

const checker = createToolkit();
const verdictOf = async (input, formula) => (await checker.check({ input, formula })).verdict;

test('the checkout can charge twice, and XState itself follows the counterexample', async () => {
  const { verdict, witness } = await checker.check({ input: checkout, formula: 'G charges <= 1', semantics: 'finite' });
  expect(verdict).toBe('fails');
  const actor = createActor(checkout).start();
  for (const type of witness.inputs) actor.send({ type });
  expect(actor.getSnapshot().context.charges).toBe(2);
  actor.stop();
});

test('nested and parallel states are atoms, by their paths and by their own names', async () => {
  expect(await verdictOf(checkout, 'G (waiting <-> order.payment.waiting) & G (waiting -> payment & bank)')).toBe(
    'holds',
  );
  expect(await verdictOf(checkout, 'G (confirmed -> O waiting) & G attempts <= 2')).toBe('holds');
  expect(await verdictOf(checkout, 'G !cancelled')).toBe('fails');
});

test('a finished machine stays as it is, and an invoked actor may end either way', async () => {
  const effect = jest.fn();
  const machine = createMachine({
    initial: 'loading',
    states: {
      loading: {
        entry: effect,
        tags: 'busy',
        invoke: { src: fromPromise(effect), onDone: 'ready', onError: 'broken' },
      },
      ready: { type: 'final' },
      broken: { on: { RETRY: 'loading' } },
    },
  });
  expect(await verdictOf(machine, 'busy & EX broken & AG EF done & AG (done -> AG ready)')).toBe('holds');
  expect(effect).not.toHaveBeenCalled();
});

test('history is part of the state', async () => {
  const machine = createMachine({
    initial: 'on',
    states: {
      on: {
        initial: 'low',
        on: { OFF: 'off' },
        states: { low: { on: { UP: 'high' } }, high: {}, last: { type: 'history' } },
      },
      off: { on: { ON: 'on.last' } },
    },
  });
  expect(await verdictOf(machine, 'G (high -> G !low)')).toBe('holds');
  expect(await verdictOf(machine, 'AG (low -> EX (off & EX low))')).toBe('holds');
});

test('a payload that the machine reads must be listed', async () => {
  const machine = createMachine({
    context: { level: 0 },
    on: { SET: { guard: ({ event }) => event.to < 5, actions: assign({ level: ({ event }) => event.to }) } },
  });
  expect((await checker.check({ input: machine, formula: 'G level = 0' })).message).toContain(
    'reads "to" of the event SET',
  );
  const model = fromMachine(machine, { events: [3, 9].map((to) => ({ type: 'SET', to })) });
  expect([await verdictOf(model, 'AG level < 5'), await verdictOf(model, 'EF level = 3')]).toEqual(['holds', 'holds']);
});

test('a context that grows without end is named', async () => {
  const machine = createMachine({
    context: { clicks: 0 },
    on: { CLICK: { actions: assign({ clicks: ({ context }) => context.clicks + 1 }) } },
  });
  expect((await checker.check({ input: machine, formula: 'G clicks >= 0', maxStates: 500 })).message).toContain(
    '"clicks" keeps growing',
  );
});
