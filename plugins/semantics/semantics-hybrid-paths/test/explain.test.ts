import { json } from '@tensekit/format-json';
import { createChecker, type Explanation } from '@tensekit/kernel';
import { hybridCtlStar } from '@tensekit/logic-hybrid-ctl-star';
import { markedAutomata } from '@tensekit/procedure-marked-automata';
import { formulas, kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { hybridPaths } from '../src';

const checker = createChecker({ plugins: [json(), hybridCtlStar(), hybridPaths(), markedAutomata()] });
const claims = (claim: Explanation): Explanation[] => [claim, ...claim.because.flatMap(claims)];

test('the atoms of an explanation are true of the states that it names', () => {
  const hybrid = formulas({ unary: ['X', 'F', 'G', 'Y', 'O', 'H', 'A', 'E'], binary: ['U', 'S'], depth: 3 });
  fc.assert(
    fc.property(
      kripkes({ maxStates: 3 }),
      hybrid,
      fc.constantFrom('infinite', 'finite'),
      (input, formula, semantics) => {
        const { explanation, witness } = checker.checkSync({ input, formula, semantics, explain: true });
        fc.pre(explanation !== undefined);
        for (const { formula: atom, holds, at } of claims(explanation as Explanation).filter((claim) =>
          /^[pq]$/.test(claim.formula),
        )) {
          const state = at.states?.at(-1) ?? (witness?.path?.[at.position ?? -1] as string);
          expect(input.states[state].labels.includes(atom)).toBe(holds);
        }
      },
    ),
    seeded(80),
  );
});

const states = { s: { labels: ['p'], next: ['s', 't'] }, t: { labels: [], next: ['t'] } };
const input = { kind: 'kripke', initial: ['s'], states };

test('an explanation shows the bound position and the branch', () => {
  const { explanation } = checker.checkSync({
    input,
    formula: 'F !p | let x. X (O x -> A X H (O x -> p))',
    explain: true,
  });
  const last = claims(explanation as Explanation)
    .filter(({ formula }) => formula === 'p')
    .at(-1);
  expect(last).toMatchObject({ holds: false, at: { states: ['s', 's', 't'], bindings: { x: 'step 0' } } });
});

test.each(['E X (!p & Y !p)', 'G (O p -> E F p)', 'let x. X (O x & !A X Y Y x)'])(
  'a claim about all paths is confirmed in %s',
  (formula) => {
    expect(checker.checkSync({ input, formula })).toMatchObject({ verdict: 'fails', replayed: true });
  },
);

test('a counterexample that rests on all of infinitely many paths is confirmed by unwinding the model', () => {
  expect(checker.checkSync({ input, formula: 'E F (p & Y !p)' })).toMatchObject({ verdict: 'fails', replayed: true });
});
