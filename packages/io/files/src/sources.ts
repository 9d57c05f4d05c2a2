import { readText, type Source } from '@tensekit/kernel';
import { didYouMean, InputError, readPropertyFile, type PropertyText } from '@tensekit/syntax';
import { closeSync, createReadStream, fstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';

const CHUNK_BYTES = 512 * 1024;
const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission is denied',
};

function nearbyFiles(path: string): string[] {
  try {
    return readdirSync(dirname(path)).slice(0, 10_000);
  } catch {
    return [];
  }
}

/** A failure of the file system, as an error that names the file. */
export function fileError(path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const hint = code === 'ENOENT' ? didYouMean(basename(path), nearbyFiles(path)) : undefined;
  return new InputError({ code: 'bad-file', message: CAUSES[code] ?? message, hint, location: { file: path } });
}

function naming<T>(path: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Reads without the thread pool, into one buffer: the fastest way through a regular file. */
async function* regularChunks(name: string, descriptor: number, size: number): AsyncIterable<Uint8Array> {
  const buffer = new Uint8Array(Math.min(CHUNK_BYTES, Math.max(size, 4096)));
  for (let length; (length = naming(name, () => readSync(descriptor, buffer))) > 0;) yield buffer.subarray(0, length);
}

async function* streamChunks(name: string, stream: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  try {
    for await (const chunk of stream) yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
  } catch (error) {
    throw fileError(name, error);
  }
}

function reread(path: string, start: number, end: number): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const bytes = new Uint8Array(end - start);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
  } catch {
    // The file has gone since it was read. Only a row's text is lost, not the verdict.
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A file or a named pipe as a source. It throws an `InputError` at once if there is none. */
export function fileSource(path: string): Source {
  const stats = naming(path, () => statSync(path));
  if (stats.isDirectory()) throw fileError(path, { code: 'EISDIR' });
  if (!stats.isFile()) return { name: path, chunks: () => streamChunks(path, createReadStream(path)) };
  return {
    name: path,
    size: stats.size,
    reread: (start, end) => reread(path, start, end),
    async *chunks() {
      const descriptor = naming(path, () => openSync(path, 'r'));
      try {
        yield* regularChunks(path, descriptor, stats.size);
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

export function stdinSource(): Source {
  const name = 'stdin';
  const stats = naming(name, () => fstatSync(0));
  if (stats.isFile()) return { name, size: stats.size, chunks: () => regularChunks(name, 0, stats.size) };
  return { name, chunks: () => streamChunks(name, process.stdin) };
}

/** The properties of a `.tense` file. */
export async function loadProperties(path: string): Promise<PropertyText[]> {
  return readPropertyFile({ name: path, text: await readText(fileSource(path)) });
}
