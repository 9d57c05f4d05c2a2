import { createChecker, createRun, sourceOf } from '@tensekit/kernel';
import { ctl } from '@tensekit/logic-ctl';
import { ltl } from '@tensekit/logic-ltl';
import { ctlFixpoints } from '@tensekit/procedure-ctl';
import { ic3 } from '@tensekit/procedure-ic3';
import { invariantSearch } from '@tensekit/procedure-invariant';
import { ltlAutomata } from '@tensekit/procedure-ltl';
import { infinite } from '@tensekit/semantics-infinite';
import { reachable } from '@tensekit/semantics-reachable';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { aiger } from '../src';
import { parseAiger } from '../src/parser';
import { randomCircuits } from './random-circuits';

const checker = createChecker({
  plugins: [aiger, ltl, ctl, infinite, reachable, invariantSearch, ltlAutomata, ctlFixpoints, ic3].map((make) =>
    make(),
  ),
});
/** Commas stand for line ends. */
const file = (text: string) => sourceOf('a.aag', `${text.replaceAll(',', '\n')}\n`);
const reportOf = (text: string, options = {}) => checker.checkAll({ input: file(text), ...options });
const verdictsOf = async (text: string, options = {}) =>
  (await reportOf(text, options)).results.map(({ verdict }) => verdict);
const parsed = (bytes: Uint8Array) => parseAiger('a.aig', bytes, createRun());

/** The latch 4 flips where the input 2 is true. */
const toggle = (counts: string, reset: string, middle: string) =>
  `aag 5 1 1 ${counts},2,4 10${reset},${middle},6 5 3,8 4 2,10 9 7`;

describe.each([undefined, 'ic3'])('with the procedure %s', (procedure) => {
  it.each([
    ['an output is a bad state', toggle('1 3', '', '4'), ['fails']],
    ['an output beside a bad state is none', toggle('1 3 1', '', '4,0'), ['holds']],
    ['a constraint can keep the bad state away', toggle('0 3 1 1', ' 0', '4,3'), ['holds']],
    ['the bad state must meet the constraints', toggle('0 3 1 1', '', '4,5'), ['holds']],
    ['the bad state needs no future', 'aag 2 0 2 0 0 1 1,2 1,4 2,2,5', ['fails']],
    ['a latch may start at 1', toggle('0 3 2 1', ' 1', '4,5,3'), ['fails', 'holds']],
    ['a latch may start anywhere', toggle('0 3 2 1', ' 4', '4,5,3'), ['fails', 'fails']],
    ['justice needs all its literals in one loop', toggle('0 3 0 1 2', '', '3,2,1,4,5,5'), ['holds', 'fails']],
    ['fairness narrows justice, but not bad states', toggle('0 3 1 0 1 1', '', '4,1,4,0'), ['fails', 'holds']],
    ['empty justice asks for any fair path', toggle('0 3 0 0 1', '', '0'), ['fails']],
    ['a symbol that looks like a place changes no property', 'aag 1 1 0 0 0 1,2,0,i0 b0', ['holds']],
    ['two signals with one name change no property', 'aag 1 1 0 2 0,2,0,2,o0 x,o1 x', ['holds', 'fails']],
  ])('%s', async (_, text, verdicts) => {
    expect(await verdictsOf(text, { procedure })).toEqual(verdicts);
  });

  it('compares the numbers that bits form', async () => {
    const text = 'aag 3 3 0 0 0,2,4,6,i0 n[0],i1 n[1],i2 m[0]';
    const holding = [
      'n = 2 <-> !"n[0]" & i1',
      'n > m <-> i1 | i0 & !i2',
      'n < 4 & n != 7',
      '{n <= 1 | i1}',
      'i0 = TRUE <-> i0',
    ];
    const properties = [...holding, 'n >= 1'].map((formula) => `G (${formula})`);
    expect(await verdictsOf(text, { procedure, properties })).toEqual([...holding.map(() => 'holds'), 'fails']);
  });
});

it('names properties, and writes their witnesses with the failing one first', async () => {
  const report = await reportOf(`${toggle('0 3 2 0 1', '', '0,4,1,0')},b1 set,j0 never,c,b0 no symbol`);
  expect(report.results.map(({ name, kind }) => `${kind} ${name}`)).toEqual(['invar b0', 'invar set', 'ltl never']);
  expect((await checker.render('aiger-witness', report)).replaceAll('\n', ' ')).toBe('1 b1 0 1 0 . 0 b0 . 0 j0 . ');
});

