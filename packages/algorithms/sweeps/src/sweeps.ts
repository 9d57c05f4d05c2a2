/** The future operators on a track. Without time they take 32 events a step, and with it a witness a step. */
import { both, complement, firstSet, lastSet, setRange, type Bits } from './bits';
import type { Tick, Window } from './ticks';
import { Pointer, type Track } from './track';

function next(bits: Bits, { links }: Track): Bits {
  const out = new Int32Array(bits.length);
  for (let k = out.length - 1, carry = 0; k >= 0; carry = bits[k--] << 31)
    out[k] = ((bits[k] >>> 1) | carry) & links[k];
  return out;
}

/** `keep U goal`. Within a word, the goal spreads through `keep` by doubling steps, as a carry does in an adder. */
function untimedUntil(keep: Bits, goal: Bits, { links }: Track): Bits {
  const out = new Int32Array(goal.length);
  for (let k = out.length - 1, carry = 0; k >= 0; carry = out[k--] << 31) {
    let open = keep[k] & links[k];
    let found = goal[k] | (open & carry);
    for (let stride = 1; stride < 32; stride <<= 1) {
      found |= open & (found >>> stride);
      open &= open >>> stride;
    }
    out[k] = found;
  }
  return out;
}

/** The rank up to which a witness serves, in the case from `start` up to `end`. It must not fall as witnesses rise. */
export type Service = (witness: number, start: number, end: number) => number;

/**
 * The events that some witness serves within `most` ticks. For the first event that is not settled yet, it takes the
 * latest witness that is in time, as that one serves furthest. So the wider the window, the fewer the steps.
 */
export function cover(witnesses: Bits, track: Track, most: Tick, servesUpTo: Service): Bits {
  const out = new Int32Array(witnesses.length);
  const { offsets } = track;
  const deadline = new Pointer(track, most);
  const opening = new Pointer(track, -most - track.one);
  for (let k = 1; k < offsets.length && most >= 0; k++) {
    const start = offsets[k - 1];
    const end = offsets[k];
    for (let settled = start, unused = start; settled < end;) {
      const late = deadline.beyond(settled, start, end);
      let witness = lastSet(witnesses, unused, late);
      if (witness < 0) {
        witness = firstSet(witnesses, late, end);
        if (witness < 0) break;
        settled = opening.beyond(witness, start, end);
      }
      const served = servesUpTo(witness, start, end);
      if (served > settled) {
        setRange(out, settled, served);
        settled = served;
      }
      unused = witness + 1;
    }
  }
  return out;
}

/** `F goal` within a window that ends. */
function eventually(goal: Bits, track: Track, { least, most }: Window, strict: boolean): Bits {
  if (least <= 0) return cover(goal, track, most, (witness) => (strict ? witness : witness + 1));
  const tooNear = new Pointer(track, -least);
  return cover(goal, track, most, (witness, start, end) => tooNear.beyond(witness, start, end));
}

/** `keep U goal` where the goal is at least `least` ticks away: until then, `keep` holds and the goal is still due. */
function delayedUntil(keep: Bits, goal: Bits, track: Track, least: Tick, strict: boolean): Bits {
  const due = untimedUntil(keep, goal, track);
  if (least <= 0) return strict ? next(due, track) : due;
  const dueNext = next(due, track);
  const lapses = complement(both(keep, dueNext, due), due);
  const lapsesSoon = eventually(lapses, track, { least: 0, most: least - track.one }, strict);
  return both(dueNext, complement(lapsesSoon, lapsesSoon), dueNext);
}

/** `keep U goal`. The first goal in the window is the best witness, so both ends can be tested apart. */
export function until(keep: Bits | undefined, goal: Bits, track: Track, window: Window, strict: boolean): Bits {
  if (window.most === Infinity)
    return delayedUntil(keep ?? new Int32Array(goal.length).fill(-1), goal, track, window.least, strict);
  const inTime = eventually(goal, track, window, strict);
  return keep ? both(inTime, delayedUntil(keep, goal, track, window.least, strict), inTime) : inTime;
}

/** `X goal`. */
export function step(goal: Bits, track: Track, { least, most }: Window): Bits {
  const out = next(goal, track);
  if (least <= 0 && most === Infinity) return out;
  const { offsets } = track;
  const end = offsets[offsets.length - 1];
  for (let rank = firstSet(out, offsets[0], end); rank >= 0; rank = firstSet(out, rank + 1, end)) {
    const gap = track.gapAfter(rank);
    if (gap < least || gap > most) out[rank >>> 5] ^= 1 << rank;
  }
  return out;
}
