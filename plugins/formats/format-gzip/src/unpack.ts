import type { Source } from '@tensekit/kernel';
import { InputError, isInputError } from '@tensekit/syntax';

/** Without `--max-unpacked`, a file is refused once it is past both: logs pack far less well, and bombs far better. */
const UNQUESTIONED_BYTES = 256 * 2 ** 20;
const MAX_RATIO = 200;

/** A piece may unpack to a thousand times its size before anyone can object. */
const PIECE_BYTES = 32 * 1024;

function tooLarge(file: string, limit: number | undefined): InputError {
  const size = limit === undefined ? `${MAX_RATIO} times its size` : `${limit.toLocaleString('en')} bytes`;
  return new InputError({
    code: 'too-large',
    message: `the file unpacks to more than ${size}`,
    hint: '--max-unpacked SIZE sets the limit',
    location: { file },
  });
}

function damaged(file: string, error: unknown): InputError {
  const { message, cause } = error as Error;
  const reason = (cause as Error | undefined)?.message ?? message;
  return new InputError({
    code: 'bad-gzip',
    message: `the file is not whole gzip data: ${reason}`,
    location: { file },
  });
}

/** The bytes inside a gzip file, as they come. */
export async function* unpack(source: Source, limit: number | undefined): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let packed = 0;
  let sourceFault: unknown;

  async function feed(): Promise<void> {
    for await (const chunk of source.chunks()) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
        const piece = new Uint8Array(chunk.subarray(at, at + PIECE_BYTES));
        packed += piece.length;
        await writer.write(piece);
      }
    }
    await writer.close();
  }

  feed().catch(async (error: unknown) => {
    if (isInputError(error)) sourceFault = error;
    await writer.abort(error).catch(() => undefined);
  });
  try {
    for (let unpacked = 0; ;) {
      const { done, value } = await reader
        .read()
        .catch((error: unknown) => Promise.reject(sourceFault ?? damaged(source.name, error)));
      if (done) return;
      unpacked += value.length;
      if (unpacked > (limit ?? Math.max(UNQUESTIONED_BYTES, MAX_RATIO * packed))) throw tooLarge(source.name, limit);
      yield value;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
