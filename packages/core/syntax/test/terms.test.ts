import { foOperators } from '@tensekit/logic-fo';
import { hsOperators } from '@tensekit/logic-hs';
import { htlOperators } from '@tensekit/logic-htl';
import { columnsRead, isAtom, or, parse, print } from '../src';

const children = { form: 'custom', op: 'related', spellings: ['count<child>(…)'], ranges: [{ spelling: '<child>' }] };
const operators = [...htlOperators, ...foOperators, ...hsOperators, children];
const read = (text) => parse(text, operators).formula;

test.each([
  ['a+b*2>(c - 1)/2', 'a + b * 2 > (c - 1) / 2'],
  ['a - (b - c) = (a - b) - c', 'a - (b - c) = a - b - c'],
  ['((a + 1) > 2 & (b) < 3)', 'a + 1 > 2 & b < 3'],
  ['-a * -(3) <= -3 - -(a + b)', '-a * -(3) <= -3 - -(a + b)'],
  ['0.1 + 0.2 = 0.3', '0.1 + 0.2 = 0.3'],
  ['took * 2 > 1m30s', 'took * 2 > 1m30s'],
  ['let x. G (T - x.T > 3 | F + 1 > 2)', 'let x. G (`T` - x.`T` > 3 | `F` + 1 > 2)'],
  ['G (2 * v in {1, 2} -> m contains "a,b")', 'G (2 * v in {1, 2} -> m contains "a,b")'],
  ['m =~ /a\\/[/]b/i & m !~ /#"/', 'm =~ /a\\/[/]b/i & m !~ /#"/'],
  ['max(0,5) < max(0,5)(v) + min(1, 2, v)', 'max(0, 5) < max(0,5)(v) + min(1, 2, v)'],
  ['avg(0,5m](took where F p | q) > sum[0,inf)(where where true)', 'avg(0,5m](took where F p | q) > sum[0,inf)(where)'],
  ['sum<child>(d + count<child>(p) where q) <= 5', 'sum<child>(d + count<child>(p) where q) <= 5'],
  ['in in {in} & contains contains contains', 'in in {in} & contains contains contains'],
  ['p W[2,5) q & p R<=3 q & p T(1,inf) q', 'p W[2,5) q & p R[0,3] q & p T(1,inf) q'],
])('%s is printed as %s, and read back', (text, printed) => {
  expect(print(read(text), operators)).toBe(printed);
  expect(read(printed)).toBe(read(text));
});

test.each([
  'count & sum U min',
  'F in & G contains',
  'a-b = A-17',
  'count[0] > 3',
  'count < child',
  '(F+ a) & (O+(1,2] a) & (F -1 < a) & (not -1 < a)',
  'let x. F !~x',
  'let contains. p',
  'exists x. count(x) & abs(x) & a = min(x)',
  'exists x. exists y. (y = x + 1)',
  '{a + 1 > b}',
])('%s means the same beside a term', (text) => {
  expect(read(`(${text}) | v + 1 > 2`)).toBe(or(read(text), read('v + 1 > 2')));
});

test.each([
  ['a + > 1', 'expected a value'],
  ['G a + 1', 'must be compared'],
  ['count(p) > 1', 'count needs a range'],
  ['min(a) > 1', 'two values or a range'],
  ['count[5,1](p) > 1', 'ends before it starts'],
  ['sum[0,1](a b) > 1', '"where" or ")"'],
  ['v/1/2 > 1', 'fraction or two divisions'],
  ['m =~ /(/', 'unterminated group'],
  ['m =~ /a/g', 'flags'],
  ['m =~ /a', 'never closed'],
  ['m =~ "a"', 'expected a regular expression'],
  ['"m" contains "a"', 'needs a column'],
  ['u in {}', 'expected a value'],
  [`a${' + a'.repeat(200)} > 1`, 'nests deeper'],
])('%s is refused: %s', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("a plugin's operators keep their spellings", () => {
  const own = [
    { form: 'infix', op: 'union', spellings: ['+'], precedence: 35, grouping: 'flat' },
    { form: 'call', op: 'count', spellings: ['count'], takes: 1 },
  ];
  expect(parse('count(a) + b > 1', own).formula.args.map(({ op }) => op)).toEqual(['count', 'compare']);
});

test('the formulas of aggregates are operands, and fields are free', () => {
  const test = read('let x. count[0,1](p & u = x.u) + sum[0,1](v) > x.w').args[0];
  expect(test.args.map((arg) => print(arg, operators))).toEqual(['p & u = x.u', 'true']);
  expect([test.op, test.free, columnsRead(test).columns]).toEqual(['field', ['x'], ['v', 'w']]);
  expect([isAtom(read('v + 1 > 2')), isAtom(read('count[0,1](p) > 2'))]).toEqual([true, false]);
});

test('windows in many brackets are read once', () => {
  const nested = Array.from({ length: 40 }).reduce((inner) => `(((count[0,1](${inner}) > 1)))`, 'p');
  expect(read(nested).depth).toBe(41);
});
