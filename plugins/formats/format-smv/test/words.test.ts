import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { read } from './read';

const spell = (value: bigint, width: number, signed = false) =>
  `0${signed ? 's' : 'u'}h${width}_${BigInt.asUintN(width, value).toString(16)}`;

/** Each expression over the words `a` and `b`, with the constant that it must equal. */
function expectations(a: bigint, b: bigint, width: number, signed: boolean, cut: number): [string, string][] {
  const word = (value: bigint) => spell(value, width, signed);
  const truth = (holds: boolean) => String(holds).toUpperCase();
  const [bits, shift] = [BigInt.asUintN(width, a), BigInt(cut)];
  const low = Math.min(cut, width - 1);
  const signAndRest = (a < 0n ? 1n << BigInt(low) : 0n) | BigInt.asUintN(low, a);
  const divisions: [string, string][] = b
    ? [
        ['a / b', word(a / b)],
        ['a mod b', word(a % b)],
      ]
    : [];
  const asInteger: [string, string][] = Number.isSafeInteger(Number(a)) ? [['toint(a)', String(a)]] : [];
  return [
    ['a + b', word(a + b)],
    ['a - b', word(a - b)],
    ['a * b', word(a * b)],
    ['-a', word(-a)],
    ['abs(a)', word(a < 0n ? -a : a)],
    ['!a', word(~a)],
    ['a & b', word(a & b)],
    ['a | b', word(a | b)],
    ['a xor b', word(a ^ b)],
    ['a xnor b', word(~(a ^ b))],
    ['a -> b', word(~a | b)],
    ['min(a, b)', word(a < b ? a : b)],
    ['a < b', truth(a < b)],
    ['a >= b', truth(a >= b)],
    [`a << ${cut}`, word(a << shift)],
    [`a >> 0ud40_${cut}`, word(a >> shift)],
    ['a :: b', spell((bits << BigInt(width)) | BigInt.asUintN(width, b), 2 * width)],
    [`a[${width - 1} : ${low}]`, spell(bits >> BigInt(low), width - low)],
    [`extend(a, ${cut})`, spell(a, width + cut, signed)],
    [`resize(a, ${low + 1})`, spell(signed ? signAndRest : a, low + 1, signed)],
    [signed ? 'unsigned(a)' : 'signed(a)', spell(a, width, !signed)],
    ['word1(bool(a[0:0]))', spell(a, 1)],
    ['sizeof(a)', String(width)],
    ...divisions,
    ...asInteger,
  ];
}

it('computes on words of any width as on exact integers, at run time and when folding constants', async () => {
  const number = fc.oneof(fc.bigInt(-3n, 3n), fc.noBias(fc.bigInt(0n, 2n ** 100n)));
  const widths = fc.constantFrom(1, 2, 8, 16, 17, 31, 32, 33, 53, 64, 65, 100);
  await fc.assert(
    fc.asyncProperty(
      widths,
      fc.boolean(),
      number,
      number,
      fc.nat(100),
      fc.boolean(),
      async (width, signed, x, y, n, folded) => {
        const [a, b] = [x, y].map((value) => (signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value)));
        const cases = expectations(a, b, width, signed, n % (width + 1));
        const type = `${signed ? 'signed' : 'unsigned'} word[${width}]`;
        const [first, second] = [a, b].map((value) => spell(value, width, signed));
        const { initial } = await read(`MODULE main
        ${folded ? `DEFINE a := ${first}; b := ${second};` : `VAR a : ${type}; b : ${type}; INIT a = ${first} & b = ${second}`}
        ${cases.map(([expression, value], i) => `VAR ok${i} : boolean; ASSIGN ok${i} := (${expression}) = ${value};`).join('\n')}`);
        const [state] = initial();
        expect(cases.filter((_, i) => state[`ok${i}`] !== true)).toEqual([]);
      },
    ),
    seeded(120),
  );
});

it('shows a word that no number holds as a constant', async () => {
  const { states } = await read(`MODULE main VAR w : signed word[64];
    ASSIGN init(w) := {0sd64_5, -0sd64_9223372036854775807}; next(w) := w;`);
  expect(states()).toEqual([{ w: '-0sd64_9223372036854775807' }, { w: 5 }]);
});
