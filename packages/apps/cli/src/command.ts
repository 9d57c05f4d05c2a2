import { fileSource, loadProperties, stdinSource, type PluginModule } from '@tensekit/files';
import type { Checker, Flag, Options, Property, Result, Source } from '@tensekit/kernel';
import type { Terminal } from './terminal';

export const EXIT = { holds: 0, fails: 1, badInput: 2, unknown: 3 } as const;

export interface Setup {
  readonly checker: Checker;
  /** Defaults for the flags. */
  readonly options: Options;
  /** The plugins that the user has named, for threads that must load them again. */
  readonly pluginModules: readonly PluginModule[];
}

/** What a command runs with. */
export interface Invocation extends Setup {
  readonly terminal: Terminal;
  readonly operands: readonly (string | undefined)[];
  /** The flags that were given, by their names in camel case. */
  readonly options: Options;
}

export type CommandFlag = Omit<Flag, 'commands'> & { readonly short?: string };

/** A subcommand of `tense`. */
export interface CommandSpec {
  readonly name: string;
  /** As in the help, such as `<input>`. */
  readonly operands?: string;
  readonly summary: string;
  /** Besides those that plugins declare for it. */
  readonly flags: readonly CommandFlag[];
  readonly examples: readonly string[];
  /** Gives the exit status. Whatever is slow to load, it imports itself. */
  run(invocation: Invocation): Promise<number>;
}

export function exitStatus(results: readonly Result[]): number {
  const has = (...verdicts: string[]): boolean => results.some(({ verdict }) => verdicts.includes(verdict));
  if (has('error')) return EXIT.badInput;
  if (has('fails', 'unsat')) return EXIT.fails;
  return has('unknown') ? EXIT.unknown : EXIT.holds;
}

export const sourceNamed = (path: string | undefined): Source =>
  path === undefined || path === '-' ? stdinSource() : fileSource(path);

/** The properties of `-f`, then those of `-p`; and the options without these two. */
export async function takeProperties({
  formula = [],
  properties = [],
  ...options
}: Options): Promise<{ properties: Property[]; options: Options }> {
  const fromFiles = await Promise.all((properties as string[]).map(loadProperties));
  return { properties: [...(formula as string[]), ...fromFiles.flat()], options };
}
