import { badOption, decodeText, peek, textOption, utf16Encoding, type Options, type Source } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';

const SHORT_TEXT = 24;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

export function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end;) {
    const lead = bytes[at++];
    if (lead < 0x80) continue;
    if (lead < 0xc2 || lead > 0xf4) return false;
    for (let more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3; more > 0; more--) {
      if (at >= end || (bytes[at++] & 0xc0) !== 0x80) return false;
    }
  }
  return true;
}

/** The text of some bytes: UTF-8 if they are that, and else Windows-1252. */
export function decodeBytes(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at >= end) return text;
  }
  const part = bytes.subarray(start, end);
  const text = utf8.decode(part);
  return !text.includes('\ufffd') || isUtf8(bytes, start, end) ? text : decodeText(part);
}

/** Colour codes and the like, and the zero bytes that a crash leaves. */
// eslint-disable-next-line no-control-regex
const NOT_TEXT = /\x1b(?:\[[ -?]*[@-~]|[ -/]*[0-~])?|\0/g;

export const withoutCodes = (text: string): string => text.replace(NOT_TEXT, '');

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw badOption('encoding', 'the name of an encoding, such as utf-8 or windows-1252', encoding);
  }
}

function transcoded(source: Source, decoder: InstanceType<typeof TextDecoder>): Source {
  const encoder = new TextEncoder();
  return {
    name: source.name,
    async *chunks() {
      for await (const chunk of source.chunks()) yield encoder.encode(decoder.decode(chunk, { stream: true }));
      yield encoder.encode(decoder.decode());
    },
  };
}

const startsWith = (head: Uint8Array, ...bytes: number[]): boolean => bytes.every((byte, at) => head[at] === byte);

function refuseBinary(head: Uint8Array, file: string): void {
  const refuse = (message: string, hint: string): never => {
    throw new InputError({ code: 'not-text', message, hint, location: { file } });
  };
  if (startsWith(head, 0x50, 0x4b, 3, 4) || startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) {
    refuse('this is a workbook or a zip archive, not text', 'unpack it, or save the sheet as CSV');
  }
  if (head.length >= 4 && ((!head[0] && !head[1]) || (!head[2] && !head[3]))) {
    refuse('this is binary data or UTF-32', 'save it as UTF-8');
  }
}

/** The source in UTF-8, and the length of the byte-order mark that it starts with. */
export async function inUtf8(input: Source, options: Options): Promise<{ source: Source; markLength: number }> {
  const { head, source } = await peek(input, 4);
  refuseBinary(head, input.name);
  if (startsWith(head, 0xef, 0xbb, 0xbf)) return { source, markLength: 3 };
  const decoder = decoderFor(utf16Encoding(head) ?? textOption(options, 'encoding') ?? 'utf-8');
  return { source: decoder.encoding === 'utf-8' ? source : transcoded(source, decoder), markLength: 0 };
}
