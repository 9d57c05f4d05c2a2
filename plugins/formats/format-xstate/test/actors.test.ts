// Holds the model against real actors, both ways.
import { createRun } from '@tensekit/kernel';
import { stateSpaceOf } from '@tensekit/models';
import { seeded } from '@tensekit/testing';
import { createToolkit } from '@tensekit/toolkit';
import fc from 'fast-check';
import { SimulatedClock } from 'xstate';
import { fromMachine } from '../src';
import { EVENTS, machineOf, OUTCOMES, randomOf } from './machines';
import { ClockOnDemand, nameOf, Outside, plainName, Running, sightOfView } from './running';

const checker = createToolkit();
const run = createRun();
const promisesSettled = () => Promise.resolve().then().then().then();
const seen = new Set();

function stepsOf(model, state) {
  const space = stateSpaceOf(model, true);
  const first = space.expand(state, run);
  return Array.from({ length: space.end(state) - first }, (_, i) => ({
    name: plainName(model.describeAction(space.actions[first + i])),
    target: space.targets[first + i],
  }));
}

/** Runs the machine at random on a simulated clock. Each entry is what happened, and what subscribers saw of it. */
async function randomRun(machine, outside, random, isListed) {
  const clock = new SimulatedClock();
  const history = [];
  const note = (name, event?) => {
    const throwers = outside.thrown.splice(0).map((id) => ` (${id} throws)`);
    history.push({ name: name + throwers.join(''), event, sights: actor.sights.splice(0), sight: actor.sight });
  };
  const actor = new Running(machine, outside, {
    setTimeout: (fire, delay, name) => clock.setTimeout(() => actor.isActive && (fire(), note(name)), delay),
    clearTimeout: (id) => clock.clearTimeout(id),
  });
  outside.shouldThrow = () => random.below(4) === 0;
  note('start');
  for (let turn = 0; turn < 25 && actor.isActive; turn++) {
    const outcome = random.maybe(random.pick([undefined, ...actor.outcomes()]));
    if (outcome) {
      outcome.happen();
      await promisesSettled();
      note(actor.nameAt(outcome.owner, isListed ? nameOf(outcome.event) : outcome.event.type));
    } else if (random.below(2)) {
      for (let half = random.below(6); half >= 0; half--) clock.increment(0.5);
    } else {
      const event = random.pick([...EVENTS, EVENTS[0], EVENTS[1]]);
      actor.send(event);
      note(isListed || event.to ? nameOf(event) : event.type, event);
    }
  }
  return history;
}

/** Follows a run through the model, as far as it uses only the events that the model was told of. */
function expectAmongPaths(model, [start, ...history], isLeftOut) {
  const showing = (states, sight) => states.filter((state) => sightOfView(model.describeState(state)) === sight);
  const along = (states, [first, ...rest]) =>
    rest.reduce(
      (now, sight) =>
        showing(
          now.flatMap((state) => stepsOf(model, state).map(({ target }) => target)),
          sight,
        ),
      showing(states, first),
    );
  let states = along([...model.initial(run)], start.sights);
  for (const [index, { name, event, sights, sight }] of history.entries()) {
    if (event && isLeftOut(event)) return;
    const steps = states.flatMap((state) => stepsOf(model, state));
    const named = (wanted) => steps.filter((step) => step.name === wanted).map(({ target }) => target);
    const standIns = event
      ? [`${event.type.split('.')[0]}.other`, 'other'].map((other) => name.replace(event.type, other))
      : [];
    const taken = [name, ...standIns].map(named).find((targets) => targets.length);
    // An event that changes nothing need not be a step.
    const next = taken
      ? along(taken, sights.length ? sights : [sight])
      : event && sights.length === 1
        ? showing(states, sight)
        : [];
    if (!next.length)
      throw new Error(`the model has no path for ${JSON.stringify([start, ...history.slice(0, index + 1)], null, 1)}`);
    states = [...new Set(next)];
    if (taken) seen.add(name);
  }
}

/** Makes a real actor do what a path of the model says. */
async function expectReplay(machine, outside, sights, names) {
  const clock = new ClockOnDemand();
  const actor = new Running(machine, outside, clock);
  const shown = [actor.sights.shift()];
  for (const [, name, thrower] of names
    .slice(0, sights.length - 1)
    .map((full) => /^(.*?)(?: \((\w+) throws\))?$/.exec(plainName(full)))) {
    if (!actor.sights.length && name === '') {
      expect(actor.isActive ? [...clock.pending, ...actor.outcomes()] : []).toEqual([]);
    } else if (!actor.sights.length) {
      outside.shouldThrow = (id) => id === thrower;
      const outcome = actor
        .outcomes()
        .find(({ owner, event }) => [nameOf(event), event.type].some((own) => actor.nameAt(owner, own) === name));
      const timer = clock.pending.find((pending) => pending.name === name);
      clock.advance(timer);
      const [, type, payload = '{}'] = /^(\S+)(?: (.*))?$/.exec(name);
      if (outcome) outcome.happen();
      else if (!timer)
        actor.root.send({
          type: type.replace(/^xstate\.(?!route)|.*:$/, () => expect(name).toBe('possible now')),
          ...JSON.parse(payload),
        });
      await promisesSettled();
    }
    shown.push(actor.sights.shift() ?? actor.sight);
  }
  expect({ names, sights: shown, hasTimes: clock.isPossible() }).toEqual({
    names,
    sights: [...sights],
    hasTimes: true,
  });
}

