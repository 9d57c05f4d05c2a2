// Writes the loop that takes plain rows from bytes to stored columns in one pass. The loop is made for one shape of
// row, so it has no dispatch on columns. Only numbers and the fragments below become code, never text of the input.
//
// A row is checked whole before anything is kept of it. At the least doubt the loop breaks, and leaves that row to
// the general reader. Its bytes: 0x0a line feed, 0x0d return, 0x20 space, 0x22 quote, 0x2e point, 0x30 zero.
import type { CellForm, Codes } from '../cells';
import type { TimeParser, TimeSpelling } from '../time/fast';
import { FRACTION_DIGITS, POWERS_OF_TEN, type Instants } from '../time/instants';
import type { Watermarks } from '../time/order';
import type { TickTarget } from '../time/ticks';
import type { KeyCache } from './key-cache';

/** What is done with one column. One with nothing to do is only passed over. */
export interface ColumnShape {
  readonly time?: TimeSpelling;
  readonly isCase?: boolean;
  /** How its values are stored. */
  readonly form?: CellForm;
  /** A value that the general reader must see: any at all, or one that is no boolean. */
  readonly refuses?: 'values' | 'non-booleans';
}

export interface RowShape {
  readonly delimiter: number;
  readonly columns: readonly ColumnShape[];
  /** Whether times must not go back. */
  readonly ordered: boolean;
  /** Code that has met only one type of array is faster, so each type gets its own. */
  readonly tickBytes?: number;
}

/** What a loop reads and writes. It moves `from` and `index` past the rows that it takes. */
export interface Lane {
  from: number;
  index: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Just past a line feed. */
  readonly inputEnd: number;
  readonly capacity: number;
  /** A row's number less its index. */
  readonly rowLead: number;
  /** By column. */
  readonly cells: readonly (Codes | undefined)[];
  readonly values: KeyCache;
  readonly caseIds: KeyCache;
  readonly cases: Int32Array;
  readonly ticks?: TickTarget;
  readonly parseTime?: TimeParser;
  readonly instants: Instants;
  readonly watermarks: Watermarks;
  isBoolean(bytes: Uint8Array, start: number, end: number): boolean;
}

export type RowLoop = (lane: Lane) => void;

const ISO_LENGTH = 19;

const when = (condition: unknown, code: string): string => (condition ? code : '');

// Each `scan…` fragment starts with `at` on a value, and leaves `at` and `byte` on what follows it.

const scanBit = (k: number): string => `
  const bit${k} = bytes[at] ^ 0x30;
  if (bit${k} > 1) break;
  byte = bytes[(at = (at + 1) | 0)];`;

/** Four digits at a time, then one. */
const scanNumber = (k: number, decimals: boolean): string => `
  const start${k} = at;
  let whole = 0, fraction = 0;
  for (let group; !(((group = view.getInt32(at, true) ^ 0x30303030) | (group + 0x76767676)) & 0x80808080); at = (at + 4) | 0) {
    const pairs = (Math.imul(group, 10) + (group >>> 8)) & 0x00ff00ff;
    whole = whole * 10000 + ((Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff);
  }
  for (; ((byte = bytes[at]) ^ 0x30) < 10; at = (at + 1) | 0) whole = whole * 10 + (byte ^ 0x30);
  if ((at - start${k} - 1) >>> 0 >= ${FRACTION_DIGITS}) break;
  ${when(
    decimals,
    `if (byte === 0x2e) {
      const point = at;
      while (((byte = bytes[(at = (at + 1) | 0)]) ^ 0x30) < 10) fraction = fraction * 10 + (byte ^ 0x30);
      if (at - point > ${FRACTION_DIGITS + 1}) break;
      fraction *= POWERS_OF_TEN[${FRACTION_DIGITS + 1} - (at - point)];
    }`,
  )}
  const end${k} = at;`;

/** A bare value without padding, or a quoted one that is its own bytes. The first `leap` bytes are checked later. */
const scanText = (k: number, delimiter: number, leap: number): string => `
  let start${k} = at, end${k} = at;
  byte = bytes[at];
  if (byte > 0x22 && byte !== ${delimiter}) {
    ${when(leap, `if ((at = (at + ${leap - 1}) | 0) >= inputEnd) break;`)}
    do {
      before = byte;
      byte = bytes[(at = (at + 1) | 0)];
    } while (byte !== ${delimiter} && byte > 0x0d);
    if (before === 0x20) break;
    end${k} = at;
  } else if (byte === 0x22) {
    start${k} = (at + 1) | 0;
    do byte = bytes[(at = (at + 1) | 0)];
    while (byte !== 0x22 && byte > 0x0d);
    if (byte !== 0x22) break;
    end${k} = at;
    byte = bytes[(at = (at + 1) | 0)];
  }
  filled |= end${k} - start${k};`;

const parseTime = (k: number): string => `
  if (!parseTime.parse(bytes, view, start${k}, end${k}, instants, 0)) break;
  const whole = instants.whole[0], fraction = instants.fraction[0];`;

function scanValue({ time, form }: ColumnShape, k: number, delimiter: number): string {
  if (form === 'bits') return scanBit(k);
  if (time === 'integer' || time === 'decimal') return scanNumber(k, time === 'decimal');
  return scanText(k, delimiter, time === 'iso' ? ISO_LENGTH : 0) + when(time, parseTime(k));
}

