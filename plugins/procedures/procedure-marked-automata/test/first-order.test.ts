import { formulas, kripkes, seeded, words, type KripkeJson } from '@tensekit/testing';
import fc from 'fast-check';
import { checker } from './support';

const logic = 'fo';
const sentences = formulas({
  atoms: [],
  binders: ['exists', 'forall'],
  withVariable: ['p($)', 'q($)', '(p & !q)($)', '$ < $', '$ <= $', '$ = $', '$ = $ + 1'],
  depth: 5,
});

/** The words of the initial tracks of up to three states or, with `looping`, of the lassos that close them. */
function shortWords({ initial, states }: KripkeJson, looping: boolean) {
  const tracks = initial.map((state) => [state]);
  const next = (track: string[]) => states[track[track.length - 1]].next;
  for (const track of tracks) if (track.length < 3) tracks.push(...next(track).map((state) => [...track, state]));
  return tracks.flatMap((track) => {
    const word = { kind: 'word', atoms: ['p', 'q'], events: track.map((state) => ({ labels: states[state].labels })) };
    return looping
      ? track.flatMap((state, start) => (next(track).includes(state) ? [{ ...word, loop: { start } }] : []))
      : [word];
  });
}

describe.each(['infinite', 'finite'])('under %s', (semantics) => {
  const byDefinition = (input: object, formula: string) =>
    checker.checkSync({ input, formula, logic, procedure: 'definition' }).verdict;

  test('a counterexample is confirmed, and a formula that holds holds on the short paths', () => {
    fc.assert(
      fc.property(kripkes({ maxStates: 3 }), sentences, (input, formula) => {
        const result = checker.checkSync({ input, formula, semantics, logic });
        expect(result).toMatchObject(result.verdict === 'fails' ? { replayed: true } : { verdict: 'holds' });
        if (result.verdict === 'fails') return;
        for (const word of shortWords(input, semantics === 'infinite'))
          expect(byDefinition(word, formula)).toBe('holds');
      }),
      seeded(60),
    );
  });

  test('sat gives a confirmed word, and misses none', async () => {
    const samples = fc.array(words({ maxLength: 4, looping: semantics === 'infinite' }), {
      minLength: 4,
      maxLength: 4,
    });
    await fc.assert(
      fc.asyncProperty(sentences, samples, async (formula, inputs) => {
        const result = await checker.sat({ formula, semantics, logic });
        expect(result).toMatchObject(result.verdict === 'sat' ? { replayed: true } : { verdict: 'unsat' });
        if (result.verdict === 'unsat') for (const input of inputs) expect(byDefinition(input, formula)).toBe('fails');
      }),
      seeded(60),
    );
  });
});

test('an infinite word has no last point, and a finite one has', async () => {
  const formula = 'exists x. forall y. y <= x';
  expect((await checker.sat({ formula, logic })).verdict).toBe('unsat');
  expect((await checker.sat({ formula, logic, semantics: 'finite' })).verdict).toBe('sat');
});

test('comparisons are not independent atoms', async () => {
  expect((await checker.sat({ formula: 'exists x. (t < 1)(x) & (t > 2)(x)', logic })).verdict).toBe('unsat');
  expect(await checker.sat({ formula: 'exists x. exists y. (t < 1)(x) & (t > 2)(y)', logic })).toMatchObject({
    verdict: 'sat',
    replayed: true,
  });
});
