import { json } from '@tensekit/format-json';
import { createChecker } from '@tensekit/kernel';
import { hs } from '@tensekit/logic-hs';
import { createKripke } from '@tensekit/models';
import { descriptorsOf } from '@tensekit/procedure-hs-descriptors';
import { stateBased } from '@tensekit/semantics-state-based';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { clustersOf, descriptorSequence, hsRepresentatives, indistinguishable, scan, tau, unravel } from '../src';

const structure = (next) =>
  createKripke({ names: next.map((_, i) => `v${i}`), initial: [0], next, labels: next.map(() => []) });
const COMPLETE = structure([
  [0, 1, 2],
  [0, 1, 2],
  [0, 1, 2],
]);
const tracks = fc.array(fc.nat(2), { minLength: 2, maxLength: 24, size: 'max' });
const show = ({ first, internal, last }) => `${first}{${internal.join('')}}${last}`;

describe('descriptor sequences', () => {
  const sequence = descriptorSequence([0, 0, 0, 1, 2, 1, 2, 3, 3, 2, 2]);

  test("the thesis's example", () => {
    expect(sequence.map(show).join(' ')).toBe(
      '0{}0 0{0}0 0{0}1 0{01}2 0{012}1 0{012}2 0{012}3 0{0123}3 0{0123}2 0{0123}2',
    );
    expect(clustersOf(sequence).map(({ from, to, elements }) => [from, to, elements.length])).toEqual([
      [1, 1, 1],
      [4, 5, 2],
      [7, 9, 2],
    ]);
  });

  test('occurrences are k-indistinguishable exactly if their prefixes have the same B_k-descriptor', () => {
    const descriptors = descriptorsOf(COMPLETE);
    fc.assert(
      fc.property(tracks, fc.nat(3), (track, k) => {
        const elements = descriptorSequence(track);
        const trees = elements.map((_, i) => descriptors.of(track.slice(0, i + 2), k, 'B'));
        const last = elements.length - 1;
        expect(elements.map((_, i) => indistinguishable(elements, i, last, k))).toEqual(
          trees.map((tree) => tree === trees[last]),
        );
      }),
      seeded(150),
    );
  });
});

describe('the scan function', () => {
  test('gives the configurations of a cluster', () => {
    const sequence = descriptorSequence([0, 1, 2, 3, 3, 2, 3, 3, 2, 1]);
    const states = scan(sequence, clustersOf(sequence)[0], 3);
    expect(states.map(({ configuration }) => configuration.join(''))).toEqual([
      '210000',
      '120000',
      '111000',
      '110100',
      '102000',
      '030000',
    ]);
  });

  test('puts each element in the set of its indistinguishability, and configurations decrease', () => {
    const k = 24;
    fc.assert(
      fc.property(tracks, (track) => {
        const sequence = descriptorSequence(track);
        for (const cluster of clustersOf(sequence)) {
          scan(sequence, cluster, k).forEach(({ sets, configuration }, offset, states) => {
            const i = cluster.from + offset;
            const level = sets.findIndex((set) => set.includes(sequence[i])) - 2;
            const previous = sequence.slice(0, i).lastIndexOf(sequence[i]);
            expect(level === -1).toBe(previous < 0);
            if (previous >= 0)
              expect([level, level + 1].map((t) => indistinguishable(sequence, previous, i, t))).toEqual([true, false]);
            if (offset) expect(configuration.join('') < states[offset - 1].configuration.join('')).toBe(true);
          });
        }
      }),
      seeded(60),
    );
  });
});

test('τ is the lesser of two bounds', () => {
  expect([tau(3, 0), tau(1, 1), tau(2, 1), tau(2, 5), tau(1e6, 100)]).toEqual([11, 18, 732, 32771, Infinity]);
});

describe.each([0, 1, 2])('the unravelling for k = %i', (k) => {
  const model = structure([[0, 1], [0]]);

  test.each(['forward', 'backward'])('%s, has a short track without repeats for each B_k-descriptor', (direction) => {
    const descriptors = descriptorsOf(model);
    const found = [...unravel(model, 0, k, direction)];
    const end = direction === 'forward' ? 'first' : 'last';
    const all = [...descriptors.quotient(k, 'B').worlds.keys()].filter(
      (world) => world.depth === k && world[end] === 'v0',
    );
    const reached = new Set(found.map((track) => descriptors.of(track, k, 'B')));
    expect([reached.size, all.filter((world) => reached.has(world)).length]).toEqual([all.length, all.length]);
    for (const track of found) {
      expect(track.length).toBeLessThanOrEqual(tau(2, k));
      const prefixes = track.slice(1).map((_, i) => descriptors.of(track.slice(0, i + 2), k, 'B'));
      expect(new Set(prefixes).size).toBe(prefixes.length);
    }
  });

  test('of one loop counts up to k + 3 states', () => {
    expect(Array.from(unravel(structure([[0]]), 0, k), (track) => track.length)).toEqual([2, 3, 4, 5].slice(0, k + 2));
  });
});

describe('the fragment', () => {
  const checker = createChecker({ plugins: [json(), hs(), stateBased(), hsRepresentatives()] });
  const states = { a: { labels: ['p'], next: ['b'] }, b: { labels: ['q'], next: ['b'] } };
  const input = { kind: 'kripke', initial: ['a'], states };
  const check = (formula) => checker.checkSync({ input, formula, strict: true, procedure: 'hs-representatives' });

  test.each([
    ['<B> p & [E] q', '[E] needs E, and <B> needs B'],
    ['<A> <D> p', '<D> needs both'],
    ['[G] p', '[G] needs both'],
    ['<O> <Oi> p', '<O> needs E, and <Oi> needs B'],
  ])('%s is refused: %s', (formula, cause) => {
    expect(check(formula)).toMatchObject({ verdict: 'error', message: expect.stringContaining(cause) });
  });

  test('in the mirror, length is measured by E and the witness runs forward', () => {
    expect(check('[E] !length(3)')).toMatchObject({ verdict: 'fails', witness: { path: ['a', 'b', 'b', 'b'] } });
  });
});