function scanRow({ columns, delimiter }: RowShape): string {
  const mayBeBlank = columns.every(({ time, form }) => !time && form !== 'bits');
  const separator = `
    if (byte !== ${delimiter}) break;
    at = (at + 1) | 0;`;
  return `
    let at = from, byte = 0, before = 0, filled = 0;
    ${columns.map((column, k) => scanValue(column, k, delimiter)).join(separator)}
    if (byte === 0x0d) byte = bytes[(at = (at + 1) | 0)];
    if (byte !== 0x0a || at >= inputEnd ${when(mayBeBlank, '|| !filled')}) break;`;
}

function checkValue({ refuses, form }: ColumnShape, k: number): string {
  if (!refuses || form === 'bits') return '';
  return `
    if (start${k} < end${k} ${when(refuses === 'non-booleans', `&& !isBoolean(bytes, start${k}, end${k})`)}) break;`;
}

/** A `+` unboxes each number once, and not in every round of the loop. */
const UNBOX_SCALE = `
  const origin = +lane.ticks.origin, perUnit = +lane.ticks.perUnit, limit = +lane.ticks.limit;
  const fractionPerTick = +lane.ticks.fractionPerTick;`;

const COMPUTE_TICK = `
  let tick = (whole - origin) * perUnit;
  if (fraction !== 0) {
    const part = fraction / fractionPerTick;
    if (part !== Math.floor(part)) break;
    tick += part;
  }
  if (!(tick < limit && tick > -limit)) break;`;

const findCase = (k: number): string => `
  const caseNumber = caseIds.keyOf(bytes, view, start${k}, end${k}) - 1;
  if (caseNumber < 0 || caseNumber >= latestRows.length) break;`;

const findKey = ({ form }: ColumnShape, k: number): string =>
  when(
    form && form !== 'bits',
    `
    const key${k} = values.keyOf(bytes, view, start${k}, end${k});
    ${when(form === 'narrow', `if (key${k} > 0xff) break;`)}`,
  );

const storeValue = ({ form }: ColumnShape, k: number): string =>
  form === 'bits' ? `cells${k}[index >>> 5] |= bit${k} << index;` : when(form, `cells${k}[index] = key${k};`);

const inOrder = (index: string): string =>
  `(whole > latestWhole[${index}] || (whole === latestWhole[${index}] && fraction >= latestFraction[${index}]))`;

/** How the latest time is kept: not at all, for each case, or for the whole log. */
const ORDERS = {
  none: { check: '', keep: '', close: '' },
  byCase: {
    check: `if (latestRows[caseNumber] && !${inOrder('caseNumber')}) break;`,
    keep: 'latestWhole[caseNumber] = whole; latestFraction[caseNumber] = fraction; latestRows[caseNumber] = index + rowLead;',
    close: '',
  },
  single: {
    check: `if (!${inOrder('0')}) break;`,
    keep: 'latestWhole[0] = whole; latestFraction[0] = fraction;',
    close: 'if (index > lane.index) latestRows[0] = index - 1 + rowLead;',
  },
};

function sourceOf(shape: RowShape): string {
  const { columns, ordered, tickBytes } = shape;
  const each = (fragment: (column: ColumnShape, k: number) => string): string => columns.map(fragment).join('');
  const caseColumn = columns.findIndex(({ isCase }) => isCase);
  const order = ORDERS[!ordered ? 'none' : caseColumn < 0 ? 'single' : 'byCase'];
  return `return function takePlainRows(lane) {
    const { bytes, view, values, caseIds, cases, parseTime, instants, isBoolean, rowLead } = lane;
    const { latest: { whole: latestWhole, fraction: latestFraction }, rows: latestRows } = lane.watermarks;
    ${when(tickBytes, `const ticks${tickBytes} = lane.ticks.numbers; ${UNBOX_SCALE}`)}
    ${each(({ form }, k) => when(form, `const cells${k} = lane.cells[${k}];`))}
    const inputEnd = lane.inputEnd | 0, capacity = lane.capacity | 0;
    let from = lane.from | 0, index = lane.index | 0;
    for (; index < capacity && from < inputEnd; index = (index + 1) | 0) {
      ${scanRow(shape)}
      ${each(checkValue)}
      ${when(tickBytes, COMPUTE_TICK)}
      ${when(caseColumn >= 0, findCase(caseColumn))}
      ${order.check}
      ${each(findKey)}
      ${each(storeValue)}
      ${when(tickBytes, `ticks${tickBytes}[index] = tick;`)}
      ${when(caseColumn >= 0, 'cases[index] = caseNumber;')}
      ${order.keep}
      from = (at + 1) | 0;
    }
    ${order.close}
    lane.from = from;
    lane.index = index;
  }`;
}

/** Nothing where code may not be made at run time, as under a strict content security policy. */
export function compileRowLoop(shape: RowShape): RowLoop | undefined {
  try {
    return new Function('POWERS_OF_TEN', `'use strict'; ${sourceOf(shape)}`)(POWERS_OF_TEN) as RowLoop;
  } catch (error) {
    if ((error as Error).name === 'EvalError') return undefined;
    throw error;
  }
}
