import { join } from 'node:path';
import { ROOT, type Bench, type Measurement } from '../bench';
import { familyText } from '../inputs/families';

const PROPERTIES = join(ROOT, 'tools/bench/src/inputs/ring.tense');

/** For each semantics, the verdicts of the five properties, and the most time as a multiple of the LTL check. */
const TARGETS = [
  { semantics: 'state-based', verdicts: 'holds holds holds holds holds', atMost: 3 },
  { semantics: 'computation-tree', verdicts: 'holds holds holds fails holds', atMost: 6 },
  { semantics: 'trace-based', verdicts: 'holds holds fails fails holds', atMost: 12 },
];

function checkRing(
  bench: Bench,
  size: number,
  { semantics, verdicts }: (typeof TARGETS)[number],
  flags: readonly string[],
): Measurement {
  const model = bench.file(`ring-${size}-none.smv`, () => familyText('ring', size, 'smv', 'none'));
  const measured = bench.tense(['check', model, '-p', PROPERTIES, '--semantics', semantics, '--json', ...flags], {
    status: [0, 1],
  });
  const { results } = JSON.parse(measured.stdout) as { results: { verdict: string }[] };
  const found = results.map(({ verdict }) => verdict).join(' ');
  if (found !== verdicts) throw new Error(`ring ${size} under ${semantics} gave "${found}", not "${verdicts}"`);
  return measured;
}

export function run(bench: Bench): void {
  const ring = bench.file('ring-16-safe.smv', () => familyText('ring', 16, 'smv', 'safe'));
  const safe = bench.tense(['check', ring, '--procedure', 'invariant-search']);
  for (const target of TARGETS) {
    const [small, large] = [13, 16].map((size) => checkRing(bench, size, target, ['--procedure', 'hs-automata']));
    const name = `five HS properties, ${target.semantics}`;
    bench.ratio(`${name}: ring 16 against LTL safe`, large, safe, target.atMost);
    bench.record({ name: `${name}: peak memory on ring 16`, value: large.peakMiB, unit: 'MiB', atMost: 2048 });
    bench.ratio(`${name}: ring 16 against ring 13`, large, small, 15);
    const vast = checkRing(bench, 40, target, []);
    bench.ratio(`${name}: ring 40 with no flag against ring 16 listed`, vast, large, 1);
    bench.record({ name: `${name}: peak memory on ring 40`, value: vast.peakMiB, unit: 'MiB', atMost: 2048 });
  }
}
