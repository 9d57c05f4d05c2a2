import { sourceOf, type Options } from '@tensekit/kernel';
import { formulas, kripkes, seeded, words } from '@tensekit/testing';
import { createToolkit } from '@tensekit/toolkit';
import fc from 'fast-check';

const checker = createToolkit();
const ATOMS = ['p', 'q'];

async function idleAtoms(input: unknown, formula: string, options: Options = {}): Promise<string[]> {
  const { warnings = [], verdict } = await checker.check({ input, formula, vacuity: true, ...options });
  expect(verdict).toBe('holds');
  return warnings.filter(({ code }) => code === 'vacuous').map(({ message }) => message.split('`')[1]);
}

const structure = (states: Record<string, [string[], string[]]>) => ({
  kind: 'kripke',
  atoms: ['p', 'q', 'r'],
  initial: [Object.keys(states)[0]],
  states: Object.fromEntries(Object.entries(states).map(([name, [labels, next]]) => [name, { labels, next }])),
});
const ALWAYS_Q = structure({ a: [['p', 'q'], ['a']] });
const FORK = structure({ a: [[], ['b', 'c']], b: [['p'], ['b']], c: [[], ['c']] });

test.each([
  ['G (r -> F !p)', ['p']],
  ['G (p -> F q)', ['p']],
  ['G p & F q', []],
  // Both constants satisfy these, but a `p` that changes does not.
  ['G (p -> X p)', []],
  ['G p | G !p', []],
  ['AG (p -> AX p)', []],
  ['forall x. forall y. p(x) -> p(y)', []],
  ['[A](<B>p -> p)', []],
  // Here the occurrences must be varied together.
  ['G (p -> F p)', ['p']],
  ['F (G p <-> G p)', ['p']],
  ['G (p <-> q & p)', ['p']],
  ['AG (p -> AF (p & q))', ['p']],
  ['AG (AX p -> AX (p | r))', ['r']],
  ['forall x. p(x) -> exists y. x <= y & p(y)', ['p']],
  ['G (p -> let x. F (x & p))', ['p']],
  ['p -> [B]p', ['p']],
  ['G {r -> !p}', ['p']],
])('%s is idle in %j', async (formula, atoms) => {
  expect(await idleAtoms(ALWAYS_Q, formula)).toEqual(atoms);
});

test('a free atom does not help a search for some path', async () => {
  expect(await idleAtoms(FORK, 'EX p & EX !p')).toEqual([]);
  expect(await idleAtoms(FORK, 'AX p | AX !p | EX p & EX !p & AX (p -> AX p)')).toEqual([]);
});

test('in HS an atom that is also inside braces is left alone', async () => {
  expect(await idleAtoms(ALWAYS_Q, '[B](p | {p & q})')).not.toContain('p');
});

test('each case of a log ends on its own, and a loop repeats', async () => {
  const log = sourceOf('log.csv', 'case,event\na,p\nb,p\nb,p\n');
  expect(await idleAtoms(log, 'G (p -> F p)')).toEqual(['p']);
  expect(await idleAtoms(log, 'p -> WX p')).toEqual([]);
  expect(await idleAtoms(log, 'p -> WX WX p')).toEqual(['p']);
  const lasso = { kind: 'word', events: [{ labels: ['p'] }], loop: { start: 0 } };
  expect(await idleAtoms(lasso, 'G F p | F G !p')).toEqual(['p']);
  expect(await idleAtoms(lasso, 'F G p | F G !p')).toEqual([]);
});

test('unfair paths do not count against a free atom', async () => {
  const states = structure({ a: [[], ['a', 'b']], b: [['q'], ['b']] });
  expect(await idleAtoms({ ...states, fairness: [['b']] }, 'G (p -> F p) & F q')).toEqual(['p']);
});

test('a property that fails, or is checked without the option, gets no warning', async () => {
  expect((await checker.check({ input: ALWAYS_Q, formula: 'G r & (p | q)', vacuity: true })).warnings).toBeUndefined();
  expect((await checker.check({ input: ALWAYS_Q, formula: 'G (r -> p)' })).warnings).toBeUndefined();
});

