import { loadPlugin, nodeHost, resolvePlugin } from '@tensekit/files';
import { printable } from '@tensekit/syntax';
import { createToolkit } from '@tensekit/toolkit';
import { dirname } from 'node:path';
import type { Setup } from './command';
import { COMMANDS } from './commands';
import { findConfig, isCode, readConfig } from './config';
import type { Terminal } from './terminal';
import { workerThreads } from './threads';

const ONLY_ASKING = ['-h', '--help', '-V', '--version'];

function valuesOf(flag: string, flags: readonly string[]): string[] {
  return flags.flatMap((arg, index) => {
    if (arg === flag) return flags[index + 1] ?? [];
    return arg.startsWith(`${flag}=`) ? arg.slice(flag.length + 1) : [];
  });
}

/** A configuration may run code, so it is looked for only by a command that is about to use it. */
function configFileOf(flags: readonly string[]): string | undefined {
  const takesOne = COMMANDS.find(({ name }) => name === flags[0])?.flags.some(({ id }) => id === 'config');
  if (!takesOne || flags.includes('--no-config')) return undefined;
  const named = valuesOf('--config', flags).at(-1);
  if (named !== undefined) return named === 'none' ? undefined : named;
  return flags.some((flag) => ONLY_ASKING.includes(flag)) ? undefined : findConfig();
}

/** The checker for one run of the command. It comes before the flags are parsed, as plugins add flags. */
export async function setUp(args: readonly string[], terminal: Terminal): Promise<Setup> {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const file = configFileOf(flags);
  const { plugins = [], options = {} } = file === undefined ? {} : await readConfig(file);
  if (file !== undefined) {
    const naming = plugins.length ? `, with the plugins ${plugins.join(', ')}` : '';
    if (isCode(file) || naming) terminal.remark(printable(`loaded ${file}${naming}; --no-config skips it`));
  }
  const named = [
    ...plugins.map((name) => resolvePlugin(name, dirname(file ?? ''))),
    ...valuesOf('--plugin', flags).map((name) => resolvePlugin(name, '.')),
  ];
  const pluginModules = [...new Map(named.map((module) => [module.file, module])).values()];
  const loaded = await Promise.all(pluginModules.map(loadPlugin));
  const host = { ...nodeHost(), threads: workerThreads(pluginModules) };
  return { checker: createToolkit({ plugins: loaded.flat(), host }), options, pluginModules };
}
