import type { Run } from '@tensekit/kernel';
import { didYouMean, InputError, MAX_DIGITS, parseRational, type Location, type Rational } from '@tensekit/syntax';

export type Path = readonly (string | number)[];
export type Fields = Readonly<Record<string, unknown>>;

const REMARKS = new Set(['$schema', '$comment', 'comment', 'description', 'name', 'title']);

export const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function formatPath(path: Path): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
  return steps.join('').replace(/^\./, '') || 'the input';
}

function nameOf(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  return isRecord(value) ? 'an object' : typeof value === 'string' ? JSON.stringify(value.slice(0, 40)) : String(value);
}

/** Reads the parts of a JSON value, and refuses those of the wrong shape by their path. */
export class Shape {
  /** Of the part that was refused. Finding it in the text is slow, and waits until there is a fault. */
  faultyPath?: Path;

  constructor(private readonly run: Run) {}

  readonly locate = (path: Path): Location | undefined => {
    this.faultyPath = path;
    return undefined;
  };

  refuse(path: Path, code: string, message: string, hint?: string): never {
    throw new InputError({ code, message, hint, location: this.locate(path) });
  }

  expected(path: Path, what: string, value: unknown): never {
    const fault = value === undefined ? `is missing: it must be ${what}` : `must be ${what}, not ${nameOf(value)}`;
    return this.refuse(path, 'bad-shape', `${formatPath(path)} ${fault}`);
  }

  /** An object. If its `known` fields are given, any other gets a warning. */
  record(value: unknown, path: Path, known?: readonly string[]): Fields {
    this.run.tick();
    if (!isRecord(value)) return this.expected(path, 'an object', value);
    if (!known) return value;
    for (const key in value) {
      if (known.includes(key) || REMARKS.has(key)) continue;
      const message = `the field ${JSON.stringify(key)} means nothing here, and is ignored`;
      this.run.warn({ code: 'unknown-field', message, hint: didYouMean(key, known) });
    }
    return value;
  }

  list(value: unknown, path: Path): readonly unknown[] {
    return Array.isArray(value) ? value : this.expected(path, 'a list', value);
  }

  names(value: unknown, path: Path): readonly string[] {
    const list = this.list(value, path);
    const odd = list.findIndex((item) => typeof item !== 'string');
    return odd < 0 ? (list as string[]) : this.expected([...path, odd], 'a name in quotes', list[odd]);
  }

  rational(value: unknown, path: Path): Rational {
    const number = ['string', 'number', 'bigint'].includes(typeof value)
      ? parseRational(String(value).trim())
      : undefined;
    return number ?? this.expected(path, `a number such as 2, 0.1 or "3/2", of at most ${MAX_DIGITS} digits`, value);
  }

  /** A value as text; `null` is the empty one. */
  scalar(value: unknown, path: Path): string {
    if (value === null || value === undefined) return '';
    return typeof value === 'object' ? this.expected(path, 'a text, a number or a boolean', value) : String(value);
  }
}
