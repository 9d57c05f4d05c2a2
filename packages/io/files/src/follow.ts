import type { Source } from '@tensekit/kernel';
import { InputError, type Diagnostic } from '@tensekit/syntax';
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { fileError, fileSource } from './sources';

const CHUNK_BYTES = 512 * 1024;
const POLL_MS = 25;
/** So many of the last bytes are read again, to notice a file that was emptied and has already grown back. */
const TAIL_BYTES = 64;
const PATIENCE_MS = 2000;
const LINE_FEED = 0x0a;

export interface FollowSettings {
  /** Ends the source as if the file ended there. */
  readonly signal?: { readonly aborted: boolean };
  /** Hears of a last line that has long been without its line break. */
  readonly warn?: (diagnostic: Diagnostic) => void;
}

class GrowingFile {
  private readonly descriptor: number;
  private readonly buffer = Buffer.allocUnsafe(TAIL_BYTES + CHUNK_BYTES);
  private tail = Buffer.alloc(0);
  private position = 0;

  constructor(private readonly path: string) {
    this.descriptor = openSync(path, 'r');
  }

  get endsMidLine(): boolean {
    return this.tail.length > 0 && !this.tail.subarray(-2).includes(LINE_FEED);
  }

  /** The bytes that are new; none if there are none yet. */
  read(): Uint8Array {
    // Looked at first, so that what was written before a rotation is still read.
    const replaced = this.isReplaced();
    const { buffer, tail } = this;
    const end = readSync(this.descriptor, buffer, 0, buffer.length, this.position - tail.length);
    if (end < tail.length || !tail.equals(buffer.subarray(0, tail.length))) this.refuse('truncated or overwritten');
    if (end === tail.length && replaced) this.refuse('moved, removed or replaced');
    this.position += end - tail.length;
    this.tail = Buffer.from(buffer.subarray(Math.max(0, end - TAIL_BYTES), end));
    return new Uint8Array(buffer.buffer, buffer.byteOffset + tail.length, end - tail.length);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private isReplaced(): boolean {
    const [held, named] = [fstatSync(this.descriptor), statSync(this.path, { throwIfNoEntry: false })];
    return named?.ino !== held.ino || named.dev !== held.dev;
  }

  private refuse(fate: string): never {
    throw new InputError({
      code: 'file-changed',
      message: `the file was ${fate} after ${this.position.toLocaleString('en')} bytes, so rows may have been lost`,
      hint: 'to go on across rotations, pipe it in: tail -F -n +1 FILE | tense monitor -',
      location: { file: this.path },
    });
  }
}

async function* growingChunks(path: string, { signal, warn }: FollowSettings): AsyncIterable<Uint8Array> {
  let file: GrowingFile | undefined;
  try {
    file = new GrowingFile(path);
    for (let waited = 0; !signal?.aborted;) {
      const chunk = file.read();
      waited = chunk.length ? 0 : waited + POLL_MS;
      if (chunk.length) yield chunk;
      else await new Promise((resume) => setTimeout(resume, POLL_MS));
      if (waited !== PATIENCE_MS || !file.endsMidLine) continue;
      const message = 'the last line has no line break yet, and is not read until it has';
      warn?.({ code: 'partial-line', message, location: { file: path } });
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? fileError(path, error) : error;
  } finally {
    file?.close();
  }
}

/**
 * A file from its start, and then whatever is appended to it. It throws an `InputError` if the file is truncated or
 * rotated. A named pipe is read until its writer closes it.
 */
export function followSource(path: string, settings: FollowSettings = {}): Source {
  const source = fileSource(path);
  return source.size === undefined ? source : { name: path, chunks: () => growingChunks(path, settings) };
}
