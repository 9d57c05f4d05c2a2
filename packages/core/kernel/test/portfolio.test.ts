import { InputError } from '@tensekit/syntax';
import { createChecker, definePlugin, ofType, outlineOf, serveThread, Stop } from '../src';
import { checkProcedure, toy } from './toy';

const job = { input: ['p'], formula: 'p' };
const HOLDS = { verdict: 'holds' };

function* forever(_question, run) {
  for (let steps = 0; ; steps++) {
    run.tick(100);
    run.progress('searching', steps, 'steps');
    yield;
  }
}
const givingUp = (message) => () => {
  throw new Stop(message);
};
const lead = (decide) => checkProcedure('lead', { decide });
const rival = (id, decide, more = {}) => checkProcedure(id, { decide, joinsLater: true, ...more });
const racing = (procedures, host?) => createChecker({ plugins: [toy(procedures)], host });

function lazily(procedure) {
  const plugin = definePlugin({ name: 'late', procedures: [procedure] });
  return { name: 'late', outline: outlineOf(plugin), load: jest.fn(async () => plugin) };
}

test('a lead that answers in its first turn loads no rival', async () => {
  const late = lazily(rival('late', () => HOLDS));
  const checker = createChecker({ plugins: [toy([lead(() => HOLDS)]), late] });
  expect((await checker.check(job)).procedure).toBe('lead');
  expect(late.load).not.toHaveBeenCalled();
});

test('the first answer wins, and the others are ended', async () => {
  let isEnded = false;
  function* slow(question, run) {
    try {
      yield* forever(question, run);
    } finally {
      isEnded = true;
    }
  }
  const checker = racing([lead(slow), rival('endless', forever), rival('quick', () => HOLDS)]);
  expect(await checker.check(job)).toMatchObject({ verdict: 'holds', procedure: 'quick' });
  expect(isEnded).toBe(true);
});

test('a lead that never pauses is interrupted', async () => {
  const stubborn = (_question, run) => {
    for (;;) run.tick();
  };
  expect((await racing([lead(stubborn), rival('quick', () => HOLDS)]).check(job)).procedure).toBe('quick');
});

test('a named procedure runs alone', async () => {
  const checker = racing([lead(givingUp('too hard')), rival('quick', () => HOLDS)]);
  expect(await checker.check({ ...job, procedure: 'lead' })).toMatchObject({ verdict: 'unknown', message: 'too hard' });
});

test('a rival joins only where the model has the method that it needs', async () => {
  const needing = (needs) => racing([lead(givingUp('too hard')), rival('quick', () => HOLDS, { needs })]).check(job);
  expect([(await needing('symbolic')).verdict, (await needing('inspect')).verdict]).toEqual(['unknown', 'holds']);
});

test('all share one budget, and the result says how far each came', async () => {
  function* bounded(question, run) {
    try {
      yield* forever(question, run);
    } catch (error) {
      throw new Stop(`${error.message}; no counterexample within 40 steps`);
    }
  }
  const checker = racing([
    lead(givingUp('too many states')),
    rival('a', forever),
    rival('b', bounded),
    rival('c', givingUp('no counterexample within 7 steps')),
  ]);
  const owners = new Set();
  checker.events.pipe(ofType('progress')).subscribe(({ procedure }) => owners.add(procedure));
  const { verdict, message } = await checker.check({ ...job, timeout: '300ms' });
  expect([verdict, message]).toEqual([
    'unknown',
    'too many states; no counterexample within 40 steps; no answer within 0.3 s; --timeout raises the limit',
  ]);
  expect(owners).not.toContain(undefined);
});

test("an error in the input ends the race, and a rival's own fault only its part", async () => {
  const bad = () => {
    throw new InputError({ code: 'out-of-range', message: 'x would be 3' });
  };
  expect(await racing([lead(forever), rival('a', bad)]).check(job)).toMatchObject({
    verdict: 'error',
    message: 'x would be 3',
  });
  const result = await racing([lead(forever), rival('a', () => null.x), rival('b', () => HOLDS)]).check(job);
  expect(result).toMatchObject({ verdict: 'holds', warnings: [{ code: 'plugin-fault' }] });
});

test('checkSync races the rivals that are loaded, and waits for no other', () => {
  const plugins = [toy([lead(forever), rival('quick', () => HOLDS)]), lazily(rival('late', forever))];
  expect(createChecker({ plugins }).checkSync(job).procedure).toBe('quick');
});

describe('with a thread', () => {
  const portable = {
    decide: {
      pack: ({ formula }) => formula.name,
      solve: (name, run) => (run.warn({ code: 'far', message: 'from afar' }), `${name} abroad`),
      unpack: (_question, note) => ({ ...HOLDS, notes: [note] }),
    },
  };
  const travelling = rival('far', () => ({ ...HOLDS, notes: ['at home'] }), { portable });

  function hostWith(hasEnded) {
    const replies = [];
    const serve = serveThread({ host: {}, procedure: async () => travelling, send: (reply) => replies.push(reply) });
    const thread = {
      hasEnded,
      send: (message) => hasEnded || serve(message),
      receive: () => replies.shift(),
      idle: () => new Promise((resolve) => setTimeout(resolve)),
    };
    return { threads: { count: () => 1, open: () => thread, close: async () => undefined } };
  }

  test('a portable rival runs there, and its warnings arrive', async () => {
    const result = await racing([lead(forever), travelling], hostWith(false)).check(job);
    expect(result).toMatchObject({ procedure: 'far', notes: ['p abroad'], warnings: [{ code: 'far' }] });
  });

  test('it comes home if the thread dies', async () => {
    expect((await racing([lead(forever), travelling], hostWith(true)).check(job)).notes).toEqual(['at home']);
  });
});
