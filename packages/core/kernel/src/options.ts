import { InputError } from '@tensekit/syntax';

/** The flags of a job, by their names in camel case. Plugins read their own with the functions below. */
export interface Options {
  readonly logic?: string;
  readonly semantics?: string;
  readonly procedure?: string;
  readonly format?: string;
  /** Stands in for a file's ending: it is taken unless another format claims the input. */
  readonly defaultFormat?: string;
  /** Seconds, or text such as `30s` and `500ms`. */
  readonly timeout?: number | string;
  readonly maxStates?: number | string;
  /** Bytes, or text such as `512M` and `2G`. */
  readonly maxMemory?: number | string;
  /** The most nodes that a formula, given or translated, may have. */
  readonly maxFormulaSize?: number | string;
  /** Explore the whole input, and count it. */
  readonly stats?: boolean;
  readonly explain?: boolean;
  readonly [name: string]: unknown;
}

/** The error for an option whose value is not `expected`. */
export function badOption(name: string, expected: string, value: unknown): InputError {
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return new InputError({ code: 'bad-option', message: `--${flag} takes ${expected}, not ${JSON.stringify(value)}` });
}

export function textOption(options: Options, name: string): string | undefined {
  const value = options[name] ?? undefined;
  if (value === undefined || typeof value === 'string') return value;
  throw badOption(name, 'text', value);
}

export function choiceOption<T extends string>(options: Options, name: string, choices: readonly T[]): T | undefined {
  const value = options[name] ?? undefined;
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw badOption(name, choices.join(' or '), value);
}

export function flagOption(options: Options, name: string): boolean {
  const value = options[name] ?? false;
  if (typeof value === 'boolean') return value;
  throw badOption(name, 'true or false', value);
}

/** A list of texts. A single text is split at `separator`, if one is given. */
export function listOption(options: Options, name: string, separator?: string): string[] | undefined {
  const value = options[name] ?? undefined;
  if (value === undefined) return undefined;
  if (typeof value === 'string') return separator ? value.split(separator).map((part) => part.trim()) : [value];
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
  throw badOption(name, 'a list of texts', value);
}

function scaledOption(
  options: Options,
  name: string,
  expected: string,
  factor: (unit: string) => number | undefined,
): number | undefined {
  const value = options[name] ?? undefined;
  if (value === undefined) return undefined;
  const match = /^(\d*\.?\d+(?:e[+-]?\d+)?)\s*([a-z]*)$/.exec(String(value).trim().toLowerCase());
  const scaled = match ? Number(match[1]) * (factor(match[2]) ?? NaN) : NaN;
  if (scaled > 0) return scaled;
  throw badOption(name, expected, value);
}

/** A whole number above zero. */
export function countOption(options: Options, name: string): number | undefined {
  const expected = 'a whole number above 0';
  const count = scaledOption(options, name, expected, (unit) => (unit ? undefined : 1));
  if (count === undefined || Number.isInteger(count)) return count;
  throw badOption(name, expected, options[name]);
}

const MILLISECONDS = new Map(Object.entries({ '': 1e3, ms: 1, s: 1e3, m: 60e3, h: 3600e3, d: 86400e3 }));

export function millisecondsOption(options: Options, name: string): number | undefined {
  return scaledOption(options, name, 'a duration such as 30s', (unit) => MILLISECONDS.get(unit));
}

export function bytesOption(options: Options, name: string): number | undefined {
  return scaledOption(options, name, 'a size such as 512M or 2G', (unit) => {
    const power = ['', 'k', 'm', 'g', 't'].indexOf(unit.replace(/i?b$/, ''));
    return power < 0 ? undefined : 1024 ** power;
  });
}
