import { finishSync, settle, sourceOf } from '@tensekit/kernel';
import { make } from '@tensekit/syntax';
import { createToolkit } from '@tensekit/toolkit';
import { read } from './read';

const checker = createToolkit();
const check = (text, options = {}) => checker.checkAll({ input: sourceOf('m.smv', text), ...options });
const verdicts = async (text, options?) => (await check(text, options)).results.map(({ verdict }) => verdict);

describe('PSLSPEC', () => {
  const FREE = 'MODULE main VAR a : boolean; b : boolean; c : boolean; n : 0..3; r : array 0..2 of boolean;';

  it.each([
    ['always a -> next b', 'G (a -> X b)'],
    ['G a -> b', 'G (a -> b)'],
    ['X a & b', 'X (a & b)'],
    ['F a -> b', '(F a) -> b'],
    ['a -> b -> c', '(a -> b) -> c'],
    ['never a && b || c', 'G !((a & b) | c)'],
    ['eventually! n == 2 ^ a', 'F (n = 2 xor a)'],
    ['X!a', 'X a'],
    ['X !a', 'X !a'],
    ['a until b', '(a U b) | G a'],
    ['a until! b', 'a U b'],
    ['a until_ b', '(a U (a & b)) | G a'],
    ['a until!_ b', 'a U (a & b)'],
    ['a before b', '(!b U (a & !b)) | G !b'],
    ['a before!_ b', '!b U a'],
    ['[a W b] & [b U c]', '((a U b) | G a) & (b U c)'],
    ['X [a U b]', 'X (a U b)'],
    ['next![2](a)', 'X X a'],
    ['next_a[1:2](a)', 'X a & X X a'],
    ['next_e![0:2](a)', 'a | X a | X X a'],
    ['next_event!(a)(b)', '!a U (a & b)'],
    ['next_event(a)[2](b)', '!(!a U (a & X (!a U (a & !b))))'],
    ['next_event_e!(a)[1:2](b)', '!a U (a & (b | X (!a U (a & b))))'],
    ['forall i in {0:1} : (always (r[i] -> next r[i + 1]))', 'G (r[0] -> X r[1]) & G (r[1] -> X r[2])'],
    ['forany i in {1, 3} : n % 2 = 1 & n = i', 'n in {1, 3}'],
    ['always n in {0, 1}', 'G n < 2'],
  ])('%s is %s', async (psl, ltl) => {
    const { model, run } = await read(`${FREE} PSLSPEC ${psl}; LTLSPEC ${ltl}`);
    const [ours, theirs] = model.properties.map(({ formula }) => formula);
    const procedure = await checker.extension('procedures', 'ltl-automata');
    const question = { model, formula: make('iff', [ours, theirs]), logic: 'ltl', semantics: 'infinite', options: {} };
    expect(finishSync(settle(procedure.decide(question, run))).verdict).toBe('holds');
  });

  it('takes CTL, a name and an instance', async () => {
    const { results } = await check(`MODULE cell VAR on : boolean; MODULE main VAR x : cell;
      PSLSPEC NAME free := AG (on -> EF !on) IN x; PSLSPEC A [x.on U !x.on]`);
    expect(results).toMatchObject([
      { name: 'free', kind: 'psl', logic: 'ctl', verdict: 'holds', formula: 'AG (on -> EF !on) IN x' },
      { name: 'psl_2', verdict: 'fails' },
    ]);
  });

  it.each([
    ['PSLSPEC always {a; b} |=> {c};', 'sequences in braces'],
    ['PSLSPEC a abort b;', '"abort" is not supported'],
    ['PSLSPEC always d;', '"d"'],
    ['PSLSPEC AG eventually! a;', 'operator of LTL'],
    ['COMPUTE MID [a, b]', 'MIN or MAX'],
    ['COMPUTE MIN [a, b] + 1', 'the end of the spec'],
  ])('leaves %s unknown, and checks the rest', async (spec, cause) => {
    const { results, warnings } = await check(`${FREE}\n${spec}\nINVARSPEC a`);
    expect(results).toMatchObject([
      { verdict: 'unknown', message: expect.stringContaining(cause) },
      { verdict: 'fails' },
    ]);
    expect(warnings).toMatchObject([{ code: 'skipped-spec', location: { line: 2 } }]);
  });
});

describe('--deadlock loop', () => {
  const STUCK =
    'MODULE main IVAR i : boolean; VAR x : 0..2; t : boolean; ASSIGN next(t) := !t; INIT x = 0 & t TRANS next(x) = x + 1';

  it('repeats a state without a step, all of it, and fairly', async () => {
    const text = `${STUCK} FAIRNESS i FAIRNESS !i LTLSPEC G x < 2 LTLSPEC F G t SPEC EF EG x = 2`;
    const { results } = await check(text, { deadlock: 'loop' });
    expect(results).toMatchObject([{ verdict: 'fails', replayed: true }, { verdict: 'holds' }, { verdict: 'holds' }]);
    expect(results.flatMap(({ warnings = [] }) => warnings)).toEqual([]);
    expect(await verdicts(text)).toEqual(['holds', 'holds', 'holds']);
  });
});

it('explains an atom by the variables behind its definition', async () => {
  const text =
    'MODULE main VAR n : 0..3; k : boolean; DEFINE low := n < 2; ASSIGN init(n) := 0; next(n) := min(n + 1, 3);';
  const [{ explanation }] = (await check(text, { properties: ['G low'], explain: true })).results;
  expect(explanation.because[0].note).toBe('n is 2');
});

it('tells what a formula can name', async () => {
  const { model } = await read(
    'MODULE main IVAR go : boolean; VAR s : {on, off}; w : word[3]; DEFINE lit := s = on; two := 2;',
  );
  expect(model.survey()).toEqual({
    noun: 'variable',
    fields: [
      { name: 'go', type: 'boolean', role: 'input' },
      { name: 's', type: '{on, off}' },
      { name: 'w', type: 'unsigned word[3]' },
    ],
    atoms: ['lit'],
  });
});
