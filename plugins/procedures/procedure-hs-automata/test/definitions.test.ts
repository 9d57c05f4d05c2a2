import { kripkes, seeded, words, type WordJson } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, hsFormulas } from './support';

const structures = kripkes({ maxStates: 4, fair: true });

/** Checks with the procedure, insists that a counterexample is replayed, and asks the definition too. */
function verdicts(job: Parameters<typeof checker.checkSync>[0]) {
  const result = checker.checkSync(job);
  expect(result).toMatchObject(result.verdict === 'fails' ? { replayed: true } : { verdict: 'holds' });
  return [result.verdict, checker.checkSync({ ...job, procedure: 'definition' }).verdict];
}

test.each(['state-based', 'computation-tree'])('agrees with the definition of %s on fair structures', (semantics) => {
  fc.assert(
    fc.property(structures, hsFormulas(), fc.boolean(), (input, formula, strict) => {
      const [found, defined] = verdicts({ input, formula, strict, semantics, logic: 'hs' });
      expect(found).toBe(defined);
    }),
    seeded(120),
  );
});

test.each(['trace-based', 'finite'])(
  'under %s, holds only if no short path of the structure refutes it',
  (semantics) => {
    fc.assert(
      fc.property(
        kripkes({ maxStates: 3, fair: true }),
        hsFormulas(semantics === 'finite' ? 3 : 2),
        fc.boolean(),
        (input, formula, strict) => {
          const [found, defined] = verdicts({ input, formula, strict, semantics, logic: 'hs' });
          expect([found, 'unknown']).toContain(defined);
        },
      ),
      seeded(12),
    );
  },
);

test.each([true, false])('agrees with the definition on words (looping: %s)', (looping) => {
  fc.assert(
    fc.property(words({ maxLength: 5, looping }), hsFormulas(4), fc.boolean(), (input, formula, strict) => {
      const [found, defined] = verdicts({ input, formula, strict, logic: 'hs' });
      expect(found).toBe(defined);
    }),
    seeded(120),
  );
});

/** The structure whose paths are these lassos, with a state from which it is still open which one is taken. */
function choiceOf(lassos: WordJson[]) {
  const states = lassos.flatMap(({ events, loop }, k) =>
    events.map(({ labels }, i) => [
      `${k}.${i}`,
      { labels, next: [`${k}.${i + 1 < events.length ? i + 1 : loop?.start}`] },
    ]),
  );
  const root = { labels: ['p'], next: lassos.map((_, k) => `${k}.0`) };
  return { kind: 'kripke', atoms: ['p', 'q'], initial: ['root'], states: { root, ...Object.fromEntries(states) } };
}

test('guessing the future is exact on structures with finitely many paths', () => {
  const lassos = fc.array(words({ maxLength: 3, looping: true }), { minLength: 2, maxLength: 3 });
  fc.assert(
    fc.property(lassos, hsFormulas(), fc.boolean(), (paths, formula, strict) => {
      const [found, defined] = verdicts({
        input: choiceOf(paths),
        formula,
        strict,
        semantics: 'trace-based',
        logic: 'hs',
      });
      expect(found).toBe(defined);
    }),
    seeded(100),
  );
});

test.each(['state-based', 'computation-tree'])(
  'under %s the counterexample is a shortest failing track',
  (semantics) => {
    fc.assert(
      fc.property(kripkes({ maxStates: 3 }), hsFormulas(), (input, formula) => {
        const job = { input, formula: `length(1) | length(2) | (${formula})`, semantics, logic: 'hs' };
        const path = checker.checkSync(job).witness?.path as string[] | undefined;
        fc.pre(path !== undefined && path.length < 6);
        const tracks = input.initial.map((state) => [state]);
        for (const track of tracks) {
          if (track.length >= (path?.length ?? 0)) break;
          expect(checker.checkSync({ ...job, track, procedure: 'definition' }).verdict).toBe('holds');
          tracks.push(...input.states[track[track.length - 1]].next.map((state) => [...track, state]));
        }
        expect(checker.checkSync({ ...job, track: path }).verdict).toBe('fails');
      }),
      seeded(25),
    );
  },
);

test.each(['trace-based', 'finite'])('sat under %s gives a confirmed word, and misses none', async (semantics) => {
  const samples = fc.array(words({ maxLength: 4, looping: semantics !== 'finite' }), { minLength: 4, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(hsFormulas(), hsFormulas(2), samples, fc.boolean(), async (first, second, inputs, strict) => {
      const job = { formula: `(${first}) & (${second})`, semantics, strict, logic: 'hs' };
      const result = await checker.sat(job);
      expect(result).toMatchObject(result.verdict === 'sat' ? { replayed: true } : { verdict: 'unsat' });
      if (result.verdict === 'sat')
        return void expect(checker.checkSync({ ...job, input: result.witness as object }).verdict).toBe('holds');
      for (const input of inputs.filter(({ events, loop }) => loop || !strict || events.length > 1)) {
        expect(checker.checkSync({ ...job, input, procedure: 'definition' }).verdict).toBe('fails');
      }
    }),
    seeded(60),
  );
});
