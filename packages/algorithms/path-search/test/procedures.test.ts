import { kripkes, formulas, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, ctlFormulas, ctlStarFormulas, expectDefinition, ltlFormulas, structure } from './checker';
import { built, modelOf, wildModels, type Rules } from './models';

const codes = (result: { warnings?: readonly { code: string }[] }) => (result.warnings ?? []).map(({ code }) => code);

describe('with dead ends, compassion and conditions on steps, the definition agrees with', () => {
  it.each([
    ['ltl-automata', 'ltl', 'infinite', ltlFormulas(['p', 'q', 'a'])],
    ['ltl-automata', 'ltl', 'finite', ltlFormulas()],
    ['ctl-fixpoints', 'ctl', 'infinite', ctlFormulas()],
    ['ctl-fixpoints', 'ctl-star', 'infinite', ctlFormulas()],
    ['ctl-star-automata', 'ctl-star', 'infinite', ctlStarFormulas()],
    ['ctl-star-automata', 'ctl-star', 'finite', ctlStarFormulas()],
    ['invariant-search', 'ltl', 'infinite', formulas({ atoms: ['p', 'q', 'a'] }).map((body) => `G (${body})`)],
    ['invariant-search', 'ltl', 'reachable', formulas({ atoms: ['p', 'q', 'a'] }).map((body) => `G (${body})`)],
  ])('%s for %s under %s', (procedure, logic, semantics, texts) => {
    const agrees = fc.property(wildModels(), texts, (drawn, formula) => {
      expectDefinition(procedure, { input: built(drawn), formula, logic, semantics });
    });
    fc.assert(agrees, seeded(100));
  });

  it('the depth-first search', () => {
    const agrees = fc.property(wildModels(), ltlFormulas(['p', 'q', 'a'], 2), (drawn, body) => {
      const formula = `F G (${body})`;
      const { verdict, replayed = true } = checker.checkSync({ input: built(drawn, 4100), formula });
      expect([verdict, replayed]).toEqual([
        checker.checkSync({ input: built(drawn), formula, procedure: 'definition' }).verdict,
        true,
      ]);
    });
    fc.assert(agrees, seeded(40));
  });
});

describe('procedures that overlap agree', () => {
  const models = kripkes({ maxStates: 25, fair: true });

  it('on CTL', () => {
    const agree = fc.property(models, ctlFormulas(4), (input, formula) => {
      const [one, other] = ['ctl-fixpoints', 'ctl-star-automata'].map((procedure) =>
        checker.checkSync({ input, formula, logic: 'ctl', procedure }),
      );
      expect([one.verdict, one.message]).toEqual([other.verdict, undefined]);
    });
    fc.assert(agree, seeded(60));
  });

  it('on LTL, searched on the fly and labelled', () => {
    const future = formulas({ unary: ['X', 'F', 'G'], binary: ['U', 'R'], depth: 4 });
    const agree = fc.property(models, future, fc.constantFrom('infinite', 'finite'), (input, body, semantics) => {
      const labelled = checker.checkSync({ input, formula: `A (${body}) <-> true`, semantics, logic: 'ctl-star' });
      expect(checker.checkSync({ input, formula: body, semantics, procedure: 'ltl-automata' }).verdict).toBe(
        labelled.verdict,
      );
    });
    fc.assert(agree, seeded(60));
  });
});

describe('a model too large to explore', () => {
  /** 28 switches, of which each step flips one. */
  const switches: Rules = {
    initial: [0],
    steps: (state) => Array.from({ length: 28 }, (_, bit) => [state ^ (1 << bit), bit]),
    atom: (name, state) => Boolean(state & (1 << Number(name.slice(1)))),
  };

  it.each([
    'G !(b3 & b4)',
    'G (b1 -> X !b2)',
    'G (b0 -> F b1)',
    'F G !(b0 & b1 & b2 & b3 & b4 & b5)',
    'A G (b0 -> A F G b1)',
  ])('refutes %s', (formula) => {
    const result = checker.checkSync({ input: modelOf(switches), formula, maxStates: 2_000_000 });
    expect(result).toMatchObject({ verdict: 'fails', replayed: true });
    expect(result.witness?.path?.length).toBeLessThan(100);
  });

  it('ends in unknown at the limit of states', () => {
    expect(checker.checkSync({ input: modelOf(switches), formula: 'AG EF b0', maxStates: 5000 }).verdict).toBe(
      'unknown',
    );
  });
});

