import { createRun, finishSync, settle, sourceOf } from '@tensekit/kernel';
import { formulas, kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { hsFormulas } from '../../procedure-hs-automata/test/support';
import { checker } from './support';

// 0 leads to 1 and 2, which lead to 3, which stays. 4 is unreachable. `ballast` makes the model too large to list.
const DIAMOND = `MODULE main
VAR n : 0..4; ballast : unsigned word[32];
ASSIGN init(n) := 0; next(n) := case n = 0 : {1, 2}; TRUE : 3; esac; next(ballast) := ballast;`;
const input = () => sourceOf('m.smv', DIAMOND);

const EXISTENTIAL = [
  ['hs-symbolic', 'state-based', '[A][E] n != 2'],
  ['hs-symbolic', 'computation-tree', '[Bi][E] n != 2'],
  ['hs-symbolic', 'state-based', '!<E>(n = 3 & <Ai><B> n = 1 & <Ai><B> n = 2)'],
  ['bdd', 'infinite', '!(EX n = 1 & EX n = 2)'],
  ['bdd', 'finite', '!(E X n = 1 & E X n = 2)'],
  ['marked-symbolic', 'infinite', '!(E X (n = 1 & Y n = 0) & E X (n = 2 & Y n = 0))'],
  ['marked-symbolic', 'finite', 'let x. !(O x & E F (n = 1 & Y x) & E F (n = 2 & Y x))'],
];

describe.each(EXISTENTIAL)('%s, %s: %s', (procedure, semantics, formula) => {
  let finding;
  beforeAll(async () => {
    [finding] = (await checker.checkAll({ input: input(), properties: [formula], semantics, procedure })).findings;
  });

  /** What the semantics says of the evidence, once its first branch is changed. */
  function confirmWith(change) {
    const { question, evidence } = finding;
    const changed = (path) => {
      if (!path.support) return { ...path, onward: changed(path.onward) };
      const [first, ...rest] = path.support.branches;
      return { ...path, support: { ...path.support, branches: [...change(first, path), ...rest] } };
    };
    return finishSync(settle(question.definition.confirm(question, changed(evidence), createRun())));
  }

  test('the failure is wholly confirmed, though the model cannot be listed', () => {
    expect(finding.result).toMatchObject({ verdict: 'fails', replayed: true });
    expect(finding.result.witness.branches.length).toBeGreaterThan(0);
    expect(finding.question.model.discovered).toBeLessThan(20);
    expect(confirmWith((branch) => [branch])).toBe(true);
  });

  test('a branch with a step that the model lacks is rejected', () => {
    const stutter = ({ states, actions, loop, ...path }) => ({
      ...path,
      states: [states[0], ...states],
      actions: [0, ...actions],
      loop: loop && loop + 1,
    });
    expect(confirmWith((branch) => [{ ...branch, path: stutter(branch.path) }])).toBe(false);
  });

  test('a real branch that does not show its claim is rejected', () => {
    const trunk = (path, branch) => ({ ...path, support: { ...branch.path.support, branches: [] } });
    expect(confirmWith((branch, path) => [{ ...branch, path: trunk(path, branch) }])).toBe(false);
  });
});

test('a past that starts at a state which nothing reaches is rejected', async () => {
  const job = { input: input(), procedure: 'hs-symbolic', properties: ['!<E>(n = 3 & <Li> n = 1 & <Li> n = 2)'] };
  const [{ question, evidence }] = (await checker.checkAll(job)).findings;
  const late = ({ path, ...branch }) => ({
    ...branch,
    path: { ...path, states: path.states.slice(1), actions: path.actions.slice(1) },
  });
  const forged = { ...evidence, support: { ...evidence.support, branches: evidence.support.branches.map(late) } };
  expect(finishSync(settle(question.definition.confirm(question, forged, createRun())))).toBe(false);
});

test.each([
  ['hs-symbolic', '[E](n = 1 -> <A><E> n = 0)', '<A><E>(n = 0)', '[1,1]'],
  ['marked-symbolic', 'G (n = 1 -> E F (n = 0 & Y n = 3))', 'E F (n = 0 & Y (n = 3))', 'step 1'],
])('%s: a claim about all paths is named', async (procedure, formula, claim, label) => {
  expect(await checker.check({ input: input(), formula, procedure })).toMatchObject({
    verdict: 'fails',
    replayed: false,
    unconfirmed: [{ formula: claim, holds: false, at: { label } }],
  });
});

test('in CTL such a claim is confirmed if its state reaches little, and else named', async () => {
  const job = { formula: 'AG (n = 1 -> EF n = 0)', procedure: 'bdd' };
  expect(await checker.check({ ...job, input: input() })).toMatchObject({ verdict: 'fails', replayed: true });
  const restless = sourceOf('m.smv', DIAMOND.replace('next(ballast) := ballast;', ''));
  expect(await checker.check({ ...job, input: restless })).toMatchObject({
    replayed: false,
    unconfirmed: [{ formula: 'E F (n = 0)', holds: false, at: { position: 1 } }],
  });
});

test('a formula that reads steps is followed too', async () => {
  const text = DIAMOND.replace('VAR n', 'IVAR left : boolean; VAR n').replace('{1, 2}', 'left ? 1 : 2');
  const job = { formula: '[A][E] !(n = 3 & left)', procedure: 'hs-symbolic' };
  const result = await checker.check({ ...job, input: sourceOf('m.smv', text) });
  expect([result.replayed, result.witness.branches.length]).toEqual([true, 1]);
});

describe('an example of a formula that holds', () => {
  const small = () => sourceOf('m.smv', DIAMOND.replace('word[32]', 'word[1]'));
  const leaves = ({ because, ...node }) => (because.length ? because.flatMap(leaves) : [node]);

  describe.each(['state-based', 'computation-tree', 'trace-based'])('under %s', (semantics) => {
    test.each([
      ['hs-automata', small],
      ['hs-symbolic', input],
    ])('%s shows the trigger, and the interval that answers it', async (procedure, model) => {
      const job = { input: model(), formula: '[E](n = 2 -> <A><E> n = 3)', semantics, procedure, explain: true };
      const { verdict, example, explanation, witness } = await checker.check(job);
      expect([verdict, witness, example.path[1].n]).toEqual(['holds', undefined, 2]);
      expect(leaves(explanation)).toMatchObject([{ formula: 'n = 3', holds: true }]);
    });
  });

  test.each(['hs-automata', 'hs-symbolic'])('%s says so if the trigger never occurs', async (procedure) => {
    const result = await checker.check({ input: small(), formula: '[E](n = 4 -> false)', procedure, explain: true });
    expect([result.example, result.notes]).toEqual([undefined, [expect.stringContaining('trigger never occurs')]]);
  });
});

describe('on random structures that are too large to list', () => {
  function smvOf({ initial, states, fairness = [] }) {
    const among = (names) => (names.length ? `s in {${names.join(', ')}}` : 'FALSE');
    const names = Object.keys(states);
    const where = (atom) => among(names.filter((name) => states[name].labels.includes(atom)));
    return `MODULE main VAR s : {${names.join(', ')}}; ballast : unsigned word[32];
      DEFINE p := ${where('p')}; q := ${where('q')};
      ASSIGN init(s) := {${initial.join(', ')}}; next(ballast) := ballast;
      next(s) := case ${names.map((name) => `s = ${name} : {${states[name].next.join(', ')}};`).join(' ')} esac;
      ${fairness.map((set) => `JUSTICE ${among(set)}`).join(' ')}`;
  }
  const pathFormulas = formulas({ unary: ['X', 'F', 'G', 'A F', 'E X', 'E G'], binary: ['U'], depth: 4 });

  test.each([
    ['hs', 'state-based', 'hs-symbolic', hsFormulas()],
    ['hs', 'computation-tree', 'hs-symbolic', hsFormulas()],
    ['ctl-star', 'infinite', 'bdd', pathFormulas],
    ['ctl-star', 'finite', 'bdd', pathFormulas],
  ])('a failure of %s under %s is confirmed, or its open claims are named', (logic, semantics, procedure, texts) =>
    fc.assert(
      fc.asyncProperty(kripkes({ maxStates: 4 }), texts, async (model, formula) => {
        const result = await checker.check({
          input: sourceOf('m.smv', smvOf(model)),
          formula,
          logic,
          semantics,
          procedure,
        });
        const isFollowed = result.verdict === 'fails' && (result.replayed || result.unconfirmed?.length > 0);
        expect(isFollowed || result.message || result.verdict).toEqual(result.verdict === 'holds' ? 'holds' : true);
      }),
      seeded(25),
    ),
  );
});

test.each([
  ['ctl-fixpoints', 'infinite', '!(EX p & EX q)'],
  ['ctl-star-automata', 'finite', '!(E X p & E X q)'],
  ['marked-automata', 'infinite', '!(E X (p & Y !p) & E X (q & Y !q))'],
  ['hs-automata', 'state-based', '!(<A><E> p & <A><E> q)'],
])('%s gives branches too', async (procedure, semantics, formula) => {
  const states = {
    a: { labels: [], next: ['b', 'c'] },
    b: { labels: ['p'], next: ['b'] },
    c: { labels: ['q'], next: ['c'] },
  };
  const model = { kind: 'kripke', initial: ['a'], states };
  const { replayed, witness } = await checker.check({ input: model, formula, semantics, procedure });
  expect(replayed).toBe(true);
  expect(witness.branches[0]).toMatchObject({ at: [0, 0], path: ['a', expect.stringMatching(/b|c/)] });
});
