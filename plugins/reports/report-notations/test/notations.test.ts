import { sourceOf } from '@tensekit/kernel';
import { atomsOf, propositionOf } from '@tensekit/syntax';
import { formulas, kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, WITH_PAST } from '../../../../packages/algorithms/separation/test/keeps-verdict';

async function printed(formula: string, syntax: string, more: object = {}) {
  const result = await checker.translate({ formula, syntax, ...more } as never);
  return result.formula ?? `${result.verdict}: ${result.message}`;
}

test.each([
  ['smv', 'G (state = busy -> WX (p W {n + 1 = m}))', 'G ((state = busy) -> X ((n + 1 = m) V (p | (n + 1 = m))))'],
  ['smv', 'H+ p & O+ true', 'Z H p & Y O TRUE'],
  ['smv', 'A (p R q) | !AF EX p', '!E [!p U !q] | !(AF (EX p))'],
  ['smv', 'A F G p', 'F G p'],
  [
    'spin',
    'G (state = busy -> F {n = 1 & ok}) | !p0.Done R q',
    '[] ((state == busy) -> <> ((n == 1) && ok)) || (! (p0.Done) V q)',
  ],
  ['smv', 'G (t > 30.5 & n = 2.0 & m <= 1e3 & on = true)', 'G ((2 * t > 61) & (n = 2) & (m <= 1000) & (on = TRUE))'],
  ['smv', 'F {not n == 1} & F {a xor b}', 'F !(n = 1) & F (a xor b)'],
  ['smv', 'F {n % 2 == 1 && on == true}', 'F (n mod 2 = 1 & on = TRUE)'],
  ['spin', 'F {len(c) > n % 2 || P[0]@done}', '<> ((len(c) > (n % 2)) || (P[0]@done))'],
  ['spin', '(G p) U {a xor b}', '([] p) U ! (a <-> b)'],
  ['spot', '"Fa" W {"xor" | n > 1.5}', '"Fa" W ("xor" | "n > 1.5")'],
  ['latex', '[Bi]<A>^2 !a_b', '[\\overline{\\mathrm{B}}]\\, \\langle \\mathrm{A}\\rangle^{2}\\, \\neg \\textit{a\\_b}'],
  [
    'latex',
    'let x. F+(1,inf) (x <= 5ms & ~x)',
    '{\\downarrow} x.\\, \\mathsf{F}^{+}_{(1,\\infty)}\\, ((x \\leq 5\\,\\mathrm{ms}) \\land {\\sim}x)',
  ],
  ['latex', '"a<b>|c"', '\\textit{a\\textless{}b\\textgreater{}\\textbar{}c}'],
  ['latex', '"a---b  c?`"', '\\textit{a-{}-{}-b {} c?{}`}'],
  ['latex', 'forall x. exists y. x < y -> p(y)', '\\forall x.\\, \\exists y.\\, (x < y) \\rightarrow p(y)'],
  ['unicode', '[Bi]<Ei>(p | true)', '[B̄]⟨Ē⟩(p ∨ ⊤)'],
])('%s prints %s', async (syntax, formula, expected) => {
  expect((await printed(formula, syntax)).normalize()).toBe(expected.normalize());
});

test.each([
  ['spin', 'O p', {}, 'SPIN has no operator O'],
  ['spin', 'AG p', {}, 'SPIN has no syntax for ctl'],
  ['spin', 'F p', { semantics: 'finite' }, 'infinite paths'],
  ['smv', 'E F G p', {}, 'is in neither'],
  ['smv', 'F "Create Fine"', {}, 'is no name in SMV'],
  ['smv', 'F p.next', {}, '"next" is a keyword of SMV'],
  ['smv', 'F state = init', {}, '"init" is a keyword of SMV'],
  ['smv', 'F "a--b"', {}, 'is no name in SMV'],
  ['smv', 'F {n > 0.5}', {}, 'only whole numbers'],
  ['smv', 'F {a b}', {}, 'the fault is at "b"'],
  ['smv', 'F {msg contains "a"}', {}, 'neither a formula nor an expression'],
  ['spin', 'F timeout', {}, '"timeout" is a keyword of SPIN'],
  ['spin', 'F {!n = 1}', {}, 'depends on the input'],
  ['spin', 'F n > 0.00000000001', {}, '32 bits'],
  ['spot', 'O p', {}, 'Spot has no operator O'],
  ['smv', 'F defined(user)', {}, 'nothing like defined'],
])('%s refuses %s', async (syntax, formula, more, cause) => {
  expect(await printed(formula, syntax, more)).toMatch(new RegExp(`^error: .*${cause}`));
});

