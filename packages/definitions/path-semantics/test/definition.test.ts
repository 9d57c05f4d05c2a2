import type { Explanation } from '@tensekit/kernel';
import { ltlOperators } from '@tensekit/logic-ltl';
import { evaluateConnective, isConnective, parse, type Formula } from '@tensekit/syntax';
import { kripkes, seeded, words, type WordJson } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, ctlStarFormulas, ltlFormulas } from '../../../algorithms/path-search/test/checker';

/** LTL as a textbook states it, with quantifiers over positions. A loop is followed far enough to see all it has. */
function textbook({ events, loop }: WordJson, formula: Formula, start: number): boolean {
  const period = loop ? events.length - loop.start : 0;
  const labels = (i: number) =>
    events[i < events.length ? i : events.length - period + ((i - events.length) % period)].labels;
  const known = new Map<string, boolean>();
  const holds = (node: Formula, i: number): boolean => {
    const key = `${node.id} ${i}`;
    if (!known.has(key)) known.set(key, compute(node, i));
    return known.get(key) as boolean;
  };
  function compute(node: Formula, i: number): boolean {
    if (node.op === 'atom') return labels(i).includes(node.name as string);
    if (isConnective(node)) return evaluateConnective(node, (operand) => holds(operand, i));
    const isPast = ['Y', 'Z', 'O', 'H', 'S', 'T'].includes(node.op);
    const count = isPast ? i + 1 : loop ? Math.max(0, 4 * events.length - i) + period + 1 : events.length - i;
    const seen = Array.from({ length: count }, (_, k) => (isPast ? i - k : i + k)).slice(node.strict ? 1 : 0);
    const [a, b] = node.args.map((arg) => (j: number) => holds(arg, j));
    const until = () => seen.some((j, k) => b(j) && seen.slice(0, k).every(a));
    if (['X', 'Y'].includes(node.op)) return seen.length > 1 && a(seen[1]);
    if (['WX', 'Z'].includes(node.op)) return seen.length < 2 || a(seen[1]);
    if (['F', 'O'].includes(node.op)) return seen.some(a);
    if (['G', 'H'].includes(node.op)) return seen.every(a);
    if (['R', 'T'].includes(node.op)) return seen.every((j, k) => b(j) || seen.slice(0, k).some(a));
    return until() || (node.op === 'W' && seen.every(a));
  }
  return holds(formula, start);
}

const read = (text: string) => parse(text, ltlOperators).formula;
const claimsOf = (claim: Explanation): Explanation[] => [claim, ...claim.because.flatMap(claimsOf)];

it.each([false, true])('judges and explains a word as the textbook does (looping: %s)', (looping) => {
  const agrees = fc.property(words({ looping, maxLength: 5 }), ltlFormulas(), (input, formula) => {
    const { verdict, explanation } = checker.checkSync({ input, formula, procedure: 'definition', explain: true });
    expect(verdict).toBe(textbook(input, read(formula), 0) ? 'holds' : 'fails');
    for (const { formula: part, holds, at } of claimsOf(explanation as Explanation)) {
      const rounds = Number(/round (\d+)/.exec(at.label)?.[1] ?? 1) - 1;
      const position = (at.position as number) + rounds * (input.events.length - (input.loop?.start ?? 0));
      expect(textbook(input, read(part), position)).toBe(holds);
    }
  });
  fc.assert(agrees, seeded(250));
});

it('judges a structure with one path as the textbook judges that path', () => {
  const agrees = fc.property(words({ looping: true, maxLength: 4 }), ltlFormulas(), (word, formula) => {
    const nextOf = (i: number) => `s${i + 1 < word.events.length ? i + 1 : word.loop?.start}`;
    const states = Object.fromEntries(word.events.map(({ labels }, i) => [`s${i}`, { labels, next: [nextOf(i)] }]));
    const input = { kind: 'kripke', initial: ['s0'], atoms: ['p', 'q'], states };
    expect(checker.checkSync({ input, formula, procedure: 'definition' }).verdict).toBe(
      textbook(word, read(formula), 0) ? 'holds' : 'fails',
    );
  });
  fc.assert(agrees, seeded(150));
});

it.each(['infinite', 'finite'])(
  'explains a verdict on a structure by true claims about real branches, under %s',
  (semantics) => {
    const sound = fc.property(kripkes(), ctlStarFormulas(), (input, formula) => {
      const job = { logic: 'ctl-star', semantics };
      const { verdict, witness, explanation } = checker.checkSync({ ...job, input, formula, explain: true });
      expect(explanation?.holds).toBe(verdict === 'holds');
      for (const { formula: part, holds, at } of claimsOf(explanation as Explanation)) {
        const states = at.states ?? (witness?.path?.slice(0, (at.position as number) + 1) as string[]);
        const present = states[states.length - 1];
        expect(states.slice(1).every((state, i) => input.states[states[i]].next.includes(state))).toBe(true);
        if (/^[pq]$/.test(part)) expect(input.states[present].labels.includes(part)).toBe(holds);
        if (/^[AE][FGX] [pq]$/.test(part)) {
          expect(
            checker.checkSync({ ...job, input: { ...input, initial: [present] }, formula: part }).verdict === 'holds',
          ).toBe(holds);
        }
      }
    });
    fc.assert(sound, seeded(150));
  },
);
