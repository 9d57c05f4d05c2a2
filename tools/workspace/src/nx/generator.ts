import type { Tree } from '@nx/devkit';
import { builtInPlugin } from '@tensekit/scaffold';
import { execSync } from 'node:child_process';

/** The folder under plugins/, by the first word of a name. */
const GROUPS = new Map([
  ['logic', 'logics'],
  ['semantics', 'semantics'],
  ['procedure', 'procedures'],
  ['translate', 'translations'],
  ['format', 'formats'],
  ['report', 'reports'],
]);
const NAME = /^([a-z]+)(-[a-z0-9]+)+$/;

/** `nx generate plugin NAME`. What it returns, nx runs once the files are on disk. */
export function generatePlugin(tree: Tree, { name }: { name: string }): () => void {
  const group = GROUPS.get(NAME.exec(name)?.[1] ?? '');
  if (!group) {
    throw new Error(
      `"${name}" must be in kebab case, after logic-, semantics-, procedure-, translate-, format- or report-`,
    );
  }
  const folder = `plugins/${group}/${name}`;
  if (tree.exists(folder)) throw new Error(`${folder} exists already`);

  for (const [path, text] of Object.entries(builtInPlugin(name))) tree.write(`${folder}/${path}`, text);
  // The first fills in the manifest and the catalogue; the second links the package, and adds it to the lock file.
  return () => void execSync('npm run sync && npm install --ignore-scripts', { cwd: tree.root, stdio: 'inherit' });
}
