import { formulas, kripkes, seeded, words, type WordJson } from '@tensekit/testing';
import fc from 'fast-check';
import { checker } from './support';

const logic = 'hybrid-ctl-star';
const FUTURE = { unary: ['X', 'WX', 'F', 'G', 'F+', 'G+'], binary: ['U', 'R', 'W', 'U+'] };
const LINEAR = { unary: [...FUTURE.unary, 'Y', 'Z', 'O', 'H', 'O+', 'H+'], binary: [...FUTURE.binary, 'S', 'T', 'S+'] };
const withBinders = { binders: ['let'], withVariable: ['$', 'O $', 'F $'] };
const semanticsIds = fc.constantFrom('infinite', 'finite');

const linear = formulas({ ...LINEAR, depth: 2, leaves: ['x', 'O x'] });
/** A path quantifier that reads the history since `x`, inside another. */
const branching = fc
  .tuple(
    fc.constantFrom('G', 'F', 'X', 'X X'),
    fc.constantFrom('A', 'E'),
    linear,
    fc.constantFrom('&', 'U', '|'),
    fc.constantFrom('A', 'E'),
    linear,
  )
  .map(
    ([lead, outer, first, link, inner, second]) =>
      `X let x. ${lead} (O x & ${outer} ((${first}) ${link} (O x -> ${inner} (${second}))))`,
  );

/** The structure whose paths are these lassos, after two shared states. */
function treeOf(lassos: WordJson[]) {
  const states = lassos.flatMap(({ events, loop }, k) =>
    events.map(({ labels }, i) => [
      `${k}.${i}`,
      { labels, next: [`${k}.${i + 1 < events.length ? i + 1 : loop?.start}`] },
    ]),
  );
  const trunk = {
    root: { labels: ['p'], next: ['fork', '0.0'] },
    fork: { labels: ['q'], next: lassos.map((_, k) => `${k}.0`) },
  };
  return { kind: 'kripke', atoms: ['p', 'q'], initial: ['root'], states: { ...trunk, ...Object.fromEntries(states) } };
}
const trees = fc.array(words({ maxLength: 3, looping: true }), { minLength: 2, maxLength: 2 }).map(treeOf);

test.each([
  ['ctl-star', { ...FUTURE, unary: [...FUTURE.unary, 'A', 'E', 'A', 'E'] }],
  ['ltl', LINEAR],
])('agrees with the definition of %s, which it includes', (other, vocabulary) => {
  fc.assert(
    fc.property(
      kripkes({ maxStates: 4, fair: true }),
      formulas({ ...vocabulary, depth: 3 }),
      semanticsIds,
      (input, formula, semantics) => {
        const { verdict } = checker.checkSync({ input, formula, semantics, logic: other, procedure: 'definition' });
        expect(checker.checkSync({ input, formula, semantics, logic })).toMatchObject({ verdict });
      },
    ),
    seeded(80),
  );
});

test('agrees with the definition on binders, where a structure has finitely many paths', () => {
  fc.assert(
    fc.property(trees, formulas({ ...LINEAR, ...withBinders, depth: 5 }), (input, formula) => {
      const { verdict } = checker.checkSync({ input, formula, logic, procedure: 'definition' });
      expect(checker.checkSync({ input, formula, logic })).toMatchObject(
        verdict === 'fails' ? { verdict, replayed: true } : { verdict },
      );
    }),
    seeded(80),
  );
});

test('path quantifiers keep the history and the bound position', () => {
  let settled = 0;
  fc.assert(
    fc.property(
      fc.oneof(trees, kripkes({ maxStates: 2, fair: true })),
      branching,
      semanticsIds,
      (input, formula, semantics) => {
        const job = { input, formula, semantics, logic };
        const found = checker.checkSync(job).verdict;
        const defined = checker.checkSync({ ...job, procedure: 'definition' }).verdict;
        expect(['holds', 'fails']).toContain(found);
        expect([found, 'unknown']).toContain(defined);
        settled += Number(defined === found);
      },
    ),
    seeded(30),
  );
  expect(settled).toBeGreaterThan(12);
});

test('a guess about the future does not bind a path quantifier', () => {
  const states = {
    s: { labels: [], next: ['a', 'b'] },
    a: { labels: ['p'], next: ['a'] },
    b: { labels: ['q'], next: ['b'] },
  };
  const verdict = (formula: string) =>
    checker.checkSync({ input: { kind: 'kripke', initial: ['s'], states }, formula, logic }).verdict;
  expect(verdict('G F p -> E O G !p')).toBe('holds');
  expect(verdict('X (p -> E O G !p)')).toBe('fails');
});
