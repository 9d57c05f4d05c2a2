import { buildDfa, fairStates } from '@tensekit/automata';
import { createRun, finishSync } from '@tensekit/kernel';
import { createKripke } from '@tensekit/models';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { anyFuture, anyPast, arenaOfModel, NO_FAIRNESS, ownFuture, ownPast, Pairs } from '../src';
import { nearbyLasso, statesWithFairFuture } from '../src/futures';
import { foldLasso } from '../src/models';

const run = createRun();

test('pairs keep their numbers, in tables and in the hash', () => {
  const pairs = new Pairs(50, run);
  const all = Array.from({ length: 10_000 }, (_, k) => [(k * 7) % 50, (199 - Math.floor(k / 50)) * 3]);
  expect(all.map(([state, tag]) => pairs.add(state, tag))).toEqual(all.map((_, k) => k));
  expect(all.every(([state, tag], k) => pairs.find(state, tag) === k && pairs.add(state, tag) === k)).toBe(true);
  expect([pairs.find(3, 1), pairs.find(3, 9999)]).toEqual([-1, -1]);
});

test('a folded lasso is the same sequence, and is no longer than need be', () => {
  const bits = fc.array(fc.nat(1), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(
      bits,
      bits,
      fc.integer({ min: 1, max: 3 }),
      fc.integer({ min: 1, max: 9 }),
      (stem, cycle, rounds, wanted) => {
        const items = [...stem, ...cycle, ...Array<number[]>(rounds).fill(cycle).flat()];
        const [loop, keep] = [stem.length + cycle.length, Math.min(wanted, items.length)];
        const folded = foldLasso(items, loop, keep);
        const unroll = (length: number, from: number) =>
          Array.from({ length: 60 }, (_, i) => items[i < length ? i : from + ((i - from) % (length - from))]);
        expect(unroll(folded.length, folded.loop)).toEqual(unroll(items.length, loop));
        expect(folded.length).toBeGreaterThanOrEqual(keep);
        expect(folded.length).toBeLessThanOrEqual(Math.max(keep, stem.length + cycle.length));
      },
    ),
    seeded(300),
  );
});

// State 0 stays or goes to 1, which has the colour 1 and leads to 2; 0 may also go to 2, which stays.
test.each([
  ['any past', anyPast, ['0 false', '1 false', '2 true']],
  ['own past', ownPast, ['0 false', '1 false', '2 false', '2 true']],
  ['any future', anyFuture, ['0 true', '1 false', '2 false']],
  ['own future', ownFuture, ['0 false', '0 true', '1 false', '2 false']],
])('whether %s has the colour 1', (name, side, expected) => {
  const model = createKripke({
    names: ['a', 'b', 'c'],
    initial: [0],
    next: [[0, 1, 2], [2], [2]],
    labels: [[], [], []],
  });
  const { arena } = finishSync(arenaOfModel(model, false, {}, run));
  const dfa = buildDfa(
    { letters: 2, start: 0, key: Number, step: (seen, colour) => seen | colour, accepts: Boolean },
    run,
  );
  const { colouring, sets } = side(arena, { dfa, colouring: arena.rootColouring(Uint8Array.of(0, 1, 0)) });
  const marker = name.endsWith('past') ? 1 : 0;
  const found = Array.from(
    arena.coloursOf(colouring),
    (set, state) => `${arena.rootOf(state)} ${sets[set].includes(marker)}`,
  );
  expect([...new Set(found)].sort()).toEqual(expected);
});

test('sweeps find the states with a fair future that components find', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.array(fc.nat(), { maxLength: 3 }), fc.nat(3)), { minLength: 1, maxLength: 12 }),
      fc.nat(2),
      (states, sets) => {
        const next = states.map(([targets]) => targets.map((target) => target % states.length));
        const offsets = Int32Array.from({ length: next.length + 1 }, (_, state) => next.slice(0, state).flat().length);
        const graph = { size: next.length, initial: Int32Array.of(0), offsets, targets: Int32Array.from(next.flat()) };
        const justice = [0, 1]
          .slice(0, sets)
          .map((bit) => ({
            on: 'states' as const,
            members: Uint8Array.from(states, ([, marks]) => (marks >> bit) & 1),
          }));
        const fairness = { justice, compassion: [] };
        expect(statesWithFairFuture(graph, fairness, run)).toEqual(fairStates(graph, fairness, run));
      },
    ),
    seeded(1000),
  );
});

test.each([100, 9000, 69_999])('a lasso is found %i states down a long chain', (back) => {
  const size = 70_000;
  const next = Array.from({ length: size }, (_, state) => (state === back ? [back - 5] : [(state + 1) % size]));
  const graph = {
    size,
    initial: Int32Array.of(0),
    offsets: new Int32Array(size + 1).map((_, i) => i),
    targets: Int32Array.from(next.flat()),
  };
  expect(nearbyLasso(graph, NO_FAIRNESS, [0], run)).toMatchObject({ loop: back - 5, states: { length: back + 1 } });
});
