import type { Bench, Measurement } from '../bench';
import { familyText, type FamilyName } from '../inputs/families';

interface Case {
  readonly family: FamilyName;
  readonly size: number;
  readonly property: 'safe' | 'live';
  /** The most time, as a share of SPIN's. */
  readonly atMost: number;
}

const CASES: readonly Case[] = [
  { family: 'ring', size: 16, property: 'safe', atMost: 0.2 },
  { family: 'ring', size: 16, property: 'live', atMost: 0.2 },
  { family: 'filter', size: 6, property: 'safe', atMost: 0.5 },
  { family: 'filter', size: 6, property: 'live', atMost: 0.5 },
  { family: 'phil', size: 11, property: 'safe', atMost: 0.2 },
];

const LISTING = { safe: 'invariant-search', live: 'ltl-automata' };
const FAILS = 1;

function modelFile(bench: Bench, { family, size, property }: Omit<Case, 'atMost'>, language: 'smv' | 'pml'): string {
  return bench.file(`${family}-${size}-${property}.${language}`, () => familyText(family, size, language, property));
}

/** SPIN's search alone: generating and compiling the verifier are not counted. */
function spinSearch(bench: Bench, one: Case): Measurement {
  const isSafety = one.property === 'safe';
  bench.measure(['spin', '-a', modelFile(bench, one, 'pml')], { repeats: 1 });
  bench.measure(
    ['gcc', '-O2', '-w', '-DNOREDUCE', '-DNOFAIR', ...(isSafety ? ['-DSAFETY'] : []), '-o', 'pan', 'pan.c'],
    { repeats: 1 },
  );
  const search = bench.measure(['./pan', '-m3000000', '-w23', ...(isSafety ? [] : ['-a'])]);
  if (!search.stdout.includes('errors: 0') || search.stdout.includes('depth too small')) {
    throw new Error(`SPIN did not prove ${one.family} ${one.property}: ${search.stdout.slice(0, 400)}`);
  }
  return search;
}

function compareWithSpin(bench: Bench, one: Case): Measurement {
  const name = `${one.family} ${one.size} ${one.property}`;
  const spin = spinSearch(bench, one);
  const ours = bench.tense(['check', modelFile(bench, one, 'smv')]);
  bench.ratio(`${name}: time / SPIN`, ours, spin, one.atMost);
  const listed = bench.tense(['check', modelFile(bench, one, 'smv'), '--procedure', LISTING[one.property]]);
  bench.ratio(`${name}: time / the explicit search alone`, ours, listed, 1.2);
  bench.ratio(`${name}: CPU time / SPIN`, { seconds: ours.cpuSeconds }, { seconds: spin.cpuSeconds });
  const detail = `${Math.round(ours.peakMiB)} MiB / ${Math.round(spin.peakMiB)} MiB`;
  bench.record({ name: `${name}: memory / SPIN`, value: ours.peakMiB / spin.peakMiB, unit: '×', atMost: 1, detail });
  return listed;
}

export function run(bench: Bench): void {
  const wholePhil = CASES.map((one) => compareWithSpin(bench, one))[CASES.length - 1];
  const starving = bench.tense(['check', modelFile(bench, { family: 'phil', size: 11, property: 'live' }, 'smv')], {
    status: FAILS,
  });
  bench.ratio('phil 11 live, which fails early / listing phil 11', starving, wholePhil, 0.5);
}
