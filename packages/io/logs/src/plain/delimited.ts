// The part of the loop that scans a row of delimited values, quoted as in CSV.
import { parseTime, scanNumber, scanUtcTime, seek } from './scanning';
import { when, type ColumnShape, type RowShape } from './shape';

const ISO_LENGTH = 19;

const scanBit = (k: number): string => `
  bit${k} = bytes[at] ^ 0x30;
  if (bit${k} > 1) break;
  byte = bytes[(at = (at + 1) | 0)];`;

/** A bare value without padding, or a quoted one on one line. The first `leap` bytes are checked later. */
const scanText = (k: number, delimiter: number, leap: number): string => `
  start${k} = end${k} = at;
  byte = bytes[at];
  if (byte > 0x22 && byte !== ${delimiter}) {
    ${when(leap, `if ((at = (at + ${leap}) | 0) >= inputEnd) break;`)}
    ${seek(0x0e, delimiter)}
    if (bytes[(at - 1) | 0] === 0x20) break;
    end${k} = at;
  } else if (byte === 0x22) {
    start${k} = (at + 1) | 0;
    for (;;) {
      at = (at + 1) | 0;
      ${seek(0x0e, 0x22)}
      if (byte !== 0x22) {
        if (byte === 0x0a || byte === 0x0d || byte === 0) break rows;
        continue;
      }
      if ((byte = bytes[(at = (at + 1) | 0)]) !== 0x22) break;
      escaped${k} = 1;
    }
    end${k} = (at - 1) | 0;
  }
  filled |= end${k} - start${k};`;

/** Some writers quote every value. */
const scanQuotedOrNot = (scan: string): string => `{
  const isQuoted = bytes[at] === 0x22;
  if (isQuoted) at = (at + 1) | 0;
  ${scan}
  if (isQuoted) {
    if (byte !== 0x22) break;
    byte = bytes[(at = (at + 1) | 0)];
  }
}`;

function scanValue({ time, form }: ColumnShape, k: number, delimiter: number): string {
  if (form === 'bits') return scanBit(k);
  if (time === 'integer' || time === 'decimal') return scanNumber(k, time === 'decimal');
  if (time === 'utc') return scanQuotedOrNot(scanUtcTime(k));
  return scanText(k, delimiter, time === 'iso' ? ISO_LENGTH : 0) + when(time, parseTime(k));
}

export function scanDelimitedRow({ columns, delimiter }: RowShape): string {
  const mayBeBlank = columns.every(({ time, form }) => !time && form !== 'bits');
  const separator = `
    if (byte !== ${delimiter}) break;
    at = (at + 1) | 0;`;
  return `
    let filled = 0;
    ${columns.map((column, k) => scanValue(column, k, delimiter)).join(separator)}
    if (byte === 0x0d) byte = bytes[(at = (at + 1) | 0)];
    if (byte !== 0x0a || at >= inputEnd ${when(mayBeBlank, '|| !filled')}) break;
    at = (at + 1) | 0;`;
}
