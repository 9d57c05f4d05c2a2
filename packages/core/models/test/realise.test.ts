import { parse } from '@tensekit/syntax';
import fc from 'fast-check';
import { compareWithConstant, realiseAtoms } from '../src';

const CONSTANTS = ['2', '2.5', '2s', '10s', '2000ms', '"2025-01-01"', '"2025-01-02T00:00:00.5Z"', '"b"', '"2"'];
const VALUES = [
  ...CONSTANTS.map((text) => text.replaceAll('"', '')),
  '2.0',
  '02s',
  '5s',
  '2.5s',
  '1m',
  'a',
  'c',
  '-1ms',
];
const DATES = ['2024-05', '2025-01-01T00:00Z', '2025-01-01 12:00', '2025-01-02T01:00:00.5+01:00', '2026-01-01'];

test('whatever truths one value gives to some comparisons, the search finds a value that gives them', () => {
  const comparisons = fc
    .tuple(fc.constantFrom('=', '!=', '<', '<=', '>', '>='), fc.constantFrom(...CONSTANTS))
    .map(([relation, constant]) => `v ${relation} ${constant}`);
  const atoms = fc.array(comparisons, { minLength: 2, maxLength: 8, size: 'max' });
  const property = fc.property(atoms, fc.constantFrom(...VALUES, ...DATES), (texts, value) => {
    const nodes = texts.map((text) => parse(text).formula);
    const truths = new Map(nodes.map((node) => [node, compareWithConstant(value, node.relation, node.right)]));
    expect(realiseAtoms(truths)).toBeDefined();
  });
  fc.assert(property, { seed: 12, numRuns: Number(process.env.REALISE_RUNS ?? 200) });
});
