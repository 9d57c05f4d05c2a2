import { createRun, sourceOf, type Format, type Options, type Source } from '@tensekit/kernel';
import { htlOperators } from '@tensekit/logic-htl';
import { formatTime, timeAt, type Word } from '@tensekit/models';
import { parse, type Diagnostic } from '@tensekit/syntax';

export function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('a value is missing');
  return value;
}

export const formulaOf = (text: string) => parse(text, htlOperators).formula;

/** A source that hands out its bytes in chunks of this size, through one buffer, as a file does. */
export function chunked(content: string | Uint8Array, size: number): Source {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const buffer = new Uint8Array(size);
  return {
    name: 'log',
    async *chunks() {
      for (let at = 0; at < bytes.length; at += size) {
        const part = bytes.subarray(at, at + size);
        buffer.set(part);
        yield buffer.subarray(0, part.length);
      }
    },
  };
}

const events = (word: Word) => Array.from({ length: word.length }, (_, event) => event);
export const valuesOf = (word: Word, name: string) => events(word).map((event) => word.column(name)?.text(event) ?? '');
export const timesOf = (word: Word) =>
  events(word).map((event) => formatTime(timeAt(present(word.times), event), present(word.times)));
export const rowsOf = (word: Word) => events(word).map((event) => word.describe(event));
export const truthOf = (word: Word, atom: string) => word.truth(formulaOf(atom)).join('');

/** Reads and streams with one format, and keeps the warnings of the last call. */
export function readerOf(format: Format) {
  const warnings: Diagnostic[] = [];
  function start(content: string | Uint8Array | Source, options: Options, formula?: string) {
    warnings.length = 0;
    const run = createRun({ publish: (event) => event.type === 'warning' && warnings.push(event.diagnostic) });
    const source = typeof content === 'object' && 'chunks' in content ? content : sourceOf('log', content);
    return [source, { options, run, formulas: formula === undefined ? undefined : [formulaOf(formula)] }] as const;
  }
  return {
    warnings,
    codes: () => warnings.map(({ code }) => code),
    async read(content: string | Uint8Array | Source, options: Options = {}, formula?: string) {
      const [source, context] = start(content, options, formula);
      const word = (await present(format.read)(source, context)) as Word;
      for (const one of context.formulas ?? []) word.inspect(one, context.run);
      return word;
    },
    async stream(
      content: string | Source,
      options: Options = {},
      formula?: string,
      batches: Word[] = [],
      use?: (batch: Word) => unknown,
    ) {
      for await (const batch of present(format.stream)(...start(content, options, formula))) {
        use?.(batch as Word);
        batches.push(batch as Word);
      }
      return batches;
    },
  };
}
