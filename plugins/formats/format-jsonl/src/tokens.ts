// Each function finds the end of a JSON token that starts at `at`, or gives -1. A line feed ends every search.

const code = (sign: string): number => sign.charCodeAt(0);
/** The last two are not JSON, but Python writes them. */
const LITERALS = new Map(
  ['true', 'false', 'null', 'NaN', 'Infinity'].map((word) => [code(word), Uint8Array.from(word, code)]),
);
const ESCAPES = new Set([...'"\\/bfnrt'].map(code));

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
const isHexDigit = (byte: number): boolean => isDigit(byte) || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66);

export function skipSpaces(bytes: Uint8Array, at: number): number {
  while (bytes[at] === 0x20 || bytes[at] === 0x09) at++;
  return at;
}

/** The first quote, backslash or control character. Most strings end there. */
export function endOfPlainText(bytes: Uint8Array, at: number): number {
  for (let byte = bytes[at]; byte !== 0x22 && byte !== 0x5c && byte >= 0x20;) byte = bytes[++at];
  return at;
}

/** The closing quote of a string, from anywhere in it outside an escape. */
export function closingQuote(bytes: Uint8Array, at: number): number {
  while (bytes[(at = endOfPlainText(bytes, at))] === 0x5c) {
    if (ESCAPES.has(bytes[at + 1])) at += 2;
    else if (bytes[at + 1] === 0x75 && [2, 3, 4, 5].every((ahead) => isHexDigit(bytes[at + ahead]))) at += 6;
    else return -1;
  }
  return bytes[at] === 0x22 ? at : -1;
}

function endOfDigits(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isDigit(bytes[at])) at++;
  return at > start ? at : -1;
}

/** A number, `true`, `false` or `null`. */
export function endOfScalar(bytes: Uint8Array, at: number): number {
  if (bytes[at] === 0x2d && bytes[at + 1] === 0x49) at++;
  const literal = bytes[at] > 0x39 ? LITERALS.get(bytes[at]) : undefined;
  if (literal) {
    for (let index = 1; index < literal.length; index++) if (bytes[at + index] !== literal[index]) return -1;
    return at + literal.length;
  }
  at = endOfDigits(bytes, bytes[at] === 0x2d ? at + 1 : at);
  if (at >= 0 && bytes[at] === 0x2e) at = endOfDigits(bytes, at + 1);
  if (at < 0 || (bytes[at] | 0x20) !== 0x65) return at;
  return endOfDigits(bytes, bytes[at + 1] === 0x2b || bytes[at + 1] === 0x2d ? at + 2 : at + 1);
}
