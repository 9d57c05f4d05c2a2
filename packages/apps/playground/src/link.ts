// A setup as the fragment of a URL, which browsers send to no server: JSON, deflated, in base64url.
import { parseSetup, type Setup } from './setup';

/** A short link must not be able to unpack to more than a page can hold. */
export const MAX_SETUP_BYTES = 2 * 2 ** 20;

async function transformed(
  bytes: Uint8Array<ArrayBuffer>,
  transform: CompressionStream | DecompressionStream,
): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough(transform).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if ((length += next.value.length) > MAX_SETUP_BYTES) throw new Error('it is too large');
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** Gives nothing for a setup that is too large for a link. */
export async function packSetup(setup: Setup): Promise<string | undefined> {
  const json = new TextEncoder().encode(JSON.stringify(setup));
  if (json.length > MAX_SETUP_BYTES / 2) return undefined;
  const packed = await transformed(json, new CompressionStream('deflate'));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Rejects if the text is damaged or cut short, which deflate's checksum shows. */
export async function unpackSetup(text: string): Promise<Setup> {
  const packed = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (char) => char.charCodeAt(0));
  return parseSetup(new TextDecoder().decode(await transformed(packed, new DecompressionStream('deflate'))));
}
