import { sourceOf } from '@tensekit/kernel';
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
    '[] ((state == busy) -> <> (n == 1 && ok)) || (! (p0.Done) V q)',
  ],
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
