import { PLUGIN_API, type Plugin } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../package.json';
import { lendPackagesTo } from './lending';
import { vetShape } from './shapes';

/** A plugin's module: the name that the user gave, and the file that it stands for. */
export interface PluginModule {
  readonly name: string;
  readonly file: string;
}

type Exports = string | null | undefined | Exports[] | { readonly [key: string]: Exports };

interface Manifest {
  readonly peerDependencies?: Readonly<Record<string, string>>;
  /** `plugin` names the export that makes the plugin. */
  readonly tensekit?: { readonly plugin?: string };
}

function badPlugin(name: string, fault: string, hint?: string): InputError {
  return new InputError({ code: 'bad-plugin', message: `the plugin ${name} ${fault}`, hint });
}

/** The file that an `exports` map offers Node. Node's own resolver serves only `require`, and only by package name. */
function exportedFile(exports: Exports): string | undefined {
  if (typeof exports !== 'object' || exports === null) return exports ?? undefined;
  const choices = Array.isArray(exports)
    ? exports
    : ['.', 'node', 'require', 'import', 'default'].map((key) => exports[key]);
  return choices.map(exportedFile).find(Boolean);
}

function entryOf(folder: string): string {
  const manifest = join(folder, 'package.json');
  const entry = existsSync(manifest) ? exportedFile(JSON.parse(readFileSync(manifest, 'utf8')).exports) : undefined;
  return entry ? join(folder, entry) : folder;
}

/** Finds a plugin by its path or its package name, as seen from a folder. It runs none of its code. */
export function resolvePlugin(name: string, from: string): PluginModule {
  const { resolve: resolveModule } = createRequire(join(resolve(from), 'package.json'));
  const isPath = name.startsWith('.') || isAbsolute(name);
  const installed = isPath ? [] : (resolveModule.paths(name) ?? []).map((modules) => join(modules, name));
  const place = [...installed, resolve(from, name)].find((path) => existsSync(path));
  try {
    const target = place && statSync(place).isDirectory() ? entryOf(place) : (place ?? name);
    return { name, file: resolveModule(target) };
  } catch {
    if (place) throw badPlugin(name, 'has no file to load', 'build it first');
    throw badPlugin(
      name,
      `was not found from ${resolve(from)}`,
      isPath ? undefined : `install it with "npm install ${name}"`,
    );
  }
}

const isPlugin = (value: unknown): value is Plugin =>
  typeof value === 'object' && value !== null && 'api' in value && 'name' in value;

function nearestManifest(folder: string): Manifest {
  const manifest = join(folder, 'package.json');
  if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, 'utf8'));
  return dirname(folder) === folder ? {} : nearestManifest(dirname(folder));
}

/** All of Tensekit's packages share one version, so this package's is the kernel's. */
async function vetKernelRange({ peerDependencies }: Manifest): Promise<void> {
  const range = peerDependencies?.['@tensekit/kernel'];
  if (range === undefined) return;
  const { default: Range } = await import('semver/classes/range.js');
  // "workspace:*" and "file:…" name a place, not a version.
  if (range.includes(':') || new Range(range, { includePrerelease: true }).test(version)) return;
  throw new Error(`it needs @tensekit/kernel ${range}, and this is version ${version}`);
}

/** The plugins that a value stands for: itself, a list, what a function returns, or what a module exports. */
async function pluginsIn(value: unknown, exportName: string | undefined): Promise<Plugin[]> {
  if (isPlugin(value)) return [value];
  if (typeof value === 'function') return pluginsIn(await value(), undefined);
  if (Array.isArray(value)) return (await Promise.all(value.map((item) => pluginsIn(item, undefined)))).flat();
  if (typeof value !== 'object' || value === null) return [];
  const exported = value as Record<string, unknown>;
  const chosen = [exportName ?? 'plugin', 'default', 'plugin'].find((key) => key in exported);
  return chosen ? pluginsIn(exported[chosen], exportName) : Object.values(exported).filter(isPlugin);
}

/** Runs a JavaScript module of either kind, and gives its exports. */
export async function importFile(file: string): Promise<Record<string, unknown>> {
  lendPackagesTo(resolve(file));
  const { importUrl } = await import('./import-url');
  return importUrl(pathToFileURL(resolve(file)).href);
}

/** Runs a plugin's module. Call it only for a module that the user has named. */
export async function loadPlugin({ name, file }: PluginModule): Promise<Plugin[]> {
  let plugins: Plugin[];
  try {
    const manifest = nearestManifest(dirname(file));
    await vetKernelRange(manifest);
    plugins = await pluginsIn(await importFile(file), manifest.tensekit?.plugin);
    plugins.filter(({ api }) => api === PLUGIN_API).forEach(vetShape);
  } catch (error) {
    throw badPlugin(
      name,
      `could not be loaded: ${String((error as Error | undefined)?.message ?? error).split('\n')[0]}`,
    );
  }
  if (plugins.length) return [...new Set(plugins)];
  throw badPlugin(
    name,
    'exports no plugin',
    'export the result of definePlugin, or a function that gives it, as the default',
  );
}
