import type { Run } from '@tensekit/kernel';
import type { Times } from '@tensekit/models';
import type { Codes } from './cells';

/** How the rows become events: by case, and perhaps by time. */
export interface Arrangement {
  /** For each event, the index of its row. Absent if the file's order is right already. */
  readonly order?: Int32Array;
  readonly offsets: Int32Array;
}

function inFileOrder(length: number): Int32Array {
  const order = new Int32Array(length);
  for (let index = 0; index < length; index++) order[index] = index;
  return order;
}

/** A counting sort, so each case keeps its rows in order. Cases are numbered as they first come. */
export function groupByCase(cases: Int32Array, count: number): Arrangement {
  const offsets = new Int32Array(count + 1);
  let grouped = true;
  for (let index = 0; index < cases.length; index++) {
    offsets[cases[index] + 1]++;
    if (index && cases[index] < cases[index - 1]) grouped = false;
  }
  for (let number = 0; number < count; number++) offsets[number + 1] += offsets[number];
  if (grouped) return { offsets };
  const next = offsets.slice();
  const order = new Int32Array(cases.length);
  for (let index = 0; index < cases.length; index++) order[next[cases[index]]++] = index;
  return { order, offsets };
}

/** The rows, by their index, whose time is before that of the row above them in their case: how many, and the first. */
export function stragglersOf({ order, offsets }: Arrangement, ticks: Times['ticks']): { count: number; first: number } {
  let [count, first] = [0, Infinity];
  for (let number = 0; number + 1 < offsets.length; number++) {
    for (let event = offsets[number] + 1, end = offsets[number + 1]; event < end; event++) {
      const index = order ? order[event] : event;
      if (ticks[index] >= ticks[order ? order[event - 1] : event - 1]) continue;
      count++;
      first = Math.min(first, index);
    }
  }
  return { count, first };
}

/** Sorts each case stably. Logs are mostly in order, which the merge sort of arrays turns to account. */
export function sortByTime({ order: given, offsets }: Arrangement, ticks: Times['ticks'], run: Run): Arrangement {
  const order = given ?? inFileOrder(ticks.length);
  const compare = (a: number, b: number): number => {
    run.tick();
    return ticks[a] < ticks[b] ? -1 : ticks[a] > ticks[b] ? 1 : 0;
  };
  for (let number = 0; number + 1 < offsets.length; number++) {
    const [start, end] = [offsets[number], offsets[number + 1]];
    let rising = start + 1;
    while (rising < end && ticks[order[rising - 1]] <= ticks[order[rising]]) rising++;
    if (rising < end) order.set(Array.from(order.subarray(start, end)).sort(compare), start);
  }
  return { order, offsets };
}

export function gather<T extends Codes | Float64Array>(values: T, order: Int32Array | undefined): T {
  if (!order) return values;
  const gathered = values.slice() as T;
  for (let event = 0; event < order.length; event++) gathered[event] = values[order[event]];
  return gathered;
}

export function gatherTimes(times: Times, order: Int32Array | undefined): Times {
  const { ticks } = times;
  if (!order) return times;
  return { ...times, ticks: 'subarray' in ticks ? gather(ticks, order) : Array.from(order, (index) => ticks[index]) };
}
