import { createRun } from '@tensekit/kernel';
import { seeded } from '@tensekit/testing';
import { instance, type Viz } from '@viz-js/viz';
import fc from 'fast-check';
import { linesOf } from '../src/labels';
import { parseDot } from '../src/parser';

let graphviz: Viz;
beforeAll(async () => void (graphviz = await instance()));

const texts = (operations = []) => operations.flatMap(({ op, text }) => (op === 'T' && text.trim()) || []);
const sorted = (steps) => [...new Set(steps)].sort();

/** What Graphviz draws: the lines in each node, and where the arrows point. */
function drawn(text) {
  const {
    objects = [],
    edges = [],
    _subgraph_cnt,
    directed,
  } = JSON.parse(graphviz.renderString(text, { format: 'json' }));
  const steps = edges.flatMap(({ tail, head, _draw_, _hdraw_, _tdraw_ }) => {
    const [from, to] = [objects[tail].name, objects[head].name];
    const isBare = !_hdraw_ && !_tdraw_;
    return _draw_
      ? [(_hdraw_ || isBare) && `${from} ${to}`, (_tdraw_ || (isBare && !directed)) && `${to} ${from}`]
      : [];
  });
  const nodes = objects.slice(_subgraph_cnt).map(({ name, _ldraw_ }) => [name, texts(_ldraw_)]);
  return { nodes: Object.fromEntries(nodes), steps: sorted(steps.filter(Boolean)) };
}

function read(text) {
  const { name, nodes, edges } = parseDot({ name: 'g.dot', text }, createRun());
  const steps: string[] = [];
  edges.forEachStep((from, to) => steps.push(`${nodes[from].name.text} ${nodes[to].name.text}`));
  const lines = (node) =>
    (node.attributes.get('label')?.text ?? '\\N') === '\\N' ? [node.name.text] : linesOf(node, name);
  return { nodes: Object.fromEntries(nodes.map((node) => [node.name.text, lines(node)])), steps: sorted(steps) };
}

const node = fc.constantFrom('a', 'b', '"b"', 'c', '-1');
const label = fc.constantFrom('[label=p]', '[label=q]', '[label="\\N"]');
const look = fc.constantFrom('[style=invis]', '[style=solid]', '[dir=back]', '[dir=both]', '[dir=forward]');
const { body } = fc.letrec((tie) => ({
  body: fc.array(tie('statement'), { minLength: 1, maxLength: 5 }).map((all) => all.join('; ')),
  subgraph: fc
    .tuple(fc.constantFrom('subgraph s', 'subgraph s', 'subgraph t', ''), tie('body'))
    .map(([name, inside]) => `${name} { ${inside} }`),
  end: fc.oneof(
    { maxDepth: 2, depthIdentifier: 'nest' },
    { arbitrary: node, weight: 4 },
    { arbitrary: tie('subgraph'), weight: 1 },
  ),
  statement: fc.oneof(
    { maxDepth: 2, depthIdentifier: 'nest' },
    fc.oneof(
      node,
      fc.tuple(node, label).map((parts) => parts.join(' ')),
      label.map((text) => `node ${text}`),
      look.map((text) => `edge ${text}`),
    ),
    fc
      .tuple(tie('end'), tie('end'), fc.option(look), fc.constantFrom('', '', '[key=k]'))
      .map(([from, to, own, key]) => `${from} -> ${to} ${own ?? ''} ${key}`),
    tie('subgraph'),
  ),
}));

test('nodes get the labels, and edges the directions, that Graphviz draws', () => {
  const kind = fc.constantFrom('digraph', 'strict digraph', 'graph', 'strict graph');
  const property = fc.property(kind, body, (head, statements) => {
    // In a strict graph, Graphviz itself treats a key in one way inside a subgraph and in another outside.
    const keyed = head.startsWith('strict') ? statements.replaceAll('[key=k]', '') : statements;
    const text = `${head} { ${keyed} }`.replaceAll('->', head.endsWith('digraph') ? '->' : '--');
    expect(read(text)).toEqual(drawn(text));
  });
  fc.assert(property, seeded(200));
});

test.each([
  'subgraph s { a } node [label=p]; subgraph s { b }',
  'subgraph s { node [label=p]; a } node [label=q]; subgraph s { b } c',
  'subgraph s { a } edge [dir=back]; subgraph s { a -> b }',
  'subgraph s { a } -> subgraph s { b }',
  'a [label="p &amp; q &#38; &#x26; &and; &bogus; &#172;r &amp;lt; x&#10;y"]',
  'a [label=<p &#38; &#172;q<br/>&#x41;<!-- c --> &amp;lt;\n  \\N>]',
  'a [label=<<table><tr><td port="in">p</td><td><b>q</b></td></tr></table>>]',
  'a [label="\\N\\l\\G x|y\\r\\q" + "\\\nz"]',
  'a [shape=record, label="<in> p|{<out> q|\\{r\\}|x\\|y|&lt;z&gt;}"]; b [label="<in> p"]',
])('%j is read as Graphviz draws it', (statements) => {
  expect(read(`digraph G { ${statements} }`)).toEqual(drawn(`digraph G { ${statements} }`));
});
