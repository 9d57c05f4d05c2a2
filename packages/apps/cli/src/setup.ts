import { loadPlugin, nodeHost, resolvePlugin, type PluginModule } from '@tensekit/files';
import type { Checker, Options } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';
import { dirname } from 'node:path';
import { findConfig, readConfig } from './config';
import { workerThreads } from './threads';

export interface Setup {
  readonly checker: Checker;
  /** Defaults for the flags. */
  readonly options: Options;
  /** The plugins that the user has named, for threads that must load them again. */
  readonly pluginModules: readonly PluginModule[];
}

function valuesOf(flag: string, args: readonly string[]): string[] {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  return flags.flatMap((arg, index) => {
    if (arg === flag) return flags[index + 1] ?? [];
    return arg.startsWith(`${flag}=`) ? arg.slice(flag.length + 1) : [];
  });
}

/** The checker for one run of the command. It comes before the flags are parsed, as plugins add flags. */
export async function setUp(args: readonly string[]): Promise<Setup> {
  const file = valuesOf('--config', args).at(-1) ?? findConfig();
  const { plugins = [], options = {} } = file === undefined || file === 'none' ? {} : await readConfig(file);
  const named = [
    ...plugins.map((name) => resolvePlugin(name, dirname(file ?? ''))),
    ...valuesOf('--plugin', args).map((name) => resolvePlugin(name, '.')),
  ];
  const pluginModules = [...new Map(named.map((module) => [module.file, module])).values()];
  const loaded = await Promise.all(pluginModules.map(loadPlugin));
  const host = { ...nodeHost(), threads: workerThreads(pluginModules) };
  return { checker: createToolkit({ plugins: loaded.flat(), host }), options, pluginModules };
}
