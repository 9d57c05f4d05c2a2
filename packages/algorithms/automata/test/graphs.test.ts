import { createRun } from '@tensekit/kernel';
import type { Fairness, Graph, MarkSet } from '@tensekit/models';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { componentsOf, fairLasso, fairStates, shortestWalk, statesReaching } from '../src';

const run = createRun();
const range = (count: number) => Array.from({ length: count }, (_, index) => index);

function graphOf(next: number[][]): Graph {
  const offsets = new Int32Array(next.length + 1);
  next.forEach((targets, state) => (offsets[state + 1] = offsets[state] + targets.length));
  return { size: next.length, initial: Int32Array.of(0), offsets, targets: Int32Array.from(next.flat()) };
}

const edgesOf = ({ size, offsets, targets }: Graph) =>
  range(size).flatMap((from) =>
    range(offsets[from + 1] - offsets[from]).map((k) => ({
      from,
      to: targets[offsets[from] + k],
      index: offsets[from] + k,
    })),
  );
type Edge = ReturnType<typeof edgesOf>[number];

function reached(edges: Edge[], start: number): Set<number> {
  const found = new Set([start]);
  for (const state of found) for (const { from, to } of edges) if (from === state) found.add(to);
  return found;
}

function isFair(edges: Edge[], { justice, compassion }: Fairness): boolean {
  const meets = ({ on, members }: MarkSet) => edges.some(({ from, index }) => members[on === 'states' ? from : index]);
  return justice.every(meets) && compassion.every(({ request, response }) => !meets(request) || meets(response));
}

const graphs = (most: number) =>
  fc
    .integer({ min: 1, max: most })
    .chain((size) =>
      fc.array(fc.array(fc.nat(size - 1), { maxLength: 2 }), { minLength: size, maxLength: size }).map(graphOf),
    );
const bytes = fc.array(fc.nat(1), { minLength: 10, maxLength: 10 }).map((bits) => Uint8Array.from(bits));
const sets = fc.record({ on: fc.constantFrom<MarkSet['on']>('states', 'edges'), members: bytes });
const fairnesses = fc.record({
  justice: fc.array(sets, { maxLength: 2 }),
  compassion: fc.array(fc.record({ request: sets, response: sets }), { maxLength: 2 }),
});

it('puts two states in one component exactly if each reaches the other', () => {
  const property = fc.property(graphs(12), (graph) => {
    const { of } = componentsOf(graph, run);
    const edges = edgesOf(graph);
    const reach = range(graph.size).map((state) => reached(edges, state));
    expect(reach.map((from, s) => reach.map((to, t) => from.has(t) && to.has(s)))).toEqual(
      [...of].map((s) => [...of].map((t) => s === t)),
    );
    expect(edges.every(({ from, to }) => of[to] <= of[from])).toBe(true);
  });
  fc.assert(property, seeded(200));
});

it('finds the fair states and lassos that trying every set of edges finds', () => {
  const property = fc.property(
    graphs(5),
    fairnesses,
    fc.option(bytes, { nil: undefined, freq: 2 }),
    (graph, fairness, within) => {
      const edges = edgesOf(graph).filter(({ from, to }) => !within || (within[from] && within[to]));
      const cycles = range(2 ** edges.length)
        .slice(1)
        .map((chosen) => edges.filter((_, i) => (chosen >> i) & 1))
        .filter(
          (some) =>
            isFair(some, fairness) && some.every(({ to }) => some.every(({ from }) => reached(some, to).has(from))),
        );
      const expected = range(graph.size).map((state) =>
        Number(cycles.some(([{ from }]) => reached(edges, state).has(from))),
      );
      expect([...fairStates(graph, fairness, run, within)]).toEqual(expected);

      const lasso = fairLasso(graph, fairness, 0, run, within);
      expect(Number(lasso !== undefined)).toBe(expected[0]);
      if (!lasso) return;
      const taken = lasso.edges.map((edge) => edges.find(({ index }) => index === edge) as Edge);
      expect([0, ...taken.map(({ to }) => to)]).toEqual([...lasso.states, lasso.states[lasso.loop as number]]);
      expect(taken.map(({ from }) => from)).toEqual(lasso.states);
      expect(isFair(taken.slice(lasso.loop), fairness)).toBe(true);
    },
  );
  fc.assert(property, seeded(400));
});

it('searches forwards and backwards', () => {
  const graph = graphOf([[1, 2], [3], [4], [4], [], [0]]);
  expect(shortestWalk(graph, 0, (state) => state === 4, run)).toEqual({ states: [0, 2, 4], edges: [1, 3] });
  expect([...statesReaching(graph, Uint8Array.of(0, 0, 0, 1, 0, 0), run, Uint8Array.of(1, 1, 1, 1, 1, 0))]).toEqual([
    1, 1, 0, 1, 0, 0,
  ]);
});

it('follows a chain of 200,000 states', () => {
  const size = 200_000;
  const graph = graphOf(range(size).map((state) => [Math.min(state + 1, size - 1)]));
  expect(fairLasso(graph, { justice: [], compassion: [] }, 0, run)?.loop).toBe(size - 1);
});
