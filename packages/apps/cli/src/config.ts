import { fileSource, importFile } from '@tensekit/files';
import { readText, type Options } from '@tensekit/kernel';
import { didYouMean, InputError, locate } from '@tensekit/syntax';
import { existsSync } from 'node:fs';

export interface Config {
  /** Package names, or paths from the file's folder. */
  readonly plugins?: readonly string[];
  /** Defaults for the flags, by their names in camel case. */
  readonly options?: Options;
}

const NAMES = ['', '.json', '.js', '.mjs', '.cjs'].map((ending) => `tense.config${ending}`);
const FIELDS = ['plugins', 'options', '$schema'];

/** Only the working folder is searched: a file beside an input, or further up, must not get to run code. */
export const findConfig = (): string | undefined => NAMES.find((name) => existsSync(name));

export const isCode = (file: string): boolean => /\.[cm]?js$/.test(file);

function badConfig(file: string, message: string, hint?: string): InputError {
  return new InputError({ code: 'bad-config', message, hint, location: { file } });
}

async function contentOf(file: string): Promise<unknown> {
  const source = fileSource(file);
  if (isCode(file)) {
    return importFile(file).then(
      (module) => module.default ?? module,
      (error: unknown) =>
        Promise.reject(badConfig(file, `it could not be loaded: ${(error as Error | undefined)?.message ?? error}`)),
    );
  }
  const text = await readText(source);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = Number(/position (\d+)/.exec(message)?.[1] ?? text.trimEnd().length);
    throw new InputError({
      code: 'bad-config',
      message: `this is not JSON: ${message}`,
      location: locate({ name: file, text }, position),
    });
  }
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export async function readConfig(file: string): Promise<Config> {
  const content = await contentOf(file);
  if (!isRecord(content)) throw badConfig(file, 'a configuration is an object with "plugins" and "options"');
  const stray = Object.keys(content).find((field) => !FIELDS.includes(field));
  if (stray !== undefined) throw badConfig(file, `a configuration has no field "${stray}"`, didYouMean(stray, FIELDS));
  const { plugins = [], options = {} } = content;
  if (!Array.isArray(plugins) || plugins.some((name) => typeof name !== 'string')) {
    throw badConfig(file, '"plugins" must be a list of package names or paths');
  }
  if (!isRecord(options)) throw badConfig(file, '"options" must be an object');
  return { plugins, options };
}