it('lets CTL speak of inputs and of what depends on them', async () => {
  const properties = ['AG (EX i0 & EX !i0)', 'AG (o0 <-> AX l0)', 'AF l0'];
  expect(await verdictsOf(toggle('1 3', '', '10'), { properties })).toEqual(['holds', 'holds', 'fails']);
});

it('leaves a circuit with many inputs to the symbolic procedures', async () => {
  const input = () => sourceOf('a.aig', 'aig 40 40 0 1 0\n80\n');
  const job = { formula: 'G !o0', semantics: 'reachable' };
  expect(await checker.check({ ...job, input: input() })).toMatchObject({ verdict: 'fails', replayed: true });
  expect((await checker.check({ ...job, input: input(), procedure: 'invariant-search' })).message).toContain(
    '40 inputs',
  );
});

it('reads the same circuit from both forms', () => {
  const agrees = fc.asyncProperty(randomCircuits, async ({ ascii, binary }) => {
    const [one, other] = await Promise.all(
      [sourceOf('a.aag', ascii), sourceOf('circuit', binary)].map((input) => checker.checkAll({ input, stats: true })),
    );
    expect([one.input, one.results.map(({ verdict }) => verdict)]).toEqual([
      other.input,
      other.results.map(({ verdict }) => verdict),
    ]);
  });
  return fc.assert(agrees, seeded(25));
});

it('never reads a cut file as another circuit', () => {
  for (const { ascii, binary } of fc.sample(randomCircuits, seeded(8))) {
    for (const bytes of [new TextEncoder().encode(ascii), binary]) {
      const { symbols, ...whole } = parsed(bytes);
      for (let length = 0; length < bytes.length; length++) {
        let cut;
        try {
          cut = parsed(bytes.subarray(0, length));
        } catch (error) {
          if (error.diagnostics?.[0].code !== 'bad-aiger') throw error;
          continue;
        }
        expect(cut).toMatchObject(whole);
        expect([...symbols]).toEqual(expect.arrayContaining([...cut.symbols]));
      }
    }
  }
});

it.each([
  ['aog 0 0 0 0 0', 'a.aag:1: the header must start with "aag" or "aig"'],
  ['aag 1 1 0 0', 'a.aag:1: the header must have five to nine numbers'],
  ['aag 1 1 1 0 0', 'a.aag:1: the header has 1 variables, but 2'],
  ['aig 900000000 0 0 0 900000000', 'the file ends within gate 1 of 900000000'],
  ['aag 2 1 0 1 0,2', 'a.aag:2: the file ends before output 1 of 1'],
  ['aag 1 1 0 0 0,3', 'a.aag:2: 3 cannot be defined'],
  ['aag 2 2 0 0 0,2,2', 'a.aag:3: the literal 2 is defined twice'],
  ['aag 2 1 0 1 0,2,4', 'a.aag:3: no input, latch or gate defines the literal 4'],
  ['aag 1 1 0 1 0,2,9', 'a.aag:3: the literal 9 is beyond 3'],
  ['aag 1 1 0 1 0,2,-2', 'a.aag:3: expected one number for output 1 of 1'],
  ['aag 2 1 1 0 0,2,4 2 2', "a.aag:3: a latch's reset must be 0, 1 or its own literal 4"],
  ['aag 2 0 0 0 2,2 4 1,4 2 1', 'a.aag:3: the gate 4 depends on itself'],
  ['aig 1 0 0 0 1,\x00\x00', 'gate 1 of 1 has an operand that is not defined before it'],
  ['aag 1 1 0 0 0,2,2', 'a.aag:3: expected a symbol'],
  ['aag 1 1 0 0 0,2,l0 x', 'a.aag:3: there is no latch l0 to name'],
  ['aag 1 1 0 0 0,2,i0 x,i0 y', 'a.aag:4: the input i0 is named twice'],
])('refuses %j', async (text, message) => {
  await expect(reportOf(text)).rejects.toThrow(message);
});

it.each([
  ['G redy', 'did you mean "ready"?'],
  ['G x', 'several signals are called "x"'],
  ['G n', 'as in n = 1'],
  ['G n = 1', 'has "n[2]" but no "n[1]"'],
  ['G ready > 0.5', 'whole numbers'],
])('refuses the formula %s', async (formula, message) => {
  const text = 'aag 5 5 0 0 0,2,4,6,8,10,i0 ready,i1 x,i2 x,i3 n[0],i4 n[2]';
  await expect(reportOf(text, { properties: [formula] })).rejects.toThrow(message);
});
