import { presentPath, type Kripke, type Predicate } from '@tensekit/models';
import { evaluateConnective, atomsOf, isConnective, type Formula } from '@tensekit/syntax';
import fc from 'fast-check';

export interface Rules {
  initial: number[];
  /** Pairs of a target and an action. */
  steps(state: number): [number, number][];
  /** The atom `a` reads the step; every other reads the state. */
  atom(name: string, state: number, action?: number): boolean;
  justice?: string[];
  compassion?: [string, string][];
}

/** A model that is discovered as it is asked for, with dead ends, actions and any fairness. */
export function modelOf(rules: Rules): Kripke & { expansions: number } {
  const values: number[] = [];
  const numbers = new Map<number, number>();
  const numberOf = (value: number) => numbers.get(value) ?? numbers.set(value, values.push(value) - 1).size - 1;
  const named = (name: string): Predicate => ({
    onStep: name === 'a',
    test: (state, action) => rules.atom(name, values[state], action),
  });
  const truth = (formula: Formula, state: number, action?: number): boolean =>
    isConnective(formula)
      ? evaluateConnective(formula, (operand) => truth(operand, state, action))
      : rules.atom(formula.name ?? '', values[state], action);
  const model = {
    kind: 'kripke' as const,
    expansions: 0,
    get discovered() {
      return values.length;
    },
    initial: () => Int32Array.from(new Set(rules.initial), numberOf),
    successors(state, run) {
      model.expansions++;
      run.tick();
      const steps = rules.steps(values[state]);
      const targets = Int32Array.from(steps, ([target]) => numberOf(target));
      run.countStates(values.length);
      return { count: steps.length, targets, actions: Int32Array.from(steps, ([, action]) => action) };
    },
    predicate: (formula) => ({
      onStep: atomsOf(formula).some(({ name }) => name === 'a'),
      test: (state, action) => truth(formula, state, action),
    }),
    justice: (rules.justice ?? []).map(named),
    compassion: (rules.compassion ?? []).map(([request, response]) => ({
      request: named(request),
      response: named(response),
    })),
    describeState: (state) => `s${values[state]}`,
    inspect: () => undefined,
    summarise: () => ({}),
    present: (evidence) => presentPath(model, evidence),
  } satisfies Kripke & { expansions: number } as Kripke & { expansions: number };
  return model;
}

export interface Drawn {
  initial: number[];
  states: { labels: string[]; steps: [number, number][] }[];
  justice: string[];
  compassion: [string, string][];
}

/** Small models with everything that JSON cannot say. */
export function wildModels(maxStates = 5): fc.Arbitrary<Drawn> {
  const condition = fc.constantFrom('a', 'p', 'r', 's');
  return fc.integer({ min: 1, max: maxStates }).chain((size) => {
    const step = fc.tuple(fc.nat(size - 1), fc.nat(1));
    const steps = fc.oneof(
      { weight: 1, arbitrary: fc.constant([]) },
      { weight: 9, arbitrary: fc.array(step, { minLength: 1, maxLength: 3 }) },
    );
    return fc.record({
      initial: fc.array(fc.nat(size - 1), { minLength: 1, maxLength: 2 }),
      states: fc.array(fc.record({ labels: fc.subarray(['p', 'q', 'r', 's']), steps }), {
        minLength: size,
        maxLength: size,
      }),
      justice: fc.array(condition, { maxLength: 2 }),
      compassion: fc.oneof(fc.constant([]), fc.array(fc.tuple(condition, condition), { maxLength: 2 })),
    });
  });
}

/** `detour` puts so many dead initial states first, so that the breadth-first stage of a search finds nothing. */
export function built({ initial, states, justice, compassion }: Drawn, detour = 0): Kripke {
  const chain = 100;
  return modelOf({
    initial: detour ? [...Array.from({ length: detour }, (_, i) => chain + i), ...initial] : initial,
    steps: (state) => (state >= chain ? [] : states[state].steps),
    atom: (name, state, action) => (name === 'a' ? action === 1 : state < chain && states[state].labels.includes(name)),
    justice,
    compassion,
  });
}
