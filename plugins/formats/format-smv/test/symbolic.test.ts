import { isInputError, make } from '@tensekit/syntax';
import { bitOf, valuesAt } from '@tensekit/symbolic';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { randomModels } from './random-models';
import { read } from './read';

const bitsOf = (number, length) => Uint8Array.from({ length }, (_, i) => (number >> i) & 1);
const valuations = (length) => Array.from({ length: 2 ** length }, (_, number) => bitsOf(number, length));
const sorted = (keys) => keys.map((key) => JSON.stringify(key)).sort();

function outcomeOf(search) {
  try {
    return sorted(search());
  } catch (error) {
    if (!isInputError(error)) throw error;
    return 'error';
  }
}

it('has the initial states, the steps and the errors of the explicit back end', async () => {
  await fc.assert(
    fc.asyncProperty(randomModels, async ({ text }) => {
      const { model, run, initial, steps, values, inputs } = await read(text);
      const view = model.symbolic(run);
      const { system } = view;
      const meets = (constraints, nodes) => constraints.every(({ literal }) => bitOf(nodes, literal));
      const all = valuations(system.latches.length).map((state) => ({ state, nodes: valuesAt(system, state) }));
      const starts = all.filter(({ nodes }) => meets(system.initial, nodes)).map(({ state }) => state);
      const numberOf = (state) => view.pathOf({ states: [state], inputs: [] }, run).states[0];
      const isFaulty = all.some(({ nodes }) => bitOf(nodes, system.errors.initial));
      expect(isFaulty ? 'error' : sorted(starts.map((state) => values(numberOf(state))))).toEqual(outcomeOf(initial));
      if (isFaulty || !starts.length) return;
      for (const state of new Set([starts[0], starts.at(-1)])) {
        const tries = valuations(system.inputs.length).map((step) => ({ step, nodes: valuesAt(system, state, step) }));
        const taken = ({ step, nodes }) => {
          const next = Uint8Array.from(system.latches, (latch) => bitOf(nodes, latch.next));
          const { states, actions } = view.pathOf({ states: [state, next], inputs: [step] }, run);
          return [values(states[1]), inputs(actions[0])];
        };
        const faulty = tries.find(({ nodes }) => bitOf(nodes, system.errors.step));
        expect(faulty ? 'error' : sorted(tries.filter(({ nodes }) => meets(system.steps, nodes)).map(taken))).toEqual(
          outcomeOf(() => steps(numberOf(state)).map(({ target, action }) => [values(target), inputs(action)])),
        );
        if (faulty)
          expect(outcomeOf(() => view.raise({ states: [state], inputs: [faulty.step] }, [], run))).toBe('error');
      }
    }),
    seeded(60),
  );
});

/** Holds the gates of each expression against its generated code, in states drawn at random. */
async function expectSameValues(declarations, expressions, type) {
  const assignments = expressions.map((text, i) => `VAR r${i} : ${type}; ASSIGN r${i} := ${text};`);
  const { model, run, values } = await read(`MODULE main VAR ${declarations}\n${assignments.join('\n')}`);
  const view = model.symbolic(run);
  const { system } = view;
  const bits = fc.array(fc.constantFrom(0, 1), { minLength: system.latches.length, maxLength: system.latches.length });
  const extremes = [0, 1].map((bit) => system.latches.map(() => bit));
  for (const drawn of [...extremes, ...fc.sample(bits, seeded(150))]) {
    const state = Uint8Array.from(drawn);
    const nodes = valuesAt(system, state);
    if (!system.initial.every(({ literal }) => bitOf(nodes, literal))) continue;
    const [number] = view.pathOf({ states: [state], inputs: [] }, run).states;
    const wrong = expressions.filter(
      (text, i) => !model.predicate(make('native', [], { name: `r${i} = (${text})` })).test(number),
    );
    expect({ wrong, at: wrong.length && values(number) }).toEqual({ wrong: [], at: 0 });
  }
}

it.each([
  ['unsigned', 5],
  ['signed', 5],
  ['unsigned', 32],
  ['signed', 32],
  ['unsigned', 41],
  ['signed', 41],
])('computes with %s words of %i bits', (sign, width) => {
  const type = `${sign} word[${width}]`;
  const constant = (value) => `0${sign[0]}d${width}_${value}`;
  const expressions = [
    ...['+', '-', '*', '&', '|', 'xor', 'xnor'].map((operator) => `a ${operator} b`),
    ...['/', 'mod'].flatMap((operator) => [`b = ${constant(0)} ? a : a ${operator} b`, `a ${operator} ${constant(3)}`]),
    ...['-a', '!a', 'a << n', 'a >> n', 'a >> 2', 'min(a, b)', 'max(a, b)', 'a < b ? a : b', `a * ${constant(6)}`],
    `${sign}(unsigned(${sign === 'signed' ? 'a' : 'signed(a)'})[2:0] :: b[${width - 1}:3])`,
    `extend(resize(a, 3), ${width - 3})`,
    `toint(a) > toint(b) + n ? a : b`,
  ];
  return expectSameValues(`a : ${type}; b : ${type}; n : 0..5;`, expressions, type);
});

it('computes with integers of either sign', () => {
  const expressions = [
    ...['+', '-', '*'].flatMap((operator) => [`x ${operator} y`, `z ${operator} x`, `y ${operator} -3`]),
    ...['/', 'mod'].flatMap((operator) => [`y = 0 ? 0 : x ${operator} y`, `x ${operator} z`, `z ${operator} -4`]),
    ...['abs(x)', 'min(x, z)', 'max(y, z)', 'count(x > y, y >= z, x = z, x != 1)', 'x + y + z + x + 1', '-x'],
  ];
  return expectSameValues('x : -9..6; y : -3..4; z : {-5, 2, 3, 40};', expressions, '-1000..1000');
});

it('takes processes that assign in opposite orders', async () => {
  const { model, run } = await read(`MODULE main VAR x : 0..2; y : 0..2; p : process copy(x, y); q : process copy(y, x);
    MODULE copy(a, b) ASSIGN next(a) := (a + 1) mod 3; next(b) := next(a);`);
  const { system } = model.symbolic(run);
  const state = new Uint8Array(system.latches.length);
  const steps = valuations(system.inputs.length).map((step) => valuesAt(system, state, step));
  const taken = steps.filter((nodes) => system.steps.every(({ literal }) => bitOf(nodes, literal)));
  expect(taken.map((nodes) => system.latches.map(({ next }) => bitOf(nodes, next)).join('')).sort()).toEqual([
    '0000',
    '1010',
    '1010',
  ]);
});
