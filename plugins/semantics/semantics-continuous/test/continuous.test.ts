import { createRun } from '@tensekit/kernel';
import { continuous } from '@tensekit/semantics-continuous';
import {
  evaluateConnective,
  isConnective,
  parseRational,
  relationHolds,
  type Formula,
  type Rational,
  type Relation,
} from '@tensekit/syntax';
import { formulas, seeded, signals, type SignalJson } from '@tensekit/testing';
import fc from 'fast-check';
import {
  checker,
  claimsOf,
  formulaOf,
  modelOf,
  mtlFormulas,
  shifted,
  signal,
  tptlFormulas,
  word,
} from '../../../../packages/algorithms/sweeps/test/support';

const numberOf = (value?: Rational) => Number(value?.n) / Number(value?.d);

function labelsAt({ segments }: SignalJson, time: number) {
  return segments.find(({ interval }) => {
    const [from, to] = interval.slice(1, -1).split(',').map(Number);
    return (interval[0] === '[' ? time >= from : time > from) && (interval.endsWith(']') ? time <= to : time < to);
  })?.labels;
}

/** Strict until and since over every point of a grid that is halved at each level, with no thought of where truth changes. */
function onGrid(input: SignalJson, node: Formula, time: number, step: number, clocks: Record<string, number>): boolean {
  const { op, args } = node;
  if (isConnective(node)) return evaluateConnective(node, (operand) => onGrid(input, operand, time, step, clocks));
  if (op === 'atom') return labelsAt(input, time)?.includes(node.name as string) === true;
  if (op === 'clock')
    return relationHolds(node.relation as Relation, time - clocks[node.free[0]] - numberOf(node.duration?.value));
  if (op === 'let') return onGrid(input, args[0], time, step, { ...clocks, [node.binds as string]: time });
  const stride = ('FU'.includes(op) ? step : -step) / 2;
  for (let k = 1; labelsAt(input, time + k * stride); k++) {
    const there = (operand: Formula) => onGrid(input, operand, time + k * stride, step / 2, clocks);
    const kept = args.length === 1 || there(args[0]);
    if (there(args[args.length - 1]) && (kept || k % 2 === 0)) return true;
    if (!kept) return false;
  }
  return false;
}

it('misses no instant that a fine grid would find', () => {
  const bodies = formulas({
    unary: ['F+', 'O+'],
    binary: ['U+', 'S+'],
    binders: ['let'],
    withVariable: ['$ = 1', '$ < 1/2', '$ = -1/2', '$ > 1'],
    depth: 5,
  });
  const texts = bodies
    .filter((text) => /let.*\+.*[xyz] [<>=]/.test(text) && text.split('+').length < 5)
    .map((body) => `F+ (${body})`);
  const property = fc.property(signals({ maxSegments: 3 }), texts, (input, formula) => {
    const { verdict } = checker.checkSync({ input, formula, procedure: 'definition' });
    expect(verdict).toBe(onGrid(input, formulaOf(formula), 0, 1 / 2, {}) ? 'holds' : 'fails');
  });
  fc.assert(property, seeded(60));
});

it.each([
  ['F=1 F=1 b', 'a@0 a@1.1 b@2', false, 'holds'],
  ['a & b & !F+ (a | b)', 'a@0 b@0 @1', false, 'holds'],
  ['G(0,1) (b & !a)', 'a@0 b@0 @1', true, 'holds'],
  ['F(1,2] true', 'a@0 b@1', true, 'fails'],
])('%s on %s, held: %s, %s', (formula, text, hold, verdict) => {
  expect(
    checker.checkSync({ input: word(text), formula, hold, semantics: 'continuous', procedure: 'definition' }).verdict,
  ).toBe(verdict);
});

it('confirms only an instant that breaks the property', async () => {
  const model = await modelOf(signal('p@[0,3) q@[3,4)'));
  const question = { logic: 'mtl', semantics: 'continuous', options: {}, model, formula: formulaOf('G+ F[0,1] q') };
  const breaches = ['0', '1.5', '2', '4'].map((time) => ({ kind: 'breach', instant: parseRational(time) }));
  const confirmed = breaches.map((breach) => continuous().semantics?.[0].confirm(question, breach, createRun()));
  expect(confirmed).toEqual([false, true, false, false]);
});

it('explains with leaves that the signal bears out', () => {
  const property = fc.property(
    signals(),
    shifted(fc.oneof(mtlFormulas(true), tptlFormulas(true, 4))),
    (input, formula) => {
      const { explanation, verdict } = checker.checkSync({ input, formula, explain: true });
      expect(explanation?.holds).toBe(verdict === 'holds');
      for (const { formula: text, holds, at } of claimsOf(explanation)) {
        if (/^[pq]$/.test(text))
          expect(labelsAt(input, numberOf(parseRational(at.time as string)))?.includes(text)).toBe(holds);
      }
    },
  );
  fc.assert(property, seeded(120));
});
