import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { BUNDLE, compileChunk } from './compile';
import { buildPage } from './page';
import { publishedProjects, ROOT } from './workspace';

/** Runs that touch the code which most runs need. */
const REHEARSALS = [
  [
    'check',
    'examples/hs/vending.smv',
    '-f',
    'G F water',
    '-f',
    'AG EF water',
    '-f',
    'G (water -> X !water)',
    '-f',
    'G true',
  ],
  ['check', 'examples/hs/vending.smv', '-p', 'examples/hs/vending.tense', '--json', '--stats'],
  ['check', 'examples/smv/jugs.smv', '-f', 'G F true', '-f', 'AG EF true'],
  ['check', 'examples/hs/scheduler.json', '-f', 'G F true', '-f', 'F false', '-f', 'AF false'],
  ...['bdd', 'ic3', 'bmc', 'k-induction'].map((procedure) => [
    ...['check', 'examples/smv/peterson.smv', '--procedure', procedure, '--timeout', '5s'],
    ...['-f', 'G {left.at != critical}', '-f', 'F G {left.at = critical}'],
  ]),
  ['check', 'examples/smv/peterson.smv', '--procedure', 'bdd', '--stats'],
  ['check', 'examples/smv/gray-code.smv', '--procedure', 'bdd'],
  ['check', 'examples/hs/vending.smv', '-p', 'examples/hs/vending.tense', '--procedure', 'hs-symbolic'],
  ['check', 'examples/timed/orders.csv', '-f', 'G (paid -> F[0,2d] shipped)'],
  ['check', 'examples/logs/requests.jsonl', '-f', 'G (request -> let x. F[0,5s] (http.path = x.`http.path`))'],
  ['check', 'examples/logs/auth.log', '-f', 'G (message =~ /^Failed/ -> let x. count[0,1m](pid = x.pid) <= 0)'],
  [
    'monitor',
    'examples/timed/orders.csv',
    '--case',
    'none',
    '-f',
    'G (paid -> let x. F (shipped & case = x.case))',
    '-f',
    'G event !~ /paid/',
    '-f',
    'G count[0,1d](paid) < 1',
  ],
];

const REHEARSE = `const launcher = require(process.argv[1]);
process.on('exit', launcher.saveCode);
launcher.launch(process.argv.slice(2));`;

function lastChange(ending: string): number {
  const files = readdirSync(BUNDLE).filter((name) => name.endsWith(ending));
  return Math.max(0, ...files.map((name) => statSync(join(BUNDLE, name)).mtimeMs));
}

/** Bundles the command, and caches its compiled code, which halves its start-up. */
export async function buildCommand(): Promise<void> {
  await Promise.all([...publishedProjects().map(compileChunk), buildPage()]);
  if (lastChange('.v8') > lastChange('.cjs')) return;
  for (const args of REHEARSALS) {
    spawnSync(process.execPath, ['-e', REHEARSE, join(BUNDLE, 'launcher.cjs'), ...args], {
      cwd: ROOT,
      stdio: 'ignore',
    });
  }
}