test.each([
  [
    'htl',
    {
      unary: ['F[0,2]', 'G+', 'X', 'O(1,inf)', '@$.'],
      binary: ['U', 'S[1,2]'],
      binders: ['let'],
      withVariable: ['$', '~$', '$ <= 2', 'u = $.u'],
      leaves: ['"x"', 'false'],
    },
  ],
  ['hs', { unary: ['<A>', '[Bi]', '<Ei>^2', '[G]', '<Oi>'], leaves: ['length(2)', '{!p}'] }],
  ['ctl-star', { unary: ['A', 'E', 'X', 'F', 'G', 'WX'], binary: ['U', 'R'] }],
  [
    'fo',
    { atoms: [], binders: ['exists', 'forall'], withVariable: ['p($)', '(p | q)($)', '$ < $', '$ ~ $', '$ = $ + 1'] },
  ],
])('the Unicode form of %s parses as the same formula', async (logic, vocabulary) => {
  const property = fc.asyncProperty(formulas(vocabulary), async (formula) => {
    const symbols = await printed(formula, 'unicode', { logic });
    expect((await checker.parse(symbols, { logic })).formula).toBe((await checker.parse(formula, { logic })).formula);
  });
  await fc.assert(property, seeded(60));
});

test.each([
  ['LTLSPEC', WITH_PAST],
  ['CTLSPEC', { unary: ['AX', 'EX', 'AF', 'EF', 'AG', 'EG'], leaves: ['A (p W q)', 'E (q R p)', 'A[p U q]'] }],
])('the SMV form has the same verdict as an %s', async (keyword, vocabulary) => {
  const property = fc.asyncProperty(formulas(vocabulary), kripkes(), async (formula, structure) => {
    const { initial, states } = structure;
    const where = (atom: string) => Object.keys(states).filter((name) => states[name].labels.includes(atom));
    const model = [
      `MODULE main VAR s : {${Object.keys(states).join()}};`,
      `ASSIGN init(s) := {${initial.join()}};`,
      `next(s) := case ${Object.entries(states)
        .map(([name, { next }]) => `s = ${name} : {${next.join()}};`)
        .join(' ')} esac;`,
      ...['p', 'q'].map(
        (atom) => `DEFINE ${atom} := ${['FALSE', ...where(atom).map((name) => `s = ${name}`)].join(' | ')};`,
      ),
      `${keyword} ${await printed(formula, 'smv', { logic: keyword.slice(0, 3).toLowerCase() })}`,
    ].join('\n');
    const { results } = await checker.checkAll({ input: sourceOf('model.smv', model) });
    expect(results.map(({ verdict }) => verdict)).toEqual([
      (await checker.check({ input: structure, formula })).verdict,
    ]);
  });
  await fc.assert(property, seeded(40));
});

test('SPIN is not handed X without a word', async () => {
  const { warnings } = await checker.translate({ formula: 'F+ p', syntax: 'spin' } as never);
  expect(warnings?.map(({ code }) => code)).toEqual(['spin-next']);
});

test.each(['n > 1.5', 'n = 1.5', 'n != 2.0', 'n >= -1/3', 'n < 25e-1', '{n == 2 or false}'])(
  'on SMV, the printed form of %s holds where it does on a log',
  async (atom) => {
    const values = [-1, 0, 1, 2, 3];
    const model = (n) => `MODULE main VAR n : -1..3; INVAR n = ${n}; LTLSPEC `;
    const spec = await printed(atom, 'smv');
    for (const n of values) {
      const { results } = await checker.checkAll({ input: sourceOf('m.smv', model(n) + spec) });
      const onLog = await checker.check({ input: sourceOf('l.csv', `event,n\na,${n}\n`), formula: atom });
      expect([n, results[0].verdict]).toEqual([n, onLog.verdict]);
    }
  },
);

const AWKWARD = [
  '"x"',
  '"y"',
  '"X"',
  '"AG"',
  '"let"',
  '"not"',
  '"and"',
  '"exists"',
  '"true"',
  '"length"',
  '"in"',
  '"inf"',
];
const LEAVES = [...AWKWARD, '"a b"', '"a\\"#"', '"1"', '`U` > 1.5', '`x` = "G"', 'n = `or`', 'n < -1e3', '{"x" | "F"}'];

test.each([
  ['ltl', {}],
  ['fo', {}],
  ['hs', {}],
  ['ctl-star', {}],
  ['fo', { syntax: 'unicode' }],
  ['hs', { syntax: 'unicode' }],
])('in %s %j, atoms named like keywords or variables are read back as they were', async (to, more) => {
  for (const leaf of LEAVES) {
    const formula = `G (p -> X (q U ${leaf}))`;
    const result = await checker.translate({ formula, to, ...more });
    const namesIn = async (text, logic) =>
      new Set(
        atomsOf((await checker.parse(text, { logic })).formula).flatMap((atom) =>
          atom.op === 'native' ? atomsOf(propositionOf(atom)) : atom,
        ),
      );
    expect([leaf, await namesIn(result.formula, to)]).toEqual([leaf, await namesIn(formula, 'ltl')]);
  }
});

test.each(['smv', 'spin', 'spot'])('%s drops no time bound that a program hands it', async (id) => {
  const [notation, { formula }] = [await checker.extension('notations', id), await checker.parse('a W[2,5] b')];
  expect(() => notation.print(formula, { logic: 'ltl', semantics: 'infinite' })).toThrow('no time bounds');
});
