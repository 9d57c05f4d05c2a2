import { json } from '@tensekit/format-json';
import { createChecker, createRun } from '@tensekit/kernel';
import { hs } from '@tensekit/logic-hs';
import { createKripke } from '@tensekit/models';
import { stateBased } from '@tensekit/semantics-state-based';
import { formulas, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { descriptorsOf, descriptorToDot, descriptorToTree, hsDescriptors } from '../src';

const complete = (names, labels = names.map(() => [])) =>
  createKripke({ names, initial: [0], next: names.map(() => names.map((_, i) => i)), labels, atoms: ['p', 'q'] });
const EQUIV = complete(['v0', 'v1'], [['p'], ['q']]);
const track = (digits) => [...digits].map((digit) => `v${digit}`);

const text = (first, internal, last, prefixes, suffixes) =>
  [first, internal, last, prefixes, suffixes].map((part) => `(${[...new Set([part].flat())].sort()})`).join('');
const textOf = (node) =>
  text(node.first, node.internal, node.last, node.prefixes.map(textOf), node.suffixes.map(textOf));

function byDefinition(states, depth, kind) {
  const lengths = depth ? states.map((_, i) => i).slice(2) : [];
  const below = (side, cut) => (kind.includes(side) ? lengths.map((n) => byDefinition(cut(n), depth - 1, kind)) : []);
  return text(
    states[0],
    states.slice(1, -1),
    states.at(-1),
    below('B', (n) => states.slice(0, n)),
    below('E', (n) => states.slice(-n)),
  );
}

describe('descriptors', () => {
  test('are the trees of the definition', () => {
    const names = ['a', 'b', 'c'];
    const descriptors = descriptorsOf(complete(names));
    const tracks = fc.array(fc.constantFrom(...names), { minLength: 2, maxLength: 9 });
    fc.assert(
      fc.property(tracks, fc.nat(3), fc.constantFrom('B', 'E', 'BE'), (states, depth, kind) => {
        expect(textOf(descriptors.of(states, depth, kind))).toBe(byDefinition(states, depth, kind));
      }),
      seeded(200),
    );
  });

  test('are one object where they are isomorphic', () => {
    const descriptors = descriptorsOf(EQUIV);
    const same = (a, b, depth) => descriptors.of(track(a), depth) === descriptors.of(track(b), depth);
    expect([same('00000', '000000', 2), same('00000', '000000', 3)]).toEqual([true, false]);
    expect(descriptors.of(track('0100001'), 2, 'B').prefixes).toHaveLength(4);
  });

  test('need a real track and a real depth', () => {
    const descriptors = descriptorsOf(
      createKripke({ names: ['a', 'b'], initial: [0], next: [[1], [1]], labels: [[], []] }),
    );
    expect(() => descriptors.of(['a'], 1)).toThrow('two or more successive states');
    expect(() => descriptors.of(['b', 'a'], 1)).toThrow('two or more successive states');
    expect(() => descriptors.of(['a', 'c'], 1)).toThrow('no state "c"');
    expect(() => descriptors.of(['a', 'b'], -1)).toThrow('whole number');
    expect(() => descriptors.quotient(0).successors(descriptorsOf(EQUIV).of([0, 1], 0), 'A')).toThrow('another call');
  });

  test('may be deeper than their tracks are long', () => {
    const descriptor = descriptorsOf(complete(['v0'])).of(track('0000'), 1000);
    expect([descriptor.depth, descriptor.suffixes.map(({ depth }) => depth)]).toEqual([1000, [999, 999]]);
  });
});

describe('printing', () => {
  test('as a tree', () => {
    expect(descriptorToTree(descriptorsOf(EQUIV).of(track('0101'), 2, 'B')).split('\n')).toEqual([
      '(v0, {v0, v1}, v1)',
      '├─B (v0, {}, v1)',
      '└─B (v0, {v1}, v0)',
      '    └─B (v0, {}, v1)',
    ]);
  });

  test('does not depend on what was built before', () => {
    const used = descriptorsOf(EQUIV);
    used.of(track('1100101'), 2);
    const [first, second] = [used, descriptorsOf(EQUIV)].map((descriptors) =>
      descriptorToDot(descriptors.of(track('0100101'), 2)),
    );
    expect(first).toBe(second);
  });

  test('escapes names', () => {
    const names = ['a"]; x [', '\\N&lt;\n\u001b'];
    const descriptor = descriptorsOf(complete(names)).of([0, 1, 0], 1);
    expect(descriptorToTree(descriptor).split('\n')[0]).toBe(
      String.raw`("a\"]; x [", {"\\N&lt;\n\u001b"}, "a\"]; x [")`,
    );
    const dot = descriptorToDot(descriptor).split('\n');
    expect(dot).toContain(String.raw`  n1 [label="(\"a\\\"]; x [\", {}, \"\\\\N&amp;lt;\\n\\u001b\")"];`);
    expect(dot).toContain('  n0 -> n2 [label="E", style=dashed];');
  });
});

describe('the quotient model', () => {
  const descriptors = descriptorsOf(EQUIV);
  const { worlds, successors } = descriptors.quotient(1);

  test('has a witness for each world, and a world for each track', () => {
    for (const [world, witness] of worlds) expect(descriptors.of(witness, world.depth) === world).toBe(true);
    const tracks = fc.array(fc.nat(1), { minLength: 2, maxLength: 12 });
    fc.assert(
      fc.property(tracks, fc.nat(1), (states, depth) => worlds.has(descriptors.of(states, depth))),
      seeded(100),
    );
    expect([...worlds.keys()].filter(({ depth }) => depth === 0)).toHaveLength(16);
  });

  test('has edges for Bi and Ei at depth 0 too', () => {
    const reached = (relation) =>
      successors(descriptors.of(track('01'), 0), relation)
        .map(descriptorToTree)
        .sort();
    expect(reached('Bi')).toEqual(['(v0, {v0, v1}, v0)', '(v0, {v0, v1}, v1)', '(v0, {v1}, v0)', '(v0, {v1}, v1)']);
    expect(reached('Ei')).toEqual(['(v0, {v0, v1}, v1)', '(v0, {v0}, v1)', '(v1, {v0, v1}, v1)', '(v1, {v0}, v1)']);
    expect(reached('A').map((label) => label.slice(1, 3))).toEqual(Array(8).fill('v1'));
    expect(reached('Ai').map((label) => label.slice(-3, -1))).toEqual(Array(8).fill('v0'));
    expect(reached('B')).toEqual([]);
  });

  test('leads one depth down along B and E', () => {
    expect(successors(descriptors.of(track('011'), 1), 'E')).toEqual([descriptors.of(track('11'), 0)]);
  });

  test('stops at its budget', () => {
    expect(() => descriptorsOf(EQUIV, createRun({ options: { timeout: '100ms' } })).quotient(4)).toThrow('--timeout');
  });
});

describe('k-equivalence', () => {
  const checker = createChecker({ plugins: [json(), hs(), stateBased(), hsDescriptors()] });

  test('is coarser than equality of descriptors', () => {
    const descriptors = descriptorsOf(complete(['v0']));
    const equivalent = (depth) => descriptors.equivalent(track('00000'), track('000000'), depth, []);
    expect([2, 3, 4].map(equivalent)).toEqual([true, true, false]);
  });

  test('sees only the atoms that it is given', () => {
    const descriptors = descriptorsOf(EQUIV);
    const equivalent = (a, b, atoms) => descriptors.equivalent(track(a), track(b), 0, atoms);
    expect(equivalent('010', '110', [])).toBe(true);
    // <Ai> p holds on the first alone, and <A> p tells apart the next pair.
    expect([equivalent('010', '110', ['p']), equivalent('010', '011', ['p'])]).toEqual([false, false]);
    expect(equivalent('010', '0100', ['p', 'q'])).toBe(true);
  });

  test('tracks are 1-equivalent exactly if no formula of that depth tells them apart', () => {
    const input = {
      kind: 'kripke',
      initial: ['v0'],
      states: { v0: { labels: ['p'], next: ['v0', 'v1'] }, v1: { labels: ['q'], next: ['v0', 'v1'] } },
    };
    const descriptors = descriptorsOf(EQUIV);
    const verdict = (digits, formula) =>
      checker.checkSync({
        input,
        formula,
        logic: 'hs',
        track: track(digits),
        strict: true,
        procedure: 'hs-descriptors',
      }).verdict;
    expect(descriptors.of(track('000'), 1) === descriptors.of(track('0000'), 1)).toBe(false);
    expect(descriptors.equivalent(track('000'), track('0000'), 1, ['p', 'q'])).toBe(true);
    const flat = formulas({ atoms: ['p', 'q'], unary: ['<A>', '<Ai>', '<Bi>', '[Ei]'], depth: 2 });
    fc.assert(
      fc.property(fc.constantFrom('<B>', '<E>', '<Bi>[B]', '<Ei>[E]', '[Ei]<B>'), flat, (outer, inner) => {
        expect(verdict('000', `${outer} (${inner})`)).toBe(verdict('0000', `${outer} (${inner})`));
      }),
      seeded(40),
    );
    expect(descriptors.equivalent(track('010'), track('0010'), 1, ['p', 'q'])).toBe(false);
    expect([verdict('010', '<B> p'), verdict('0010', '<B> p')]).toEqual(['fails', 'holds']);
  });

  test('nesting beyond the limit ends in unknown', () => {
    const input = { kind: 'kripke', initial: ['s'], states: { s: { labels: [], next: ['s'] } } };
    const result = checker.checkSync({ input, formula: '[B]^5000 false', strict: true, procedure: 'hs-descriptors' });
    expect(result).toMatchObject({ verdict: 'unknown', message: expect.stringContaining('1000 deep') });
  });
});