test('the conditions of SMV specs are taken apart, as SMV reads them', async () => {
  const text = `MODULE main
    VAR n : 0..3; busy : boolean;
    ASSIGN init(n) := 0; next(n) := (n + 1) mod 3;
    INVARSPEC n + 1 > 3 -> busy
    LTLSPEC G (n = 1 & busy -> X n = 2)
    CTLSPEC AG (n = 0 xor n > 0)
    INVARSPEC n = 0 | 6 / n > 2
    INVARSPEC n = 3 -> busy -> n = 0`;
  const { results } = await checker.checkAll({ input: sourceOf('counter.smv', text), vacuity: true });
  const idle = results.map(({ warnings = [] }) =>
    warnings.filter(({ code }) => code === 'vacuous').map(({ message }) => message.split('`')[1]),
  );
  expect(results.map(({ verdict }) => verdict)).toEqual(Array(5).fill('holds'));
  expect(idle).toEqual([['busy'], ['busy'], [], [], ['busy', 'n = 0']]);
});

type Labelled = { labels: string[] };

/** Every way to give `p` to some of the items. */
function relabellings<T extends Labelled>(items: T[]): T[][] {
  return Array.from({ length: 2 ** items.length }, (_, bits) =>
    items.map((item, i) => ({
      ...item,
      labels: [...item.labels.filter((label) => label !== 'p'), ...((bits >> i) & 1 ? ['p'] : [])],
    })),
  );
}

async function holdsOnAll(inputs: unknown[], job: Options & { formula: string }): Promise<boolean> {
  for (const input of inputs) if ((await checker.check({ ...job, input })).verdict !== 'holds') return false;
  return true;
}

async function warnsOfP(input: unknown, job: Options & { formula: string }): Promise<boolean> {
  const { warnings = [] } = await checker.check({ ...job, input, vacuity: true });
  return warnings.some(({ code, message }) => code === 'vacuous' && message.includes('`p`'));
}

const RUNS = 40;
const LINEAR = { unary: ['X', 'F', 'G', 'Y', 'O'], binary: ['U', '<->'] };
const mentioningP = (shape: Parameters<typeof formulas>[0]) =>
  formulas({ atoms: ATOMS, depth: 3, ...shape }).filter((formula) => /\bp\b/.test(formula));

test.each([
  ['ltl', LINEAR],
  ['mtl', { unary: ['F[0,2]', 'G[1,3]', 'O[0,1]'], binary: ['U[0,2]', '<->'] }],
  ['htl', { ...LINEAR, binders: ['let'], withVariable: ['~$'] }],
  ['hs', { unary: ['<B>', '[E]', '<A>', '[D]'] }],
])('on a word, a warning in %s is borne out by every choice of the atom', async (logic, shape) => {
  let warned = 0;
  const inputs = words({ atoms: ATOMS, maxLength: 4, looping: false, timed: true, data: true });
  const property = fc.asyncProperty(inputs, mentioningP(shape), async (word, formula) => {
    const choices = relabellings(word.events as Labelled[]).map((events) => ({ ...word, events }));
    const warns = await warnsOfP(word, { formula, logic });
    warned += Number(warns);
    // LTL misses none, either.
    if (warns || logic === 'ltl') expect(await holdsOnAll(choices, { formula, logic })).toBe(warns);
  });
  await fc.assert(property, seeded(RUNS));
  expect(warned).toBeGreaterThan(0);
});

const MODALITIES = { unary: ['<B>', '[E]', '<A>', '[A]', '<Ai>', '[Bi]'], binary: ['<->'] };

test.each([
  ['ltl', 'infinite', LINEAR],
  ['ctl', 'infinite', { unary: ['AX', 'EX', 'AF', 'EG', 'AG', 'EF'], binary: ['<->'] }],
  ['ctl-star', 'finite', { unary: ['A', 'E', 'X', 'F', 'G'], binary: ['<->'] }],
  ['hs', 'state-based', MODALITIES],
  ['hs', 'computation-tree', MODALITIES],
  ['hs', 'trace-based', MODALITIES],
])('on a structure, a warning in %s under %s survives every relabelling', async (logic, semantics, shape) => {
  let warned = 0;
  const property = fc.asyncProperty(
    kripkes({ atoms: ATOMS, maxStates: 3 }),
    mentioningP(shape),
    async (model, formula) => {
      const job = { formula, logic, semantics };
      if (!(await warnsOfP(model, job))) return;
      warned++;
      const names = Object.keys(model.states);
      const choices = relabellings(Object.values(model.states) as Labelled[]).map((states) => ({
        ...model,
        states: Object.fromEntries(names.map((name, i) => [name, states[i]])),
      }));
      expect(await holdsOnAll(choices, job)).toBe(true);
    },
  );
  await fc.assert(property, seeded(RUNS));
  expect(warned).toBeGreaterThan(0);
});
