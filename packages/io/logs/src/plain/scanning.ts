// The fragments of the loop that find values. Each starts with `at` on a value, and leaves `at` and `byte` on what
// follows it. Its bytes: 0x0a line feed, 0x0d return, 0x20 space, 0x22 quote, 0x2e point, 0x30 zero, 0x5c backslash.
import { FRACTION_DIGITS } from '../time/instants';
import { when } from './shape';

const fourOf = (byte: number): number => Math.imul(byte, 0x01010101);

/** Moves on to the first byte that is below `floor`, or one of `signs`. It looks at four at a time, without a branch for each. */
export const seek = (floor: number, ...signs: number[]): string => `
  for (;; at = (at + 4) | 0) {
    word = view.getInt32(at, true);
    marks = (((word - ${fourOf(floor)}) | 0)${signs.map((sign) => ` | ((word ^ ${fourOf(sign)}) - 0x01010101)`).join('')}) & ~word & ${fourOf(0x80)};
    if (marks !== 0) break;
  }
  at = (at + ((31 - Math.clz32(marks & (0 - marks))) >> 3)) | 0;
  byte = bytes[at];`;

export const scanNumber = (k: number, decimals: boolean): string => `
  start${k} = at;
  for (let group; !(((group = view.getInt32(at, true) ^ 0x30303030) | (group + 0x76767676)) & 0x80808080); at = (at + 4) | 0) {
    const pairs = (Math.imul(group, 10) + (group >>> 8)) & 0x00ff00ff;
    whole = whole * 10000 + ((Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff);
  }
  for (; ((byte = bytes[at]) ^ 0x30) < 10; at = (at + 1) | 0) whole = whole * 10 + (byte ^ 0x30);
  if ((at - start${k} - 1) >>> 0 >= ${FRACTION_DIGITS}) break rows;
  ${when(
    decimals,
    `if (byte === 0x2e) {
      const point = at;
      while (((byte = bytes[(at = (at + 1) | 0)]) ^ 0x30) < 10) fraction = fraction * 10 + (byte ^ 0x30);
      if (at - point > ${FRACTION_DIGITS + 1}) break rows;
      fraction *= POWERS_OF_TEN[${FRACTION_DIGITS + 1} - (at - point)];
    }`,
  )}
  end${k} = at;`;

/** Most rows are in the minute of the row before, whose sixteen bytes the loop keeps. */
export const DECLARE_MINUTE = `let minute = NaN, minute0 = 0, minute1 = 0, minute2 = 0, minute3 = 0;`;

const isInMinute = (at: string): string =>
  [3, 2, 1, 0].map((part) => `view.getInt32((${at} + ${4 * part}) | 0, true) === minute${part}`).join(' && ');

/** An ISO time in UTC. */
export const scanUtcTime = (k: number): string => `
  if (((at + 20) | 0) > inputEnd) break rows;
  if (!(${isInMinute('at')})) {
    minute = +startOfMinute(bytes, at);
    ${[0, 1, 2, 3].map((part) => `minute${part} = view.getInt32((at + ${4 * part}) | 0, true);`).join(' ')}
  }
  word = view.getInt32((at + 16) | 0, true) ^ 0x2e30303a;
  if ((word | (word + 0x767a00)) & 0x8080ff) break rows;
  whole = minute + (Math.imul((word >> 8) & 15, 10) + ((word >> 16) & 15));
  start${k} = at;
  byte = bytes[(at = (at + 19) | 0)];
  if (byte === 0x2e) {
    let digits = 0;
    while (((byte = bytes[(at = (at + 1) | 0)]) ^ 0x30) < 10) digits = (Math.imul(digits, 10) + (byte ^ 0x30)) | 0;
    const places = (at - start${k} - 20) | 0;
    if ((places - 1) >>> 0 > 8) break rows;
    fraction = digits * POWERS_OF_TEN[${FRACTION_DIGITS} - places];
  }
  if (byte === 0x5a) byte = bytes[(at = (at + 1) | 0)];
  end${k} = at;`;

export const parseTime = (k: number): string => `
  if (escaped${k} || !parseTime.parse(bytes, view, start${k}, end${k}, instants, 0)) break rows;
  whole = instants.whole[0];
  fraction = instants.fraction[0];`;
