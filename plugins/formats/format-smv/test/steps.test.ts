import { finishSync, settle } from '@tensekit/kernel';
import { isPathOf, type Path } from '@tensekit/models';
import { isInputError, make } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { attempt, randomModels, type Expression, type Variable } from './random-models';
import { read, type Values } from './read';

const RUN_TIME_ERRORS = ['out-of-range', 'no-true-branch', 'division-by-zero'];

function valuations(variables: readonly Variable[]): Values[] {
  return variables.reduce<Values[]>(
    (all, { name, values }) => all.flatMap((some) => values.map((value) => ({ ...some, [name]: value }))),
    [{}],
  );
}

/**
 * Holds a search against trying every candidate. It must report an error if some candidate has one and no condition
 * rules that candidate out, and may report one only if some candidate has one.
 */
function expectSolutions(search: () => unknown[], candidates: { key: unknown; results: unknown[] }[]) {
  let found: unknown[];
  try {
    found = search();
  } catch (error) {
    if (!isInputError(error) || !RUN_TIME_ERRORS.includes(error.diagnostics[0].code)) throw error;
    return expect(candidates.some(({ results }) => results.includes(undefined))).toBe(true);
  }
  const kept = candidates.filter(({ results }) => !results.includes(false));
  expect(kept.some(({ results }) => results.includes(undefined))).toBe(false);
  const spelled = (keys: unknown[]) =>
    keys
      .map((key) => JSON.stringify(key))
      .sort()
      .join('\n');
  expect(spelled(found)).toBe(spelled(kept.map(({ key }) => key)));
}

const judge = (conditions: readonly Expression[], values: Values) =>
  conditions.map((condition) => attempt(condition, values));

it('finds the initial states and the steps that trying every vector finds', async () => {
  await fc.assert(
    fc.asyncProperty(randomModels, async ({ text, variables, input, always, initial, step }) => {
      const compiled = await read(text);
      const vectors = valuations(variables);
      expectSolutions(
        compiled.initial,
        vectors.map((key) => ({ key, results: judge([...always, ...initial], key) })),
      );
      const { model } = compiled;
      for (const state of new Set([0, model.discovered >> 1, model.discovered - 1].slice(0, model.discovered))) {
        const now = compiled.values(state);
        const candidates = vectors.flatMap((next) => {
          const both = {
            ...now,
            ...Object.fromEntries(Object.entries(next).map(([name, value]) => [`next(${name})`, value])),
          };
          return input.values.map((i) => ({
            key: [{ i }, next],
            results: [...judge(always, next), ...judge(step, { ...both, i })],
          }));
        });
        expectSolutions(
          () => compiled.steps(state).map(({ action, target }) => [compiled.inputs(action), compiled.values(target)]),
          candidates,
        );
      }
    }),
    seeded(Number(process.env.SMV_RUNS ?? 150)),
  );
});

it('slices to a bisimilar model, and lifts its lassos to real ones', async () => {
  let sliced = 0;
  await fc.assert(
    fc.asyncProperty(randomModels, fc.nat(2), async ({ text, variables }, index) => {
      const whole = await read(text.replace(/^(TRANS|INIT).*$/gm, ''));
      const { name, values } = variables[index];
      const slice = whole.model.slice?.(
        make('native', [], { name: `${name} = ${String(values[1]).replace('true', 'TRUE')}` }),
        'ltl',
      );
      if (!slice) return;
      const { run } = whole;
      const outcome = (model: typeof slice.model) => {
        try {
          return finishSync(settle(model.summarise(run, true))) && 'explored';
        } catch (error) {
          return isInputError(error) ? 'error' : error;
        }
      };
      const part = slice.model;
      if (outcome(part) === 'error') return expect(outcome(whole.model)).toBe('error');
      expect(outcome(whole.model)).toBe('explored');
      if (!part.discovered) return expect(whole.model.discovered).toBe(0);

      const kept = Object.keys(part.describeState(0));
      const view = (model: typeof part, state: number) => JSON.stringify(model.describeState(state), kept);
      const edges = (model: typeof part, state: number) => {
        const { targets, count } = model.successors(state, run);
        return [...new Set([...new Set(targets.subarray(0, count))].map((target) => view(model, target)))]
          .sort()
          .join();
      };
      const numbers = new Map(Array.from({ length: part.discovered }, (_, state) => [view(part, state), state]));
      for (let state = 0; state < whole.model.discovered; state += 7) {
        expect(edges(whole.model, state)).toBe(edges(part, numbers.get(view(whole.model, state)) ?? -1));
      }

      const [states, actions] = [[0], [] as number[]];
      let loop = -1;
      while (loop < 0) {
        const steps = part.successors(states[states.length - 1], run);
        if (!steps.count) return;
        actions.push(steps.actions[steps.count - 1]);
        loop = states.indexOf(steps.targets[steps.count - 1]);
        if (loop < 0) states.push(steps.targets[steps.count - 1]);
      }
      const lifted: Path = slice.lift({ kind: 'path', states, actions, loop }, run);
      expect([...whole.model.initial(run)]).toContain(lifted.states[0]);
      expect(isPathOf(whole.model, lifted, run)).toBe(true);
      const unrolled = (i: number) => states[i < loop ? i : loop + ((i - loop) % (states.length - loop))];
      expect(lifted.states.map((state) => view(whole.model, state))).toEqual(
        lifted.states.map((_, i) => view(part, unrolled(i))),
      );
      sliced++;
    }),
    seeded(Number(process.env.SMV_RUNS ?? 60)),
  );
  expect(sliced).toBeGreaterThan(10);
});
