import * as program from '@tensekit/format-program';
import * as xstate from '@tensekit/format-xstate';
import { definePlugin, isStop, Stop, type Format, type Plugin, type Run, type Source } from '@tensekit/kernel';
import { InputError, isInputError } from '@tensekit/syntax';
import type { BuildFailure } from 'esbuild';
import { createRequire } from 'node:module';
import { dirname, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { locatorOf, scriptNameOf, type Bundle } from './places';

/** A model may import these without installing them. */
const PROVIDED = new Map<string, unknown>([
  ['@tensekit/format-program', program],
  ['@tensekit/format-xstate', xstate],
]);

function badModule({ name }: Source, message: string, hint?: string): InputError {
  return new InputError({ code: 'bad-module', message, hint, location: { file: name } });
}

/** The module and what it imports, as one CommonJS script. */
async function compile(path: string): Promise<Bundle> {
  const { build } = await import('esbuild');
  try {
    const { outputFiles } = await build({
      entryPoints: [path],
      bundle: true,
      write: false,
      outfile: `${path}.bundle.js`,
      sourcemap: 'external',
      platform: 'node',
      format: 'cjs',
      target: `node${process.versions.node}`,
      // A plugin, as a `paths` entry of the user's tsconfig would outrank the option `external`.
      plugins: [
        {
          name: 'provided',
          setup: (builder) =>
            builder.onResolve({ filter: /^@tensekit\/format-(program|xstate)$/ }, ({ path: id }) => ({
              path: id,
              external: true,
            })),
        },
      ],
      define: { 'import.meta.url': JSON.stringify(pathToFileURL(path).href) },
      logLevel: 'silent',
    });
    const [script, map] = ['.js', '.map'].map((ending) => outputFiles.find((file) => file.path.endsWith(ending)));
    return { path, script: script?.text ?? '', map: () => map?.text ?? '{}' };
  } catch (error) {
    const diagnostics = (error as Partial<BuildFailure>).errors?.map(({ text, location: at }) => ({
      code: 'bad-module',
      message: text,
      location: at
        ? { file: at.file, line: at.line, column: at.column + 1, length: at.length, lineText: at.lineText }
        : { file: relative('.', path) },
    }));
    throw diagnostics?.length ? new InputError(...diagnostics) : error;
  }
}

function execute(bundle: Bundle, source: Source, run: Run): Record<string, unknown> {
  const { path, script } = bundle;
  const module = { exports: {} };
  const load = createRequire(path);
  try {
    const body = compileFunction(script, ['module', 'exports', 'require', '__filename', '__dirname'], {
      filename: scriptNameOf(bundle),
    });
    const call = (): unknown =>
      body(module, module.exports, (id: string) => PROVIDED.get(id) ?? load(id), path, dirname(path));
    if (run.interruptibly) run.interruptibly(call);
    else call();
  } catch (error) {
    if (isStop(error)) throw new Stop(`${error.message}; the module did not finish loading`);
    const locate = locatorOf(bundle);
    const location = locate((error as Error | undefined)?.cause) ?? locate(error) ?? { file: source.name };
    if (isInputError(error))
      throw new InputError(...error.diagnostics.map((fault) => ({ ...fault, location: fault.location ?? location })));
    const message = `running the module failed: ${(error as Error | undefined)?.message ?? error}`;
    throw new InputError({ code: 'bad-module', message, location });
  }
  return module.exports;
}

const looksLikeModel = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && ['next', 'transition', 'kind'].some((field) => field in value);

function modelAmong(exported: Record<string, unknown>, source: Source): unknown {
  if (typeof exported.default === 'object' && exported.default) return exported.default;
  const models = [exported, ...Object.values(exported)].filter(looksLikeModel);
  if (looksLikeModel(exported) || models.length === 1) return models[0];
  throw badModule(
    source,
    `the module exports ${models.length ? 'several models' : 'no model'}`,
    'make the model its default export',
  );
}

const format: Format = {
  id: 'module',
  title: 'A TypeScript or JavaScript module that exports a model or an XState machine',
  extensions: ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'],
  async read(source, context) {
    const path = source.executablePath;
    if (path === undefined)
      throw badModule(
        source,
        'a module is run only if it is named to "tense check", never from a job, a pipe or an archive',
      );
    const bundle = await compile(path);
    const value = modelAmong(execute(bundle, source, context.run), source);
    const withPlaces: program.ProgramContext = { ...context, locate: locatorOf(bundle) };
    for (const reader of [program.programs(), xstate.xstate()].flatMap(({ formats = [] }) => formats)) {
      const model = reader.fromValue?.(value, withPlaces);
      if (model) return model;
    }
    return { value };
  },
};

export const modules = (): Plugin => definePlugin({ name: '@tensekit/format-module', formats: [format] });
