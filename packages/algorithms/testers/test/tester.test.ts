import { Aig, bitOf, FALSE_BIT, negate, valuesAt, type TransitionSystem } from '@tensekit/symbolic';
import { make } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { problemOf } from '../../engines/src/problem';
import { checker, ltlFormulas } from '../../path-search/test/checker';
import { forLassos, testerOf, withTester } from '../src';

/** The system with one path, which spells the word and then goes back to `loop`. */
function systemOf(letters: string[][], loop: number) {
  const graph = new Aig();
  const at = letters.map(() => graph.variable());
  const latches = at.map((now, i) => ({
    now,
    next: graph.or(at[i - 1] ?? FALSE_BIT, i === loop ? at[at.length - 1] : FALSE_BIT),
  }));
  const initial = at.map((now, i) => ({ literal: i ? negate(now) : now }));
  const errors = { initial: FALSE_BIT, step: FALSE_BIT };
  const system = { graph, latches, inputs: [], vectors: [], initial, steps: [], justice: [], compassion: [], errors };
  return { system, at };
}

/** The reachable states, each with its steps, by trying all inputs. */
function explore(system: TransitionSystem) {
  const first = Uint8Array.from(system.latches, ({ now }) => Number(system.initial.some((c) => c.literal === now)));
  const states = new Map([[first.join(''), { state: first, steps: [] as { to: string; values: Uint8Array }[] }]]);
  for (const { state, steps } of states.values()) {
    for (let code = 0; code < 2 ** system.inputs.length; code++) {
      const inputs = Uint8Array.from(system.inputs, (_, i) => (code >> i) & 1);
      const values = valuesAt(system, state, inputs);
      if (!system.steps.every(({ literal }) => bitOf(values, literal))) continue;
      const next = Uint8Array.from(system.latches, (latch) => bitOf(values, latch.next));
      steps.push({ to: next.join(''), values });
      if (!states.has(next.join(''))) states.set(next.join(''), { state: next, steps: [] });
    }
  }
  return states;
}

function hasFairPath(system: TransitionSystem) {
  const states = explore(system);
  for (let size = -1; size !== states.size;) {
    size = states.size;
    for (const condition of [1, ...system.justice]) {
      const good = new Set<string>();
      for (let known = -1; known !== good.size;) {
        known = good.size;
        for (const [key, { steps }] of states)
          if (steps.some(({ to, values }) => good.has(to) || (states.has(to) && bitOf(values, condition))))
            good.add(key);
      }
      for (const key of states.keys()) if (!good.has(key)) states.delete(key);
    }
  }
  return states.size > 0;
}

const words = fc.array(fc.subarray(['p', 'q']), { minLength: 1, maxLength: 4 });

it.each([false, true])('accepts the words that satisfy the formula (finite: %s)', async (finite) => {
  const agrees = fc.asyncProperty(words, fc.nat(3), ltlFormulas(), async (letters, back, text) => {
    const loop = back % letters.length;
    const { system, at } = systemOf(letters, loop);
    const { formula } = await checker.parse(text);
    const atoms = new Map(
      ['p', 'q'].map((name) => [
        make('atom', [], { name }),
        { literal: system.graph.any(at.filter((_, i) => letters[i].includes(name))), onStep: false },
      ]),
    );
    const reading = { logic: 'ltl', semantics: 'infinite', options: {}, honoursCompassion: true };
    const tester = testerOf(system.graph, formula, finite, problemOf(system, { ...reading, formula, atoms }).observe);
    fc.pre(tester.inputs.length <= 4);
    const input = {
      kind: 'word',
      events: letters.map((labels) => ({ labels })),
      ...(!finite && { loop: { start: loop } }),
    };
    const holds = checker.checkSync({ input, formula: text, procedure: 'definition' }).verdict === 'holds';
    if (!finite) return expect(hasFairPath(withTester(system, forLassos(system.graph, tester)))).toBe(holds);

    const last = at[at.length - 1];
    const product = withTester({ ...system, steps: [{ literal: negate(last) }] }, tester);
    const ends = system.graph.and(last, tester.ends?.literal ?? FALSE_BIT);
    // A broken invariant ends the track early, so the word need not be read to its end.
    const goal = tester.steps.length ? ends : (tester.ends?.literal ?? FALSE_BIT);
    expect([...explore(product).values()].some(({ state }) => bitOf(valuesAt(product, state), goal))).toBe(holds);
  });
  await fc.assert(agrees, seeded(200));
});
