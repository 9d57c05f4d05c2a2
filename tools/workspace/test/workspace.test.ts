import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOGUE, catalogueEntry, catalogueText } from '../src/catalogue';
import { expectedManifest, expectedRoot, manifestText } from '../src/manifests';
import { projects, publishedProjects, readManifest, ROOT } from '../src/workspace';

const all = projects();

test('every manifest lists exactly what its code imports (npm run sync mends this)', () => {
  const expected = all.map((project) => JSON.parse(manifestText(expectedManifest(project, all))));
  expect(all.map(({ manifest }) => manifest)).toEqual(expected);
});

test('the root depends on just the libraries that the command cannot bundle (npm run sync mends this)', () => {
  expect(readManifest(ROOT)).toEqual(expectedRoot(all));
});

test('the catalogue matches the plugins (npm run sync mends this)', () => {
  const plugins = publishedProjects().filter(({ manifest }) => manifest.tensekit?.plugin);
  const entries = plugins.map((plugin) => catalogueEntry(plugin, jest.requireActual(join(plugin.folder, 'src'))));
  expect(readFileSync(CATALOGUE, 'utf8')).toBe(catalogueText(entries));
});

test('every published package has a README', () => {
  expect(
    publishedProjects()
      .filter(({ folder }) => !existsSync(join(folder, 'README.md')))
      .map(({ path }) => path),
  ).toEqual([]);
});

test('the lock file names no registry', () => {
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toMatch(/"resolved": "https?:/);
});

test('the lint rule keeps packages within their bounds', () => {
  const forbidden = [
    ['packages/core/kernel', '@tensekit/logic-ltl'],
    ['plugins/formats/format-json', '@tensekit/toolkit'],
    ['plugins/semantics/semantics-finite', '@tensekit/automata'],
    ['plugins/procedures/procedure-hs-universal', '@tensekit/procedure-hs-automata'],
    ['plugins/formats/format-csv', 'node:fs'],
    ['plugins/formats/format-csv', '../../../packages/core/kernel/src/run'],
    ['plugins/formats/format-csv', '@tensekit/kernel/src/run'],
    ['plugins/semantics/semantics-pointwise', '@tensekit/sweeps'],
    ['plugins/procedures/procedure-ltl', '@tensekit/logs'],
    ['plugins/procedures/procedure-ltl', '@tensekit/semantics-finite'],
    ['plugins/formats/format-csv', '@tensekit/timed'],
    ['packages/definitions/timed', '@tensekit/automata'],
    ['packages/algorithms/sweeps', '@tensekit/logic-mtl'],
    ['packages/io/logs', '@tensekit/cli'],
    ['packages/apps/cli', '@tensekit/bench'],
  ];
  const allowed = [
    ['plugins/formats/format-csv', '@tensekit/kernel'],
    ['plugins/procedures/procedure-ltl', '@tensekit/automata'],
    ['plugins/procedures/procedure-ltl', '@tensekit/logic-ltl'],
    ['plugins/formats/format-module', '@tensekit/format-xstate'],
    ['packages/apps/cli', 'node:fs'],
    ['packages/core/kernel', './run'],
  ];
  const cases = [...forbidden, ...allowed].map(([folder, specifier]) => [
    join(ROOT, folder, 'src/index.ts'),
    specifier,
  ]);
  const script = `import { violation } from './tools/workspace/boundaries.mjs';
    console.log(JSON.stringify(${JSON.stringify(cases)}.map((pair) => Boolean(violation(...pair)))));`;
  const verdicts = JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, encoding: 'utf8' }),
  );
  expect(verdicts).toEqual([...forbidden.map(() => true), ...allowed.map(() => false)]);
});
