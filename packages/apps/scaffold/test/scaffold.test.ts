import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtInPlugin, standalonePlugin } from '../src';

test.each(['', 'Sweep', 'a b', '../up', '@acme', "it's", '1st'])('%j is refused as a name', (name) => {
  expect(() => standalonePlugin(name)).toThrow('cannot name a package');
});

test.each([standalonePlugin('@acme/new'), builtInPlugin('procedure-a-2')])('the manifest names the export', (files) => {
  const { name, tensekit } = JSON.parse(files['package.json']);
  expect(files['src/index.ts']).toContain(`const ${tensekit.plugin} = (): Plugin => definePlugin({ name: '${name}'`);
});

test('a standalone plugin declares what it imports, and takes the tools that this repository uses', () => {
  const files = standalonePlugin('sweep');
  const { dependencies, peerDependencies, devDependencies } = JSON.parse(files['package.json']);
  const imported = (text) => text.match(/@tensekit\/[\w-]+/g).sort();
  const { typescript, '@types/node': node, ...own } = devDependencies;
  expect(imported(files['src/index.ts'])).toEqual(Object.keys({ ...dependencies, ...peerDependencies }).sort());
  expect(imported(files['test/index.test.ts'])).toEqual(Object.keys(own));
  const root = JSON.parse(readFileSync(join(__dirname, '../../../../package.json'), 'utf8'));
  expect(root.devDependencies).toMatchObject({ typescript, '@types/node': node });
});
