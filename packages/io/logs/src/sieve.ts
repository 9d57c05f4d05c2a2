// A column that formulas only search need not be kept. A value that holds none of the texts sought fails each search,
// so one stand-in serves for all such values, and most rows cost a glance at a few bytes.
import type { RowBlock } from './block';
import { fold, type Field } from './columns';
import type { Needs, Sieve } from './needs';

/** It has no character that a sought text can have. */
export const STAND_IN = '…';

/** What no format escapes, and no other character is normalised to. */
const PLAIN_RUN = /[ !#-&(-.0-:<-JL-[^_a-~]+/g;
const MAX_LENGTH = 255;

const lowered = (byte: number): number => (byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte);

/** Horspool's search, in any letter case. */
class Search {
  private readonly text: Uint8Array;
  private readonly skips: Uint8Array;

  constructor(text: string) {
    const { length } = text;
    this.text = Uint8Array.from(text.toLowerCase(), (sign) => sign.charCodeAt(0));
    this.skips = new Uint8Array(256).fill(length);
    [...text].forEach((sign, at) => {
      for (const spelling of [sign.toLowerCase(), sign.toUpperCase()])
        this.skips[spelling.charCodeAt(0)] = length - 1 - at;
    });
  }

  occursIn(bytes: Uint8Array, start: number, end: number): boolean {
    const { text, skips } = this;
    const last = text.length - 1;
    for (let at = start + last; at < end;) {
      const skip = skips[bytes[at]];
      if (skip === 0) {
        let matched = 1;
        while (matched <= last && lowered(bytes[at - matched]) === text[last - matched]) matched++;
        if (matched > last) return true;
      }
      at += skip || 1;
    }
    return false;
  }
}

export class ValueSieve {
  private constructor(
    private readonly searches: readonly Search[],
    private readonly texts: readonly string[],
  ) {}

  /** Nothing if some text has no part that surely stands in the input as it is. Numbers may be respelt. */
  static of(sieves: readonly Sieve[]): ValueSieve | undefined {
    const texts = sieves.map(({ text }) => {
      const runs = text.match(PLAIN_RUN)?.filter((run) => /[a-df-z]|\d\.\d+\.\d/i.test(run)) ?? [];
      return runs.sort((a, b) => b.length - a.length)[0]?.slice(0, MAX_LENGTH) ?? '';
    });
    return texts.includes('')
      ? undefined
      : new ValueSieve(
          texts.map((text) => new Search(text)),
          texts,
        );
  }

  /** Whether it keeps all that the other would. */
  covers(other: ValueSieve | undefined): boolean {
    return other?.texts.every((text) => this.texts.includes(text)) ?? false;
  }

  keeps(bytes: Uint8Array, start: number, end: number): boolean {
    const { searches } = this;
    for (let index = 0; index < searches.length; index++) if (searches[index].occursIn(bytes, start, end)) return true;
    return false;
  }

  apply(block: RowBlock, slot: number): void {
    const standIn = block.stash(STAND_IN);
    const standInEnd = block.stash('');
    const { bytes, spans, count } = block;
    for (let row = 0, at = block.base(slot); row < count; row++, at += 2) {
      if (spans[at] === spans[at + 1] || this.keeps(bytes, spans[at], spans[at + 1])) continue;
      spans[at] = standIn;
      spans[at + 1] = standInEnd;
    }
  }
}

/** Nothing unless the formulas only search the column. */
export function sieveFor({ sieves, atoms, columns, others }: Needs, { name }: Field): ValueSieve | undefined {
  const uses = [...atoms, ...columns, ...others].filter((use) => fold(use) === fold(name));
  const sought = uses.length === 1 ? sieves.get(uses[0]) : undefined;
  return sought && ValueSieve.of(sought);
}
