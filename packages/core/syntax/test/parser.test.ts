import { foOperators } from '@tensekit/logic-fo';
import { hsOperators } from '@tensekit/logic-hs';
import { htlOperators } from '@tensekit/logic-htl';
import { hybridCtlStarOperators } from '@tensekit/logic-hybrid-ctl-star';
import { formulas, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { and, atom, formatDiagnostic, make, MAX_NESTING, parse, print, propositionOf } from '../src';

const operators = [...hybridCtlStarOperators, ...hsOperators, ...htlOperators, ...foOperators];
const read = (text) => parse(text, operators).formula;

function faultOf(text) {
  try {
    read(text);
  } catch (error) {
    return error.diagnostics[0];
  }
  throw new Error(`"${text}" was accepted`);
}

test.each([
  ['a | b & c', 'a | (b & c)'],
  ['a U b & c', '(a U b) & c'],
  ['!a U b U c', '(!a) U (b U c)'],
  ['a -> b -> c <-> d', '(a -> (b -> c)) <-> d'],
  ['(a & b) & c', 'a & (b & c)'],
  ['AG EF p', 'A (G (E (F p)))'],
  ['AF[0,2] p', 'A F[0,2] p'],
  ['E[a & b U c | d]', 'E ((a & b) U (c | d))'],
  ['E[(a & b U c) U d]', 'E ((a & (b U c)) U d)'],
  ['not a and b or c => ¬d ∧ e', '((!a & b) | c) -> (!d & e)'],
  ['F<=5 p', 'F[0,5] p'],
  ['F+>1/2 p', 'F+(0.5,inf) p'],
  ['F=1 (p)', 'F[1,1] p'],
  ['F(0,2) b', 'F (0, 2) (b)'],
  ['F <B> p', 'F (<B> p)'],
  ['⟨B̄⟩[Ā]p', '<Bi>[Ai]p'],
  ['<B>^1 p & <E>^0 q', '<B>p & q'],
  ['a & let x. F x | b', 'a & (let x. ((F x) | b))'],
  ['x.(F x <= 2) | b', '(let x. F (x <= 2)) | b'],
  ['↓x. !x <= 1', 'let x. !(1 >= x)'],
  ['let x. x != 1', 'let x. !(x = 1)'],
  ['forall x. exists y. x > y & x + 1 = y', 'forall x. exists y. (y < x) & (y = x + 1)'],
  ['5 < temp', 'temp > 5'],
  ['T > 30 & X = 1 & A = b', '`T` > 30 & `X` = 1 & `A` = b'],
  ['G p->F q', '(G p) -> (F q)'],
  ["level == 'WARN'", 'level = "WARN"'],
])('%s is %s', (text, meaning) => {
  expect(read(text)).toBe(read(meaning));
});

test.each(['Xu', 'Finished', 'p0.busy', 'a[3].in-use', 'größe', 'length', 'let', 'constructor', '__proto__'])(
  '%s is an atom',
  (name) => {
    expect(read(name)).toBe(atom(name));
  },
);

test('a name is a variable only where it is bound', () => {
  expect(read('x & let x. x').args.map(({ op, args }) => args[0]?.op ?? op)).toEqual(['atom', 'here']);
  expect(read('let x. `a b` = x.`a b`').args[0].right).toEqual({ kind: 'field', variable: 'x', text: 'a b' });
  expect(read('a = x.b').right).toEqual({ kind: 'name', text: 'x.b' });
});

test.each([
  ['G (p -> F q', 'syntax', 3],
  ['p q', 'syntax', 3],
  ['p &', 'syntax', 4],
  ['G (p -> U q)', 'syntax', 9],
  ['"open', 'syntax', 1],
  ['', 'syntax', 1],
  ['Z[0,1] q', 'syntax', 2],
  ['F[3,1] p', 'bad-bound', 2],
  ['F[2m,30s] p', 'bad-bound', 2],
  ['O[-1,0] p', 'bad-bound', 2],
  ['F[0,5min] p', 'bad-unit', 6],
  ['F[0,1/0] p', 'bad-number', 5],
  ['F ~x', 'unbound-variable', 4],
  ['@y. p', 'unbound-variable', 2],
  ['exists x. x < y', 'unbound-variable', 15],
  ['let x. user = x', 'misused-variable', 15],
  ['<B>^9999999 p', 'too-large', 5],
])('%j is refused as %s at column %d', (text, code, column) => {
  expect(faultOf(text)).toMatchObject({ code, location: { line: 1, column } });
});

test('an error shows its line with carets, and disarms control characters', () => {
  expect(formatDiagnostic(faultOf('"\u001b" & F[0,5min] p')).split('\n')).toEqual([
    'error[bad-unit]: "min" is no unit of time',
    '  formula:1:12',
    '  "\\u001b" & F[0,5min] p',
    `  ${' '.repeat(16)}^^^ the units are ns us ms s m h d`,
  ]);
});

test('a conjunction may be far wider than a formula may be deep', () => {
  const wide = read(Array.from({ length: 10_000 }, (_, index) => `p${index}`).join(' & '));
  expect([wide.args.length, wide.depth]).toEqual([10_000, 2]);
});

test.each([
  ['X ', ''],
  ['!(', ')'],
  ['p U (', ')'],
  ['p -> ', ''],
  ['X (let x. ', ')'],
])('nesting by %j works up to the limit, and is refused beyond it', (open, close) => {
  const nested = (times) => `${open.repeat(times)}p${close.repeat(times)}`;
  const deepest = read(nested(Math.floor((MAX_NESTING - 1) / (read(nested(1)).depth - 1))));
  expect(read(print(deepest, operators))).toBe(deepest);
  expect(faultOf(nested(100_000)).code).toBe('too-deep');
});

test('operators that read their own operand nest less deeply', () => {
  expect(faultOf('x.('.repeat(5000)).message).toContain('limit of 200');
});

test('printing and parsing give the same formula back', () => {
  const texts = formulas({
    atoms: [
      'p',
      '"x"',
      '"AG"',
      '"true"',
      '"a \\"b\\""',
      '{a + 1 < b}',
      '`U` >= -1.5',
      'a != "b"',
      'ok = true',
      'defined(`a b`)',
    ],
    unary: ['F', 'G+', 'O+(1/3,2h]', 'WX', 'A', 'E', '<Bi>', '[G]^3', '@$.'],
    binary: ['U', 'S+[0,inf)', 'R'],
    leaves: ['length(2)', 'true'],
    binders: ['let', 'exists'],
    withVariable: ['$', '~$', '$ <= -2', 'a = $.`b c`', 'p($)', '(a = 1)($)', '$ < $', '$ = $ + 1', '$ ~ $'],
    depth: 4,
  });
  fc.assert(
    fc.property(texts, (text) => {
      const formula = read(text);
      expect(read(print(formula, operators))).toBe(formula);
    }),
    seeded(1000),
  );
});

test('braces hold a Boolean formula where the input has no language of its own', () => {
  expect(propositionOf(read('{a & {b}}'))).toBe(and(atom('a'), atom('b')));
  expect(() => propositionOf(make('native', [], { name: 'a + 1' }))).toThrow('braces may hold');
});
