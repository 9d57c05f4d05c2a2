// Circuits decided in ten seconds each, against `pdr` in Debian's berkeley-abc. The circuits are not part of the project:
// CIRCUITS names a folder of binary AIGER files with one property each, such as the TIP set of the 2007 competition.
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT, TENSE, type Bench, type Measurement } from '../bench';

const SECONDS = 10;
/** That of `timeout`, when the time is up. */
const TIMED_OUT = 124;

export function run(bench: Bench): void {
  const folder = resolve(process.env.CIRCUITS ?? join(ROOT, '../shared/symbolic/circuits'));
  if (!existsSync(folder)) return console.log('| skipped: CIRCUITS must name a folder of .aig files | | | |');
  const limited = (command: readonly string[]): Measurement =>
    bench.measure(['timeout', String(SECONDS), ...command], { status: [0, 1, 3, TIMED_OUT], repeats: 1 });
  const names = readdirSync(folder).filter((name) => name.endsWith('.aig'));
  const decided = { ours: 0, abc: 0 };
  const seconds = { ours: 0, abc: 0 };
  for (const name of names) {
    const path = join(folder, name);
    const abc = limited(['berkeley-abc', '-c', `read ${path}; pdr`]);
    const ours = limited([...TENSE, 'check', path, '--json']);
    // The index of ABC's phrase is our exit status for the same verdict.
    const status = ['Property proved', 'was asserted'].findIndex((phrase) => abc.stdout.includes(phrase));
    const isDecided = ours.status === 0 || ours.status === 1;
    if (isDecided && status >= 0 && status !== ours.status) throw new Error(`ABC disagrees on ${name}`);
    decided.ours += Number(isDecided);
    decided.abc += Number(status >= 0);
    seconds.ours += ours.seconds;
    seconds.abc += abc.seconds;
  }
  bench.record({
    name: `circuits decided in ${SECONDS} s each, over ABC's pdr`,
    value: decided.ours / decided.abc,
    unit: '×',
    atLeast: 0.9,
    detail: `${decided.ours} / ${decided.abc}, of ${names.length}`,
  });
  bench.ratio("time for all of them, over ABC's pdr", { seconds: seconds.ours }, { seconds: seconds.abc });
}
