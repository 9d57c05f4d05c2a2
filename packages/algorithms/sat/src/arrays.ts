import type { Run } from '@tensekit/kernel';

type Numbers = Int32Array | Uint8Array;

/** A copy of the array with room for `length` items. Its bytes count against the run's memory. */
export function enlarged<T extends Numbers>(array: T, length: number, run: Run): T {
  run.reserve(length * array.BYTES_PER_ELEMENT);
  const copy = new (array.constructor as new (length: number) => T)(length);
  copy.set(array);
  return copy;
}

const FEW = 24;

/** Sorts the first `count` items, least first. For a few, a call of the built-in sort costs more than sorting. */
export function sortStart(items: Int32Array, count: number): void {
  if (count > FEW) {
    items.subarray(0, count).sort();
    return;
  }
  for (let i = 1; i < count; i++) {
    const item = items[i];
    let j = i;
    for (; j > 0 && items[j - 1] > item; j--) items[j] = items[j - 1];
    items[j] = item;
  }
}