async function holdAgainstActors(seed, turn) {
  const random = randomOf(seed ^ 0x5bd1e995);
  const outside = new Outside();
  const machine = machineOf(seed, turn, outside);
  const isListed = turn % 4 < 2 || turn % 8 === 3;
  const leftOut = isListed && turn % 8 === 3 && 'BACK';
  const events = isListed ? [...EVENTS, ...OUTCOMES].filter(({ type }) => type !== leftOut) : undefined;
  const model = await checker.load(fromMachine(machine, { events }));
  const check = (formula, options?) => checker.check({ input: model, formula, ...options });
  stateSpaceOf(model, true);
  const whole = await check('G n <= 2', { maxStates: 120 });
  expect(outside.actors.size).toBe(0);
  // In these turns the first state reads a payload or a type, and nothing is listed.
  if (turn % 4 === 2) expect(whole.diagnostics?.[0].code).toMatch(/^needs-/);
  if (!isListed && whole.verdict === 'error') return void seen.add(whole.diagnostics[0].code);
  if (whole.message?.includes('more than 120 states')) return;
  expect(whole).toMatchObject({ verdict: 'holds' });
  expect(Boolean(whole.warnings?.some(({ message }) => message.includes("machine handles 'BACK'")))).toBe(
    Boolean(leftOut),
  );

  const histories = [];
  for (let round = 0; round < 12; round++) histories.push(await randomRun(machine, outside, random, isListed));
  for (const history of histories) expectAmongPaths(model, history, ({ type }) => type === leftOut);

  const results = [];
  for (const formula of ['G !done', 'G !crashed', 'G n < 2', 'G F b', 'G action != PAY'])
    results.push(await check(formula));
  const [done, crashed, , , paid] = results.map(({ verdict }) => verdict);
  const entries = leftOut ? [] : histories.flat();
  if (entries.some(({ sight }) => sight.includes('c.done'))) expect(done).toBe('fails');
  if (entries.some(({ sight }) => sight.endsWith('true'))) expect(crashed).toBe('fails');
  const pays = (entry, index) => entry.event?.type === 'PAY' && entry.sight !== entries[index - 1].sight;
  if (isListed && entries.some(pays)) {
    const fair = await checker.check({
      input: fromMachine(machine, { events, fairness: ['PAY'] }),
      formula: 'G F action = PAY',
    });
    expect([paid, fair.verdict, fair.warnings?.find(({ code }) => code === 'unknown-action')]).toEqual([
      'fails',
      'holds',
      undefined,
    ]);
  }

  const paths = results.filter(({ witness }) => witness).map(({ witness }) => witness);
  for (let round = 0; round < 4; round++) {
    const steps = [{ target: model.initial(run)[0] }];
    while (steps.length < 20) steps.push(random.pick(stepsOf(model, steps.at(-1).target)));
    paths.push({
      path: steps.map(({ target }) => model.describeState(target)),
      inputs: steps.slice(1).map(({ name }) => name),
    });
  }
  // Without a list, an event from a timer has the name of one from outside, and a replay could not tell which is meant.
  for (const { path, loop, inputs } of paths.filter(
    (one) => isListed || !one.inputs.some((name) => /^P[IO]NG/.test(name)),
  )) {
    const sights = (loop === undefined ? path : [...path, path[loop]]).map(sightOfView);
    await expectReplay(machine, outside, sights, inputs);
  }
}

test('each run of an actor is a path of the model, and each counterexample is a run of an actor', async () => {
  let turn = 0;
  const seeds = fc.noShrink(fc.noBias(fc.integer()));
  await fc.assert(
    fc.asyncProperty(seeds, (seed) => holdAgainstActors(seed, turn++)),
    seeded(24),
  );
  const kinds = [
    /^xstate\.error\.actor\.job/,
    /^xstate\.done\.actor\.job \{/,
    /^xstate\.after\.slow/,
    /^PING/,
    /^xstate\.snapshot/,
    /^xstate\.route/,
    /^mouse\.move/,
    /^job: xstate\.after/,
    /^x: /,
    /actor\.kid/,
    /^PAY \{/,
    /^needs-payload/,
  ];
  expect(kinds.filter((kind) => ![...seen].some((name) => kind.test(name)))).toEqual([]);
}, 300_000);
