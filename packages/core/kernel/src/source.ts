import { InputError } from '@tensekit/syntax';
import type { Run } from './run';

/** The bytes of an input, wherever they come from. */
export interface Source {
  /** The file's name, for messages and for its ending. */
  readonly name: string;
  /** In bytes, if known. */
  readonly size?: number;
  /**
   * Call it once. A chunk may be overwritten when the next is asked for, so copy what you keep. An empty one says
   * that the writer has been quiet for a while.
   */
  chunks(): AsyncIterable<Uint8Array>;
  /** Reads some bytes again, where that is possible, so that a reader need not keep them. */
  reread?(start: number, end: number): Uint8Array | undefined;
  /** Of a log that is followed through rotations: whether the chunk that starts at this offset opens another file. */
  startsFile?(offset: number): boolean;
  /** Set only where the user named this file and lets it run as code; never for the input of a job. */
  readonly executablePath?: string;
}

export const isSource = (value: unknown): value is Source =>
  typeof (value as Partial<Source> | undefined)?.chunks === 'function';

/** A source for what is in memory already. The name's ending picks the format. */
export function sourceOf(name: string, content: string | Uint8Array): Source {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return {
    name,
    size: bytes.length,
    reread: (start, end) => bytes.subarray(start, end),
    async *chunks() {
      if (bytes.length) yield bytes;
    },
  };
}

function concatBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/**
 * Reads at least `wanted` bytes, if there are so many, and gives them with a source that still has them all.
 * With `oneLine`, the end of the first line is far enough.
 */
export async function peek(
  source: Source,
  wanted: number,
  oneLine = false,
): Promise<{ head: Uint8Array; source: Source }> {
  const rest = source.chunks()[Symbol.asyncIterator]();
  const taken: Uint8Array[] = [];
  for (let length = 0; length < wanted;) {
    const next = await rest.next();
    if (next.done) break;
    taken.push(new Uint8Array(next.value));
    length += next.value.length;
    if (oneLine && next.value.includes(0x0a)) break;
  }
  const head = taken.length === 1 ? taken[0] : concatBytes(taken);
  async function* chunks(): AsyncIterable<Uint8Array> {
    try {
      // A new file must start a chunk.
      if (source.startsFile) yield* taken;
      else if (head.length) yield head;
      yield* { [Symbol.asyncIterator]: (): AsyncIterator<Uint8Array> => rest };
    } finally {
      await rest.return?.();
    }
  }
  return { head, source: withChunks(source, chunks) };
}

/** The same source, whose bytes come by another way. */
export function withChunks(source: Source, chunks: Source['chunks']): Source {
  const { name, size, executablePath } = source;
  const [reread, startsFile] = [source.reread?.bind(source), source.startsFile?.bind(source)];
  return { name, size, executablePath, chunks, reread, startsFile };
}

/** The UTF-16 flavour that a byte-order mark, or else the zero bytes of ASCII text, shows. */
export function utf16Encoding(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (head.length < 2) return undefined;
  if ((head[0] === 0xff && head[1] === 0xfe) || (head[0] !== 0 && head[1] === 0)) return 'utf-16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || (head[0] === 0 && head[1] !== 0)) return 'utf-16be';
  return undefined;
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Decodes UTF-8 or UTF-16, with or without a byte-order mark. A line that is not UTF-8 is taken as Windows-1252, and
 * spoils no other line.
 */
export function decodeText(bytes: Uint8Array): string {
  const wide = utf16Encoding(bytes);
  const whole = wide ? new TextDecoder(wide).decode(bytes) : strictUtf8(bytes);
  if (whole !== undefined) return whole;
  const legacy = new TextDecoder('windows-1252');
  const lines: string[] = [];
  for (let start = 0; start < bytes.length;) {
    const line = bytes.subarray(start, (start = bytes.indexOf(0x0a, start) + 1 || bytes.length));
    // Without `stream`, Node 20 takes a shortcut that reads the bytes 0x80 to 0x9f as Latin-1.
    lines.push(strictUtf8(line) ?? legacy.decode(line, { stream: true }).replace(/^ï»¿/, ''));
  }
  return lines.join('');
}

/** The most bytes of a file that is read whole. */
const MAX_TEXT_BYTES = 256 * 1024 * 1024;

/** The whole source as text, with every kind of line ending turned into `\n`. It keeps to the memory of a `run`. */
export async function readText(source: Source, maxBytes: number = MAX_TEXT_BYTES, run?: Run): Promise<string> {
  const refuseBeyondLimit = (length: number): void => {
    if (length <= maxBytes) return;
    const message = `the file is larger than the limit of ${Math.round(maxBytes / 2 ** 20)} MiB for its format`;
    throw new InputError({ code: 'too-large', message, location: { file: source.name } });
  };
  refuseBeyondLimit(source.size ?? 0);
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source.chunks()) {
    refuseBeyondLimit((length += chunk.length));
    run?.tick(chunk.length);
    chunks.push(new Uint8Array(chunk));
  }
  run?.reserve(3 * length);
  run?.reserveHeap(2 * length);
  return decodeText(concatBytes(chunks)).replace(/\r\n?/g, '\n');
}
