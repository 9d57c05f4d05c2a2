// The part of the loop that scans a row by the templates of earlier rows. Those that start alike share their code.
import { parseTime, scanUtcTime, seek } from './scanning';
import { when, type ColumnShape, type RowShape } from './shape';
import type { Step, Template } from './template';

/** The bytes that a word may have where its value is read: none that ends one in prose, or hides a pair. */
export const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > 0x20 && !'"\'=,;|()[]{}'.includes(String.fromCharCode(byte))),
);

/** Each part is looked at only if those before it match, so the test ends at the end of the line. */
function matches(literal: readonly number[]): string {
  const { length } = literal;
  if (length < 4) return literal.map((byte, at) => `bytes[(at + ${at}) | 0] === ${byte}`).join(' && ') || 'true';
  const starts = Array.from({ length: Math.ceil(length / 4) }, (_, part) => Math.min(4 * part, length - 4));
  const wordAt = (start: number): number =>
    literal.slice(start, start + 4).reduceRight((word, byte) => (word << 8) | byte, 0);
  return starts.map((start) => `view.getInt32((at + ${start}) | 0, true) === ${wordAt(start)}`).join(' && ');
}

/** `escaped` becomes 1 for escapes of signs, and 2 for one that may stand for any character. */
const scanString = (isJson: boolean, escaped: string): string => `
  for (;;) {
    ${seek(0x20, 0x22, 0x5c)}
    if (byte !== 0x5c) break;
    byte = bytes[(at + 1) | 0];
    if (byte === 0x22 || byte === 0x5c || byte === 0x6e) ${escaped} |= 1;
    else if (${isJson ? 'isJsonEscape(bytes, at)' : 'byte >= 0x20'}) ${escaped} |= 2;
    else break rows;
    at = (at + 2) | 0;
  }`;

/** The commonest numbers are read here. */
const SCAN_SCALAR = `
  word = at;
  while (((byte = bytes[at]) ^ 0x30) < 10) at = (at + 1) | 0;
  if ((at === word || (byte !== 0x2c && byte !== 0x7d)) && (at = endOfScalar(bytes, word)) < 0) break rows;`;

function scanValue({ value, slot, length = 0 }: Step, { columns }: RowShape): string {
  const k = slot - 1;
  const { time, isCase, form }: ColumnShape = columns[k] ?? {};
  const isRead = time ?? isCase ?? form;
  if (time === 'utc' && value !== 'scalar') return scanUtcTime(k);
  const escaped = isRead ? `escaped${k}` : 'unread';
  const scans: Partial<Record<Step['value'], string>> = {
    string: scanString(true, escaped),
    quoted: scanString(false, escaped),
    scalar: SCAN_SCALAR,
    word: isRead
      ? 'while (IN_WORD[bytes[at]] !== 0) at = (at + 1) | 0;'
      : `if (IN_WORD[bytes[at]] === 0) break rows; ${seek(0x21, 0x3d)}`,
  };
  if (!isRead) return scans[value] ?? '';
  return `
    start${k} = (at - ${length}) | 0;
    ${scans[value] ?? ''}
    end${k} = ${value === 'scalar' ? `bytes[start${k}] === 0x6e ? start${k} : at` : 'at'};
    ${when(time, parseTime(k))}`;
}

function scanSteps(templates: readonly Template[], depth: number, shape: RowShape): string {
  const branches = new Map<string, Template[]>();
  for (const template of templates) {
    const key = JSON.stringify(template[depth]);
    branches.set(key, [...(branches.get(key) ?? []), template]);
  }
  // One literal may start another, as where a key has a string in one row and a number in the next.
  const longestFirst = [...branches.values()].sort(([a], [b]) => b[depth].literal.length - a[depth].literal.length);
  const codes = longestFirst.map((alike) => {
    const step = alike[0][depth];
    return `if (${matches(step.literal)}) {
      at = (at + ${step.literal.length}) | 0;
      ${when(step.value !== 'end', scanValue(step, shape))}
      ${step.value === 'end' ? '' : scanSteps(alike, depth + 1, shape)}
    } else `;
  });
  return `${codes.join('')} break rows;`;
}

const readBit = ({ form }: ColumnShape, k: number): string =>
  when(form === 'bits', `if (end${k} - start${k} !== 1 || (bit${k} = bytes[start${k}] ^ 0x30) > 1) break;`);

export function scanTemplatedRow(shape: RowShape): string {
  const { columns, templates = [] } = shape;
  const timeSlot = columns.findIndex(({ time }) => time) + 1;
  const usable = templates.filter((template) => !timeSlot || template.some(({ slot }) => slot === timeSlot));
  return `
    let unread = 0;
    ${scanSteps(usable, 0, shape)}
    ${columns.map(readBit).join('')}`;
}

const isDigit = (byte: number): boolean => (byte ^ 0x30) < 10;

export function isJsonEscape(bytes: Uint8Array, at: number): boolean {
  const sign = String.fromCharCode(bytes[at + 1]);
  if (sign !== 'u') return '/bfrt'.includes(sign);
  for (let digit = at + 2; digit < at + 6; digit++)
    if (!isDigit(bytes[digit]) && ((bytes[digit] | 0x20) - 0x61) >>> 0 > 5) return false;
  return true;
}
