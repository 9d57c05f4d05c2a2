// Builds the playground: a flat folder of static files that refer to each other by relative paths.
import { GALLERY } from '@tensekit/playground';
import { build, type BuildOptions, type OutputFile, type Plugin } from 'esbuild';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BUNDLE } from './compile';
import { publishedProjects, ROOT, typeScriptFiles, updateFile } from './workspace';

const SOURCES = join(ROOT, 'packages/apps/playground/src');
const SITE = join(BUNDLE, 'playground');

/** The names of the plugins that import a module of Node, or the package that reads files. */
function nodeOnlyPlugins(): string[] {
  const needsNode = (file: string): boolean => /'(?:node:\w|@tensekit\/files')/.test(readFileSync(file, 'utf8'));
  return publishedProjects()
    .filter(({ manifest, folder }) => manifest.tensekit?.plugin && typeScriptFiles(join(folder, 'src')).some(needsNode))
    .map(({ manifest }) => manifest.name);
}

function leavingOut(names: readonly string[]): Plugin {
  return {
    name: 'leave-out',
    setup(builder) {
      builder.onResolve({ filter: /^@tensekit\//, namespace: 'file' }, ({ path }) =>
        names.includes(path) ? { path, namespace: 'left-out' } : undefined,
      );
      builder.onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: '' }));
    },
  };
}

function exampleTexts(): Record<string, string> {
  const paths = GALLERY.flatMap(({ examples }) => examples.flatMap(({ files }) => files.flatMap((path) => path ?? [])));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(ROOT, 'examples', path), 'utf8')]));
}

async function bundle(entries: readonly string[], options: BuildOptions): Promise<OutputFile[]> {
  const { outputFiles = [] } = await build({
    entryPoints: entries.map((entry) => join(SOURCES, entry)),
    entryNames: '[name]-[hash]',
    outdir: SITE,
    absWorkingDir: ROOT,
    tsconfig: join(ROOT, 'tsconfig.base.json'),
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    target: 'es2023',
    loader: { '.svg': 'copy' },
    logLevel: 'error',
    ...options,
  });
  return outputFiles;
}

/** The name, with its hash, that a file such as `page.js` was given. */
function builtName(files: readonly OutputFile[], plain: string): string {
  const name = files.map(({ path }) => basename(path)).find((built) => built.replace(/-\w+\./, '.') === plain);
  if (!name) throw new Error(`the build of the playground gave no ${plain}`);
  return name;
}

/** Writes the page into the command's bundle. Each plugin is a file of its own, which the worker loads on demand. */
export async function buildPage(): Promise<void> {
  const nodeOnly = nodeOnlyPlugins();
  const worker = await bundle(['worker.ts'], {
    splitting: true,
    chunkNames: 'part-[hash]',
    define: { NODE_ONLY_PLUGINS: JSON.stringify(nodeOnly) },
    plugins: [leavingOut(nodeOnly)],
  });
  const page = await bundle(['page.ts', 'styles.css', 'icon.svg'], {
    define: {
      WORKER_FILE: JSON.stringify(builtName(worker, 'worker.js')),
      EXAMPLE_TEXTS: JSON.stringify(exampleTexts()),
    },
  });
  const html = readFileSync(join(SOURCES, 'index.html'), 'utf8').replace(/(?<=(?:href|src)=")[^"]+/g, (plain) =>
    builtName(page, plain),
  );
  const files = [...worker, ...page, { path: join(SITE, 'index.html'), text: html }];
  for (const { path, text } of files) updateFile(path, text);
  const current = new Set(files.map(({ path }) => basename(path)));
  for (const name of readdirSync(SITE)) if (!current.has(name)) rmSync(join(SITE, name), { force: true });
}
