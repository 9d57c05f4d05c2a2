import { sourceOf } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';

const checker = createToolkit();

/** TLC's own escapes. */
const quoted = (text) => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
const state = (...values) => quoted(values.map((value) => `/\\ ${value}`).join('\n'));
const dump = (body, legend = '') =>
  `strict digraph DiskGraph {\nnode [shape=box,style=rounded]\nsubgraph cluster_graph {\ncolor="white";\n${body}\n}\n${legend}}`;

const REST = ['owner = [name |-> "a\\"b", tags |-> 1..2]', 'limit = 1'];
const SHOP = dump(
  `-5 [label=${state('open = FALSE', 'q = <<>>', 'seen = {}', 'pc = (c1 :> "out" @@ c2 :> "out")', ...REST)},style = filled]
  9223372036854775807 [label=${state('open = TRUE', 'q = <<>>', 'seen = {}', 'pc = (c1 :> "out" @@ c2 :> "out")', ...REST)},style = filled]
  -5 -> -5 [style="dashed",color="lightgray"];
  9223372036854775807 -> 7 [label="Join(c1,\\"x\\")",color="2",fontcolor="2"];
  9223372036854775807 -> 7 [label="Push",color="3",fontcolor="3"];
  7 [label=${state('q = <<4, 5>>')},tooltip=${state('open = TRUE', 'q = <<4, 5>>', 'seen = { c2,\n  c1 }', 'pc = (c1 :> "in" @@ c2 :> "out")', ...REST)}];
  7 -> 7 [label="Wait",color="4",fontcolor="4"];
  {rank = same; -5;9223372036854775807;}`,
  `subgraph cluster_legend {graph[style=bold];label = "Next State Actions" style="solid"
  node [ labeljust="l",colorscheme="paired12",style=filled,shape=record ]
  Join [label="Join",fillcolor=2]\nM:Push [label="M!Push",fillcolor=3]\n}`,
);

const check = (formula, text = SHOP, options = {}) =>
  checker.check({ input: sourceOf('g.dot', text), formula, ...options });

test.each([
  ['open', 'fails'],
  ['!open', 'fails'],
  ['G (open <-> open = TRUE) & G (open | open = false)', 'holds'],
  ['open -> X (q[2] = 5 & q.length > limit & pc.c1 = in & seen.c1 & seen.size = 2)', 'holds'],
  ['open -> X (seen = "{c1, c2}" & q = "<<4,5>>" & "7")', 'holds'],
  ["G (owner.name = 'a\"b' & owner.tags[2])", 'holds'],
  ['!defined(q[1]) & !(q[1] != 4)', 'holds'],
  ['G action != Join', 'fails'],
  ['G action != Push', 'fails'],
  ['G (action = Wait -> {open & seen.c2})', 'holds'],
])('%s %s', async (formula, verdict) => {
  const result = await check(formula);
  expect([result.verdict, result.warnings]).toEqual([verdict, undefined]);
});

test('the legend holds no state, and a counterexample shows values and actions', async () => {
  const { input, results } = await checker.checkAll({
    input: sourceOf('g.dot', SHOP),
    properties: ['G q.length < 2'],
    explain: true,
  });
  expect(input).toEqual({ states: 3 });
  expect(results[0].witness?.path?.[1]).toMatchObject({ open: true, q: '<<4, 5>>', 'pc.c1': 'in', limit: 1 });
  expect(results[0].witness?.inputs?.[0]).toBe('Join');
  expect(results[0].explanation?.because[0].note).toBe('q is <<4, 5>>');
});

test.each([
  ['G pc.c1 != inn', 'did you mean "in"'],
  ['G !seen.c3', 'false in every state'],
  ['G action != Jion', 'did you mean "Join"'],
])('%s gets a warning', async (formula, text) => {
  const { verdict, warnings = [] } = await check(formula);
  expect([verdict, warnings.map(({ message, hint }) => `${message} ${hint}`)]).toEqual([
    'holds',
    [expect.stringContaining(text)],
  ]);
});

test.each([
  ['G opne', SHOP, 'did you mean "open"'],
  ['G limit', SHOP, '"limit" is 1, not true or false'],
  ['G action = A', dump('1 [label="x = 0",style = filled] 1 -> 1 [label=""]'), 'actionlabels'],
  [
    'G y = 0',
    dump(`1 [label=${state('x = 0', 'y = 0')},style = filled] 1 -> 2 -> 2; 2 [label=${state('x = 1')}]`),
    '-difftrace',
  ],
  ['G x = 0', dump('1 [label="x = 0",style = filled]\n1 -> 2 -> 2'), 'g.dot:6:6: this graph is one of TLC'],
])('%s is refused', async (formula, text, message) => {
  expect(await check(formula, text)).toMatchObject({ verdict: 'error', message: expect.stringContaining(message) });
});

test('a state that a constraint cuts off is neither initial nor in the model', async () => {
  const text = dump(
    '1 [label="x = 0",style = filled] 1 -> 1; 1 -> 2; 2 [label="x = 9",style = filled, fillcolor=lightyellow]',
  );
  expect(await check('G x = 0', text)).toMatchObject({ verdict: 'holds', warnings: [{ code: 'constrained-states' }] });
});

test('a drawing by hand has values too, and filling marks nothing there', async () => {
  const text = 'digraph { a [initial=true, label="n = 0, ok = false"]; b [label="n=2 ok", style=filled]; a -> b -> b }';
  expect((await check('n < 1 & !ok & X (n = 2 & ok & "n=2" & b)', text)).verdict).toBe('holds');
});