describe('a long cycle', () => {
  const size = 30_000;
  const ring: Rules = {
    initial: [0],
    steps: (state) => [[(state + 1) % size, 0]],
    atom: (name, state) => state === (name === 'p' ? 0 : size - 1),
  };

  it('has each state expanded once for all properties', () => {
    const input = modelOf(ring);
    for (const formula of ['G F q', 'G (q -> X p)', 'AG EF p', 'G !(p & q)', 'A G E F G F q'])
      expect(checker.checkSync({ input, formula }).verdict).toBe('holds');
    expect(input.expansions).toBe(size);
  });

  it('overflows no stack', () => {
    const { witness, replayed } = checker.checkSync({ input: modelOf(ring), formula: 'F G !q' });
    expect([witness?.path?.length, witness?.loop, replayed]).toEqual([size, 0, true]);
  });

  it('takes more fairness sets than a word has bits', () => {
    const input = modelOf({ ...ring, justice: Array(40).fill('q'), steps: (state) => [[(state + 1) % 5000, 0]] });
    expect(codes(checker.checkSync({ input, formula: 'F G p' }))).toEqual(['no-fair-path']);
  });
});

describe('warnings', () => {
  const deadEnd: Rules = {
    initial: [0],
    steps: (state) =>
      state < 2
        ? [
            [0, 0],
            [state + 1, 0],
          ]
        : [],
    atom: (_, state) => state < 2,
  };

  it('show the way to a dead end, which only `reachable` judges', () => {
    const result = checker.checkSync({ input: modelOf(deadEnd), formula: 'G p' });
    expect(result).toMatchObject({
      verdict: 'holds',
      warnings: [{ code: 'dead-end', details: ['step 0: s0', 'step 1: s1', 'step 2: s2'] }],
    });
    expect(checker.checkSync({ input: modelOf(deadEnd), formula: 'G p', semantics: 'reachable' }).witness).toEqual({
      path: ['s0', 's1', 's2'],
    });
  });

  it.each(['false', 'G false', 'EX true & AF false'])('tell that %s holds for want of a fair path', (formula) => {
    const result = checker.checkSync({ input: structure(['s0 > s0', 's1 > s1'], [['s1']]), formula });
    expect([result.verdict, codes(result)]).toEqual(['holds', ['no-fair-path']]);
  });

  it('tell that CTL ignores compassion', () => {
    const rules: Rules = {
      initial: [0],
      steps: () => [
        [0, 0],
        [1, 0],
      ],
      atom: (name, state) => state === (name === 'p' ? 0 : 1),
      compassion: [['p', 'q']],
    };
    const result = checker.checkSync({ input: modelOf(rules), formula: 'AF q' });
    expect([result.verdict, codes(result)]).toEqual(['fails', ['compassion-ignored']]);
    expect(checker.checkSync({ input: modelOf(rules), formula: 'AF q', logic: 'ctl-star' }).verdict).toBe('holds');
  });
});

it.each([{ formula: 'AG a' }, { formula: 'E F G a' }, { formula: 'F a', semantics: 'finite' }])(
  'refuses an atom on steps in %j',
  (job) => {
    const input = modelOf({ initial: [0], steps: () => [[0, 0]], atom: () => true });
    expect(checker.checkSync({ input, ...job }).diagnostics?.[0].code).toBe('input-in-state-formula');
  },
);

it('checks a slice and lifts its path, unless the whole model is to be counted', () => {
  const whole: Rules = { initial: [0], steps: (state) => [[(state + 1) % 6, 0]], atom: (_, state) => state % 2 === 0 };
  const lift = jest.fn(() => ({ kind: 'path' as const, states: [0, 1, 2, 3, 4, 5], loop: 0 }));
  const input = Object.assign(modelOf(whole), {
    slice: () => ({ model: modelOf({ ...whole, steps: (state) => [[1 - state, 0]] }), lift }),
  });
  for (const stats of [true, false]) {
    expect(checker.checkSync({ input, formula: 'F G p', stats })).toMatchObject({ verdict: 'fails', replayed: true });
    expect(lift).toHaveBeenCalledTimes(stats ? 0 : 1);
  }
});
