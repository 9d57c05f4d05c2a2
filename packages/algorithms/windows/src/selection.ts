import type { Bits } from '@tensekit/models';

/** The events that an aggregate may range over, in groups of which the bindings pick one. Each group is in order. */
export interface Selection {
  /** Group `g` is the part from `offsets[g]` up to `offsets[g + 1]`. */
  readonly events: Int32Array;
  readonly offsets: Int32Array;
  /** The group that counts now; 0 if none does. */
  current(): number;
  /** What an event must meet besides, under the present bindings. With it, each window is walked in full. */
  readonly accepts?: (event: number) => boolean;
}

/** The events below `length` whose bits are set, in order. */
export function eventsIn(bits: Bits, length: number): Int32Array {
  // Room that is never written costs nothing.
  const events = new Int32Array(bits.length * 32);
  let count = 0;
  for (let k = 0; k < bits.length; k++)
    for (let word = bits[k]; word; word &= word - 1) events[count++] = k * 32 + 31 - Math.clz32(word & -word);
  while (count && events[count - 1] >= length) count--;
  return events.subarray(0, count);
}

/** One group of the events whose bits are set. */
export function selectionOf(bits: Bits, length: number): Selection {
  const events = eventsIn(bits, length);
  return { events, offsets: Int32Array.of(0, 0, events.length), current: () => 1 };
}
