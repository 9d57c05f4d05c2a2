// npm start: rebuilds the command, and runs it with the given arguments or on an example.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildCommand } from './command';
import { ROOT } from './workspace';

const EXAMPLE = ['check', 'examples/hs/vending.smv', '-p', 'examples/hs/vending.tense', '--semantics', 'all'];
const ONE_FAILS = 1;

async function start(args: readonly string[]): Promise<number> {
  await buildCommand();
  const shown = args.length ? args : EXAMPLE;
  if (!args.length) console.log(`$ tense ${EXAMPLE.join(' ')}\n`);
  // Paths in the arguments mean what they meant where npm was called.
  const cwd = args.length ? (process.env.INIT_CWD ?? ROOT) : ROOT;
  const { status } = spawnSync(process.execPath, [join(ROOT, 'packages/apps/cli/bin/tense.cjs'), ...shown], {
    cwd,
    stdio: 'inherit',
  });
  // The example is there to show properties that fail, so that is no failure of `npm start`.
  return !args.length && status === ONE_FAILS ? 0 : (status ?? 130);
}

void start(process.argv.slice(2)).then((status) => (process.exitCode = status));
