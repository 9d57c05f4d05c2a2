import { createToolkit } from '@tensekit/toolkit';
import { readPropertyFile } from '../src';

const checker = createToolkit();
const propertyOf = (text) => readPropertyFile({ name: 'a.tense', text })[0];
const read = async (property) => (await checker.parse(property)).formula;

test.each([
  ['let both(a, b) = a & b', 'both(p | q, r) U s', '((p | q) & r) U s'],
  ['let swap(a, b) = a U b', 'swap(b, a)', 'b U a'],
  ['let last(p) = <A>(length(1) & p)', 'last(last(q))', '<A>(length(1) & <A>(length(1) & q))'],
  ['let never(p) = {!p} # p', '[E] never(a | b)', '[E] {!(a | b)}'],
  ['let soon(p, t) = F[0,t] p', 'soon(G[1,2) q, 1.5s)', 'F[0,1.5s] G[1,2) q'],
  ['let is(v) = state = v & "v" & p.v', 'is("a, b)")', 'state = "a, b)" & "v" & p.v'],
  ['let busy(p, i) = p.slot[i].used', 'busy(net.left, 2)', 'net.left.slot[2].used'],
  ['let below(c, n) = c < n', 'below(temp, -3.5)', 'temp < -3.5'],
  ['let again(c) = let x. F+ c = x.c', 'again(user)', 'let x. F+ user = x.user'],
  ['let each(v, p) = G let v. p', 'each(y, F id = y.id)', 'G let y. F id = y.id'],
  ['let at(p) = let x. F (p & ~x)', 'at(at(q))', 'let x. F ((let x. F (q & ~x)) & ~x)'],
  ['let a = two(p)\nlet two(f) = one(one(f))\nlet one(f) =\n  X f', 'G a', 'G X X p'],
  ['let f(p) = X p', 'f & f (q)', 'f & X q'],
])('with %j, %s reads as %s', async (definitions, call, meaning) => {
  expect(await read(propertyOf(`it: ${call}\n${definitions}`))).toBe(await read(meaning));
});

test.each([
  ['let f(a) = X a\nit: f(p, q)', 'a.tense:2:5: "f" takes 1 argument, not 2'],
  ['let f(a) = X a\nit: f(p', 'a.tense:2:6: this ( is never closed'],
  ['let f(a) = X a\nit: f()', 'a.tense:2:7: expected an argument'],
  ['let f(a) = X a\nit: G f(p & & q)', 'a.tense:2:13: expected a formula'],
  ['let f(a) = a a\nit: f(p)', 'a.tense:2:7: expected an operator'],
  ['let f(a) = & a\nit: f(p)', 'a.tense:1:12: expected a formula'],
  ['let f(a, a) = a\nit: p', 'a.tense:1:1: parameters are different names'],
  ['let f(a) = g(a)\nlet g(a) = f(a)\nit: f(p)', '"f" is defined by itself'],
  ['let f(a) = let x. F a\nit: let x. f(id = x.id)', 'a.tense:2:19: "f" binds a variable "x" of its own'],
  ['let f(a) = let x. F a\nlet same = ~x\nit: let x. f(same)', 'would capture'],
  [`let f(a) = a & a\nit: ${'f('.repeat(40)}p${')'.repeat(40)}`, 'more than 200000 words'],
])('%j is refused', async (text, message) => {
  await expect((async () => read(propertyOf(text)))()).rejects.toThrow(message);
});

test('a result has the formula as it was written, and a warning points at the argument', async () => {
  const formula = propertyOf('let never(p) = G !p\nit: never(lost) # why');
  const { warnings, ...result } = (await checker.checkAll({ input: ['paid'], properties: [formula] })).results[0];
  expect(result).toMatchObject({ verdict: 'holds', formula: 'never(lost)' });
  expect(warnings?.[0].location).toMatchObject({ line: 2, column: 11, length: 4 });
});

test('a regular expression holds no comment', () => {
  const { visible } = propertyOf('it: msg =~ /#1"[/]/ # gone').formula as { visible: string };
  expect(visible.trim()).toBe('it: msg =~ /#1"[/]/');
});
