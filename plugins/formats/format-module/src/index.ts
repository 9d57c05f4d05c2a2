import * as program from '@tensekit/format-program';
import * as xstate from '@tensekit/format-xstate';
import { definePlugin, type Format, type Plugin, type Source } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import type { BuildFailure } from 'esbuild';
import { createRequire } from 'node:module';
import { dirname, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';

/** A model may import these without installing them. */
const PROVIDED = new Map<string, unknown>([
  ['@tensekit/format-program', program],
  ['@tensekit/format-xstate', xstate],
]);

function badModule({ name }: Source, message: string, hint?: string): InputError {
  return new InputError({ code: 'bad-module', message, hint, location: { file: name } });
}

/** The module and what it imports, as one CommonJS script. */
async function compile(path: string): Promise<string> {
  const { build } = await import('esbuild');
  try {
    const { outputFiles } = await build({
      entryPoints: [path],
      bundle: true,
      write: false,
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
    return outputFiles[0].text;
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

function execute(script: string, path: string, source: Source): Record<string, unknown> {
  const module = { exports: {} };
  const load = createRequire(path);
  try {
    const body = compileFunction(script, ['module', 'exports', 'require', '__filename', '__dirname'], {
      filename: path,
    });
    body(module, module.exports, (id: string) => PROVIDED.get(id) ?? load(id), path, dirname(path));
  } catch (error) {
    throw badModule(source, `running the module failed: ${(error as Error | undefined)?.message ?? error}`);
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
  async read(source) {
    const path = source.executablePath;
    if (path === undefined)
      throw badModule(
        source,
        'a module is run only if it is named to "tense check", never from a job, a pipe or an archive',
      );
    return { value: modelAmong(execute(await compile(path), path, source), source) };
  },
};

export const modules = (): Plugin => definePlugin({ name: '@tensekit/format-module', formats: [format] });
