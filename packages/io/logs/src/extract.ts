import { badOption, listOption, type Options, type Run } from '@tensekit/kernel';
import { compilePattern, type Pattern } from '@tensekit/patterns';
import { InputError, isInputError } from '@tensekit/syntax';
import type { RowBlock } from './block';
import type { Columns, Field } from './columns';

/** One `--extract NAME=COL:REGEX`. Both `COL` and `REGEX` may hold colons, so the log's columns decide where it splits. */
export class Extraction {
  readonly name: string;
  /** The names that `COL` may be, the longest first. */
  readonly sources: readonly string[];
  private readonly rest: string;
  private found?: { readonly source: Field; readonly pattern: Pattern };

  constructor(rule: string) {
    const [, name, rest] = /^([^=]+)=(.+:.+)$/s.exec(rule) ?? [];
    if (!name?.trim()) throw badOption('extract', 'NAME=COL:REGEX', rule);
    this.name = name.trim();
    this.rest = rest;
    this.sources = [...rest.matchAll(/:/g)].map(({ index }) => rest.slice(0, index)).reverse();
  }

  apply(block: RowBlock, columns: Columns, slot: number, run: Run): void {
    this.found ??= this.resolve(columns);
    if (!this.found) return columns.fixed ? this.requireSource(columns) : undefined;
    const { source, pattern } = this.found;
    for (let row = 0; row < block.count; row++) {
      const text = block.text(source.slot, row);
      const match = text ? pattern.exec(text, run) : undefined;
      block.put(
        slot,
        row,
        (match && (match.length > 1 ? match.find((group, index) => index && group !== undefined) : match[0])) ?? '',
      );
    }
  }

  requireSource(columns: Columns): void {
    if (!this.found) columns.refuse(this.sources[this.sources.length - 1], '--extract');
  }

  private resolve(columns: Columns): Extraction['found'] {
    for (const name of this.sources) {
      const source = columns.find(name);
      if (source) return { source, pattern: compileUserPattern(this.rest.slice(name.length + 1), '--extract') };
    }
    return undefined;
  }
}

export type UserPattern = Pattern;

/** A regular expression that a flag gives. It runs in linear time, or under the budget. */
export function compileUserPattern(source: string, flag: string): UserPattern {
  try {
    // Python spells a named group with a P.
    return compilePattern(source.replaceAll('(?P<', '(?<'), /\\[pP]\{/.test(source) ? 'u' : '');
  } catch (error) {
    if (!isInputError(error)) throw error;
    const cause = error.diagnostics[0].message.split(' is bad: ').pop();
    throw new InputError({ code: 'bad-regex', message: `${flag} has a bad regular expression, /${source}/: ${cause}` });
  }
}

export const extractionsOf = (options: Options): Extraction[] =>
  (listOption(options, 'extract') ?? []).map((rule) => new Extraction(rule));
