import { packed, packedTruthOf, type Bits, type Word } from '@tensekit/models';
import { lcm, type Formula } from '@tensekit/syntax';
import { EXACT_LIMIT, tickOf, type Grid, type Tick } from './ticks';

/** A finite run of events: a log, or a lasso unrolled. */
export interface Events {
  readonly length: number;
  /** Empty if there are no times. */
  readonly ticks: ArrayLike<Tick>;
  readonly grid: Grid;
  /** Where each case starts, and where the last one ends. */
  readonly offsets: ArrayLike<number>;
  /** The log itself, for windows. A lasso has none. */
  readonly word?: Word;
  truth(atom: Formula): Bits;
}

const NO_TICKS = new Float64Array(0);

export function eventsOf(word: Word): Events {
  const ticks = word.times?.ticks ?? NO_TICKS;
  return {
    word,
    length: word.length,
    ticks: ticks as ArrayLike<Tick>,
    grid: { ticksPerUnit: word.times?.ticksPerUnit ?? 1n, big: typeof ticks[0] === 'bigint' },
    offsets: word.cases?.offsets ?? [0, word.length],
    truth: (atom) => packedTruthOf(word, atom),
  };
}

function unrollTimes({ times, loop, length }: Word, start: number, total: number): Pick<Events, 'ticks' | 'grid'> {
  if (!times || !loop?.period) return { ticks: NO_TICKS, grid: { ticksPerUnit: 1n, big: false } };
  const ticksPerUnit = lcm(times.ticksPerUnit, loop.period.d);
  const period = (loop.period.n * ticksPerUnit) / loop.period.d;
  const written = (i: number): bigint =>
    (BigInt(times.ticks[i]) - BigInt(times.ticks[0])) * (ticksPerUnit / times.ticksPerUnit);
  const grid = { ticksPerUnit, big: written(length - 1) + period * BigInt(total) >= EXACT_LIMIT };
  const ticks = grid.big ? new Array<Tick>(total) : new Float64Array(total);
  const round = tickOf(period, grid);
  for (let i = 0; i < total; i++)
    ticks[i] = i < length ? tickOf(written(i), grid) : ticks[i - (length - start)] + round;
  return { ticks, grid };
}

/** The events before the loop, which starts at `start`, and then so many rounds of it. */
export function unrolledEvents(word: Word, start: number, rounds: number): Events {
  const period = word.length - start;
  const length = start + rounds * period;
  function truth(atom: Formula): Bits {
    const bytes = new Uint8Array(length);
    bytes.set(word.truth(atom));
    for (let i = word.length; i < length; i++) bytes[i] = bytes[i - period];
    return packed(bytes);
  }
  return { length, offsets: [0, length], truth, ...unrollTimes(word, start, length) };
}
