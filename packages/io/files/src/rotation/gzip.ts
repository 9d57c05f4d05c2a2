import { createReadStream, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { constants, createGunzip, gunzipSync } from 'node:zlib';

/** As much as the first bytes of a gzipped file give. */
export const unpackStart = (bytes: Buffer): Buffer => gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });

/** Opens a nameless file with the content of a gzipped one. */
export async function unpack(packed: number): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'tense-'));
  const plain = openSync(join(folder, 'log'), 'w+');
  rmSync(folder, { recursive: true, force: true });
  const gunzip = createGunzip();
  createReadStream('', { fd: packed, start: 0, autoClose: false })
    .on('error', (error) => gunzip.destroy(error))
    .pipe(gunzip);
  for await (const chunk of gunzip as AsyncIterable<Buffer>)
    for (let written = 0; written < chunk.length;) written += writeSync(plain, chunk, written);
  return plain;
}
