import type { Run } from '@tensekit/kernel';
import type { Column } from '@tensekit/models';

/** Numbers the combinations of keys in some columns, from 1. A combination with a missing value has 0. */
export interface Numbering {
  /** The number of an event that was entered, by its place among those. */
  readonly numberOf: (index: number) => number;
  /** All numbers are below this. */
  readonly count: number;
  /** The number of a combination; 0 if no event has it. */
  find(keys: Int32Array): number;
}

function hashed(columns: readonly Int32Array[], entered: Int32Array, run: Run): Numbering {
  const size = 2 ** Math.ceil(Math.log2(2 * (entered.length + 1)));
  run.reserve(4 * (size + entered.length));
  /** By open addressing: one more than the place of an event that has the combination. */
  const table = new Int32Array(size);
  const numbers = new Int32Array(entered.length);
  const matches = (index: number, keys: Int32Array): boolean => {
    for (let i = 0; i < keys.length; i++) if (columns[i][entered[index]] !== keys[i]) return false;
    return true;
  };
  const slotOf = (keys: Int32Array): number => {
    let hash = 0;
    for (let i = 0; i < keys.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ keys[i], 0x9e3779b1);
    let slot = (hash ^ (hash >>> 15)) & (size - 1);
    while (table[slot] && !matches(table[slot] - 1, keys)) slot = (slot + 1) & (size - 1);
    return slot;
  };
  const own = new Int32Array(columns.length);
  let count = 1;
  for (let index = 0; index < entered.length; index++) {
    let complete = 1;
    for (let i = 0; complete && i < columns.length; i++) complete = own[i] = columns[i][entered[index]];
    if (!complete) continue;
    const slot = slotOf(own);
    numbers[index] = table[slot] ? numbers[table[slot] - 1] : count++;
    table[slot] = index + 1;
  }
  const find = (keys: Int32Array): number => {
    const example = table[slotOf(keys)];
    return example && numbers[example - 1];
  };
  return { numberOf: (index) => numbers[index], count, find };
}

/** `entered` lists the events that need a number. One column is numbered by its keys already. */
export function numberingOf(columns: readonly Column[], entered: Int32Array, run: Run): Numbering {
  if (columns.length > 1)
    return hashed(
      columns.map((column) => column.keys()),
      entered,
      run,
    );
  const [column] = columns;
  if (!column) return { numberOf: () => 1, count: 2, find: () => 1 };
  const keys = column.keys();
  return { numberOf: (index) => keys[entered[index]], count: column.keyCount, find: ([key]) => key };
}
