import { build, type BuildOptions, type Plugin } from 'esbuild';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, updateFile, type Project } from './workspace';

export const BUNDLE = join(ROOT, 'packages/apps/cli/dist/bundle');

const COMMON: BuildOptions = {
  bundle: true,
  write: false,
  target: 'node20',
  platform: 'node',
  logLevel: 'error',
  tsconfig: join(ROOT, 'tsconfig.base.json'),
};

/**
 * Leaves the other packages out. With `lazyRequire`, `import()` of one, or of one of the package's own `entries`, is a
 * `require`, which spares the ES module loader.
 */
function siblings(pathOf: (id: string) => string, lazyRequire: boolean, entries: readonly string[] = []): Plugin {
  return {
    name: 'siblings',
    setup(builder) {
      builder.onResolve({ filter: /^(@tensekit|\.)\// }, ({ path, kind, namespace }) => {
        const isPackage = path.startsWith('@tensekit/');
        if (!isPackage && !entries.includes(path.slice(2))) return undefined;
        if (lazyRequire && kind === 'dynamic-import') return { path, namespace: 'lazy' };
        return isPackage || namespace === 'lazy' ? { path: pathOf(path), external: true } : undefined;
      });
      builder.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
        contents: `module.exports = require('${path}');`,
      }));
    },
  };
}

/** commander loads `child_process`, a tenth of the command's start-up, for a feature that `tense` does not use. */
const lazyChildProcess: Plugin = {
  name: 'lazy-child-process',
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes('commander') ? { path, namespace: 'on-use' } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: 'on-use' }, ({ path }) => ({
      contents: `exports.spawn = (...args) => require('${path}').spawn(...args);`,
    }));
  },
};

/** picocolors opens `process.stdout` to guess at colours, a tenth of the start-up again; `tense` decides that itself. */
const noColourGuess: Plugin = {
  name: 'no-colour-guess',
  setup(builder) {
    builder.onLoad({ filter: /picocolors\.js$/ }, ({ path }) => ({
      contents: `const process = {};\n${readFileSync(path, 'utf8')}`,
    }));
  },
};

/** A first line that tells a chunk's versions apart, as V8 compares only the length with that of its cached code. */
const stamped = (text: string): string => `// ${createHash('sha1').update(text).digest('hex')}\n${text}`;

async function compile(
  project: Project,
  entry: string,
  outfile: string,
  options: BuildOptions,
  finish: (text: string) => string = String,
): Promise<void> {
  const entryPoints = [join(project.folder, 'src', `${entry}.ts`)];
  const { outputFiles = [] } = await build({ ...COMMON, ...options, entryPoints, outfile, absWorkingDir: ROOT });
  for (const { path, text } of outputFiles) updateFile(path, finish(text));
}

/** The package as it is published: its own code for `import` and for `require`, its dependencies left out. */
export async function compilePackage(project: Project): Promise<void> {
  const dist = join(project.folder, 'dist');
  const optionsFor = (format: 'esm' | 'cjs'): BuildOptions => ({
    format,
    packages: 'external',
    define: format === 'esm' ? { __dirname: 'import.meta.dirname' } : {},
    plugins: [siblings((id) => id, format === 'cjs')],
  });
  await compile(project, 'index', join(dist, 'index.mjs'), optionsFor('esm'));
  for (const entry of ['index', ...(project.manifest.tensekit?.entries ?? [])]) {
    await compile(project, entry, join(dist, `${entry}.cjs`), optionsFor('cjs'));
  }
}

/** The package as part of the command: one file with its libraries inside, so that unused packages are never read. */
export async function compileChunk(project: Project): Promise<void> {
  const entries = project.manifest.tensekit?.entries ?? [];
  const options: BuildOptions = {
    format: 'cjs',
    // The ES module builds of libraries let esbuild drop what is unused.
    mainFields: ['module', 'main'],
    alias: { rxjs: join(ROOT, 'node_modules/rxjs/dist/esm/index.js') },
    minifyWhitespace: true,
    // esbuild exports through getters, which another chunk's hot loop would call at each use.
    footer: { js: 'module.exports={...module.exports};' },
    external: project.manifest.tensekit?.external,
    plugins: [
      siblings((id) => `${id.replace('@tensekit/', './')}.cjs`, true, entries),
      lazyChildProcess,
      noColourGuess,
    ],
  };
  await compile(project, 'index', join(BUNDLE, `${project.id}.cjs`), options, stamped);
  for (const entry of entries) {
    await compile(project, entry, join(BUNDLE, `${entry}.cjs`), options, stamped);
  }
}
