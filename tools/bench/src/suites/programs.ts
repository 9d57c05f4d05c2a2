import type { Bench } from '../bench';
import { familyText } from '../inputs/families';

const NODES = 16;
const STATES = 1_572_864;
const ALONE = Array.from({ length: NODES }, (_, i) => `p${i} = 2`).join(', ');

/** The token ring of `familyText`, as a user would write it. */
const RING = `import { action, defineModel } from '@tensekit/format-program';
const N = ${NODES};
export default defineModel({
  initial: { t: 0, p: Array<number>(N).fill(0) },
  *next({ t, p }) {
    for (let i = 0; i < N; i++) {
      if (p[i] === 0) yield action('ask', { t, p: p.with(i, 1) });
      if (p[i] === 0 && t === i) yield action('pass', { t: (i + 1) % N, p });
      if (p[i] === 1 && t === i) yield action('enter', { t, p: p.with(i, 2) });
      if (p[i] === 2) yield action('leave', { t: (i + 1) % N, p: p.with(i, 0) });
    }
  },
  labels: { safe: ({ p }) => p.indexOf(2) === p.lastIndexOf(2) },
});
`;

export function run(bench: Bench): void {
  const [smv, program] = [
    [bench.file('ring.smv', () => familyText('ring', NODES, 'smv', 'none')), `G {count(${ALONE}) <= 1}`],
    [bench.file('ring.ts', () => RING), 'G safe'],
  ].map(([file, formula]) => {
    const measurement = bench.tense([
      'check',
      file,
      '-f',
      formula,
      '--procedure',
      'invariant-search',
      '--stats',
      '--json',
    ]);
    if (JSON.parse(measurement.stdout).input.states !== STATES)
      throw new Error(`${file} does not have ${STATES} states`);
    return measurement;
  });
  bench.ratio('`ring 16` in TypeScript / in SMV', program, smv, 8);
  bench.record({ name: '`ring 16` in TypeScript, memory', value: program.peakMiB, unit: 'MiB', atMost: 1536 });
}
