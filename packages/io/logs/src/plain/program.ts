// Writes the loop that takes plain rows from bytes to stored columns in one pass. The loop is made for one shape of
// row, so it has no dispatch on columns. Only numbers and fixed fragments become code, never text of the input.
//
// A row is checked whole before anything is kept of it. At the least doubt the loop breaks, and leaves that row to
// the general reader.
import { startOfMinute, type TimeParser } from '../time/fast';
import { POWERS_OF_TEN, type Instants } from '../time/instants';
import type { Watermarks } from '../time/order';
import type { TickTarget } from '../time/ticks';
import { scanDelimitedRow } from './delimited';
import type { KeyCache } from './key-cache';
import { DECLARE_MINUTE } from './scanning';
import { when, type ColumnShape, type RowShape } from './shape';
import { IN_WORD, isJsonEscape, scanTemplatedRow } from './templated';

/** What a loop reads and writes. It moves `from` and `index` past the rows that it takes. */
export interface Lane {
  from: number;
  index: number;
  /** Whether it stopped only for want of room. */
  isFull: boolean;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Just past a line feed. */
  readonly inputEnd: number;
  capacity: number;
  /** A row's number less its index. */
  readonly rowLead: number;
  /** By column: its bits, or room for its finds, of which the first are those of the row `index`. */
  readonly cells: readonly (Int32Array | undefined)[];
  readonly caseIds: KeyCache;
  readonly cases: Int32Array;
  readonly ticks?: TickTarget;
  readonly parseTime?: TimeParser;
  readonly instants: Instants;
  readonly watermarks: Watermarks;
  endOfScalar?(bytes: Uint8Array, at: number): number;
  isBoolean(bytes: Uint8Array, start: number, end: number): boolean;
}

export type RowLoop = (lane: Lane) => void;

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
  if (escaped${k}) break;
  const caseNumber = caseIds.keyOf(bytes, view, start${k}, end${k}) - 1;
  if (caseNumber < 0 || caseNumber >= latestRows.length) break;`;

function storeValue({ form }: ColumnShape, k: number): string {
  if (form === 'bits') return `cells${k}[index >>> 5] |= bit${k} << index;`;
  return when(
    form,
    `cells${k}[find] = start${k}; cells${k}[(find + 1) | 0] = end${k}; cells${k}[(find + 2) | 0] = escaped${k};`,
  );
}

/** A row is known to be whole only once the next is, so the last is given back. */
const giveBack = ({ columns }: RowShape): string => `
  if (index > lane.index) {
    index = (index - 1) | 0;
    from = lastFrom;
    ${columns.map(({ form }, k) => when(form === 'bits', `cells${k}[index >>> 5] &= ~(1 << index);`)).join('')}
  }`;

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
    const { bytes, view, endOfScalar, caseIds, cases, parseTime, instants, isBoolean, rowLead } = lane;
    ${DECLARE_MINUTE}
    const { latest: { whole: latestWhole, fraction: latestFraction }, rows: latestRows } = lane.watermarks;
    ${when(tickBytes, `const ticks${tickBytes} = lane.ticks.numbers; ${UNBOX_SCALE}`)}
    ${each(({ form }, k) => when(form, `const cells${k} = lane.cells[${k}];`))}
    const inputEnd = lane.inputEnd | 0, capacity = lane.capacity | 0;
    let from = lane.from | 0, index = lane.index | 0, find = 0, lastFrom = 0;
    rows: for (; index < capacity && from < inputEnd; index = (index + 1) | 0) {
      let at = from, byte = 0, word = 0, marks = 0, whole = 0, fraction = 0;
      ${each((_, k) => `let start${k} = 0, end${k} = 0, escaped${k} = 0, bit${k} = 0;`)}
      ${shape.templates ? scanTemplatedRow(shape) : scanDelimitedRow(shape)}
      ${each(checkValue)}
      ${when(tickBytes, COMPUTE_TICK)}
      ${when(caseColumn >= 0, findCase(caseColumn))}
      ${order.check}
      ${each(storeValue)}
      ${when(tickBytes, `ticks${tickBytes}[index] = tick;`)}
      ${when(caseColumn >= 0, 'cases[index] = caseNumber;')}
      ${order.keep}
      lastFrom = from;
      from = at;
      find = (find + 3) | 0;
    }
    lane.isFull = index === capacity;
    ${when(shape.mayGoOn, giveBack(shape))}
    ${order.close}
    lane.from = from;
    lane.index = index;
  }`;
}

const HELPERS = { POWERS_OF_TEN, IN_WORD, startOfMinute, isJsonEscape };

/** Nothing where code may not be made at run time, as under a strict content security policy. */
export function compileRowLoop(shape: RowShape): RowLoop | undefined {
  try {
    return new Function(...Object.keys(HELPERS), `'use strict'; ${sourceOf(shape)}`)(
      ...Object.values(HELPERS),
    ) as RowLoop;
  } catch (error) {
    if ((error as Error).name === 'EvalError') return undefined;
    throw error;
  }
}
