import { createChecker, type Explanation } from '@tensekit/kernel';
import { expandModalities, hsOperators } from '@tensekit/logic-hs';
import { hsAutomata } from '@tensekit/procedure-hs-automata';
import { evaluateConnective, isConnective, parse, print, type Formula } from '@tensekit/syntax';
import { formulas, kripkes, seeded, words } from '@tensekit/testing';
import fc from 'fast-check';
import { ALLEN, checker, MODALITIES, plugins } from './support';

const read = (text: string) => parse(text, hsOperators).formula;
const hsFormulas = formulas({ unary: MODALITIES, leaves: ['length(1)', 'length(2)'] });

function byTable(labels: string[][], strict: boolean) {
  const intervals = labels.flatMap((_, v) => labels.flatMap((_, z) => (z - v >= +strict ? [[v, z]] : [])));
  return function holds(formula: Formula, x: number, y: number): boolean {
    const { op, args, name = '' } = formula;
    if (isConnective(formula)) return evaluateConnective(formula, (operand) => holds(operand, x, y));
    if (op === 'length') return y - x + 1 === formula.count;
    if (op === 'atom') return labels.slice(x, y + 1).every((point) => point.includes(name));
    const related = intervals.filter(([v, z]) => ALLEN[op.slice(1, -1)](x, y, v, z));
    return related[op[0] === '<' ? 'some' : 'every'](([v, z]) => holds(args[0], v, z));
  };
}

test("on finite words the definition, and the expansion of derived modalities, follow Allen's table", () => {
  fc.assert(
    fc.property(
      words({ maxLength: 6, looping: false }),
      fc.constantFrom('<D>', '[D]', '<G>', ''),
      hsFormulas,
      fc.boolean(),
      (input, lead, inner, strict) => {
        fc.pre(input.events.length > +strict);
        const formula = `${lead}(${inner})`;
        const labels = input.events.map((event) => event.labels);
        const expected = byTable(labels, strict)(read(formula), 0, labels.length - 1);
        const { verdict } = checker.checkSync({ input, formula, strict, logic: 'hs', procedure: 'definition' });
        expect(verdict).toBe(expected ? 'holds' : 'fails');
        expect(byTable(labels, false)(expandModalities(read(formula), { strict }), 0, labels.length - 1)).toBe(
          expected,
        );
      },
    ),
    seeded(300),
  );
});

/** Checks each atom and length against the labels, and each step between two intervals against Allen's table. */
function audit(claim: Explanation, labelsAt: (index: number) => string[], labelsOf: (state: string) => string[]): void {
  const formula = read(claim.formula);
  const { interval, states } = claim.at;
  const points = interval
    ? Array.from({ length: interval[1] - interval[0] + 1 }, (_, i) => labelsAt(interval[0] + i))
    : states?.map(labelsOf);
  if (formula.op === 'atom') expect(points?.every((labels) => labels.includes(claim.formula))).toBe(claim.holds);
  if (formula.op === 'length') expect(points?.length === formula.count).toBe(claim.holds);
  const [child] = claim.because;
  if (MODALITIES.includes(formula.op) && child) {
    expect([child.formula, child.holds]).toEqual([print(formula.args[0], hsOperators), claim.holds]);
    if (interval && child.at.interval)
      expect(ALLEN[formula.op.slice(1, -1)](...interval, ...child.at.interval)).toBe(true);
  }
  for (const reason of claim.because) audit(reason, labelsAt, labelsOf);
}

test.each(['state-based', 'computation-tree', 'trace-based', 'finite'])(
  'explanations under %s are true of the input',
  (semantics) => {
    const full = createChecker({ plugins: [...plugins, hsAutomata()] });
    fc.assert(
      fc.property(kripkes({ maxStates: 4 }), hsFormulas, (input, inner) => {
        const formula = `length(4) -> [G](${inner})`;
        const { witness, explanation } = full.checkSync({ input, formula, semantics, logic: 'hs', explain: true });
        fc.pre(witness !== undefined);
        const { path, loop = 0 } = witness as { path: string[]; loop?: number };
        const labelsOf = (state: string) => input.states[state].labels;
        expect(explanation).toMatchObject({ holds: false, at: { interval: [0, 3] } });
        audit(
          explanation as Explanation,
          (i) => labelsOf(path[i < path.length ? i : loop + ((i - loop) % (path.length - loop))]),
          labelsOf,
        );
      }),
      seeded(50),
    );
  },
);
