import type { ScanContext } from '@tensekit/logs';
import { InputError } from '@tensekit/syntax';
import { RecordSplitter, type Input } from './record';

/** A table's header, as a checkpoint has it. */
export interface KnownHeader {
  readonly names: readonly string[];
  readonly delimiter: string;
  readonly line: number;
}

/** Where the rows start in the next file of a rotated table, which may have the header again. Nothing if more input is needed. */
export function skipRepeatedHeader(
  input: Input,
  from: number,
  { names, delimiter, line: headerLine }: KnownHeader,
  { file }: ScanContext,
): { at: number; line: number } | undefined {
  const record = new RecordSplitter(delimiter.charCodeAt(0));
  for (let [at, line] = [from, 1]; line <= headerLine;) {
    const next = at < input.end ? record.split(input, at) : -1;
    if (next < 0) return input.last ? { at: from, line: 1 } : undefined;
    const written = Array.from({ length: record.count }, (_, place) =>
      record.text(input.bytes, place).trim().replace(/\s+/g, ' '),
    );
    // Unnamed and repeated columns have been named by their place.
    const isSame = (name: string, place: number): boolean =>
      [name, `${name}_${place + 1}`, name || `column${place + 1}`].includes(names[place]);
    if (written.length === names.length && written.every(isSame)) return { at: next, line: line + record.lines };
    if (2 * new Set(written.filter((name) => names.includes(name))).size > names.length) {
      throw new InputError({
        code: 'header-changed',
        message: `the file after the rotation has other columns: ${written.join(', ')} instead of ${names.join(', ')}`,
        hint: 'start the monitor anew on this file',
        location: { file, line },
      });
    }
    [at, line] = [next, line + record.lines];
  }
  return { at: from, line: 1 };
}
