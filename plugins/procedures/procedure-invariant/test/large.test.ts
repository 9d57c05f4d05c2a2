import { sourceOf } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';

// The last property of an input keeps no steps beyond the first thousands of states.
const counter = (rest) => sourceOf('counter.smv', `MODULE main VAR n : 0..30000; INIT n = 0 TRANS ${rest}`);
const WRAPS = 'next(n) = (n + 1) mod 30001';

test('a bad state among those whose steps are not kept gets its whole counterexample', async () => {
  const { witness, replayed } = await createToolkit().check({
    input: counter(WRAPS),
    formula: 'G n < 29000',
    procedure: 'invariant-search',
  });
  expect([witness.path.length, witness.path[29_000], witness.loop, replayed]).toEqual([30_001, { n: 29_000 }, 0, true]);
});

test.each(['invariant-search', 'ic3'])('a dead end among them is still warned of by %s', async (procedure) => {
  const input = counter('next(n) = n + 1 | (n = 0 & next(n) = 0)');
  const { verdict, warnings } = await createToolkit().check({ input, formula: 'G n >= 0', procedure });
  expect([verdict, warnings.map(({ code }) => code), warnings[0].details.at(-1)]).toEqual([
    'holds',
    ['dead-end'],
    'step 30000: n = 30000',
  ]);
});

test('the states are counted without --stats once a search has met them all', async () => {
  const statesAfter = async (formula) =>
    (
      await createToolkit().checkAll({
        input: counter(WRAPS),
        properties: [formula],
        semantics: 'reachable',
        procedure: 'invariant-search',
      })
    ).input.states;
  expect([await statesAfter('G n >= 0'), await statesAfter('G n < 2')]).toEqual([30_001, undefined]);
});

test('an engine says so where it may have missed a dead end', async () => {
  const input = sourceOf(
    'counter.smv',
    'MODULE main VAR n : 0..9000000; INIT n = 0 TRANS next(n) = n + 1 | next(n) = 0 & n = 0',
  );
  const { notes } = await createToolkit().check({ input, formula: 'G n >= 0', procedure: 'ic3' });
  expect(notes).toContainEqual(expect.stringContaining('does not look for dead ends'));
});
