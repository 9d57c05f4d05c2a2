import type { Lexicon } from '@tensekit/models';
import type { RowBlock, RowFault } from './block';
import type { Field } from './columns';
import type { Codes } from './cells';

const NEITHER = 2;
const UNTESTED = 3;

function truthOfText(text: string): number {
  return /^(?:1|1\.0|true|yes)$/i.test(text) ? 1 : /^(?:0|0\.0|false|no)$/i.test(text) ? 0 : NEITHER;
}

const SPELLINGS = ['true', 'false', 'yes', 'no'].map((text) => new TextEncoder().encode(text));

/** Whether the bytes are a boolean in a common spelling. */
export function isBooleanAt(bytes: Uint8Array, start: number, end: number): boolean {
  const length = end - start;
  if (length === 1) return (bytes[start] | 1) === 0x31;
  for (let k = 0; k < SPELLINGS.length; k++) {
    const spelling = SPELLINGS[k];
    if (spelling.length !== length) continue;
    for (let at = 0; at < length; at++) if ((bytes[start + at] | 0x20) !== spelling[at]) return false;
    return true;
  }
  return false;
}

export const notBoolean = ({ name }: Field, value: string): RowFault => ({
  code: 'not-boolean',
  problem: `has ${JSON.stringify(value.slice(0, 40))} in the column ${JSON.stringify(name)}, which a formula uses as a boolean`,
  hint: `compare the column instead, as in ${name} = 1`,
});

/** The truth of each value, up to the first that is no boolean. A missing value is false. */
export function readBooleans(codes: Codes, lexicon: Lexicon): { truth: Uint8Array; oddAt?: number } {
  const truths = new Uint8Array(lexicon.size).fill(UNTESTED, 1);
  const truth = new Uint8Array(codes.length);
  for (let event = 0; event < codes.length; event++) {
    const key = codes[event];
    if (truths[key] > 1 && (truths[key] = truthOfText(lexicon.text(key))) === NEITHER) return { truth, oddAt: event };
    truth[event] = truths[key];
  }
  return { truth };
}

/** Which columns hold booleans. A column's first value decides, so that a stream agrees with a whole log. */
export class BooleanColumns {
  private readonly verdicts = new Map<Field, boolean>();

  /** Undefined while the column has had no value. */
  startsAsBoolean(field: Field): boolean | undefined {
    return this.verdicts.get(field);
  }

  observe(block: RowBlock, field: Field): void {
    const { spans } = block;
    for (let row = 0, at = block.base(field.slot); row < block.count && !this.verdicts.has(field); row++, at += 2) {
      if (spans[at] < spans[at + 1] && !block.dropped[row])
        this.verdicts.set(field, truthOfText(block.text(field.slot, row)) !== NEITHER);
    }
  }

  /** Drops the rows in which a column of booleans has something else. */
  dropOddRows(block: RowBlock, field: Field): void {
    if (!this.verdicts.get(field)) return;
    const { bytes, spans, count } = block;
    for (let row = 0, at = block.base(field.slot); row < count; row++, at += 2) {
      if (spans[at] === spans[at + 1] || isBooleanAt(bytes, spans[at], spans[at + 1])) continue;
      const text = block.text(field.slot, row);
      if (truthOfText(text) === NEITHER) block.drop(row, notBoolean(field, text));
    }
  }
}
