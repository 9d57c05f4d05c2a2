/** Words and signals as sets of cells, on a grid that is fine enough for one formula. */
import { timeAt, type Signal, type TimeScale, type Word } from '@tensekit/models';
import {
  add,
  ceil,
  lcm,
  multiply,
  rational,
  subformulas,
  subtract,
  type Formula,
  type Rational,
} from '@tensekit/syntax';
import { firstSet } from './bits';
import { append, type Cells } from './cells';
import { eventsOf, unrolledEvents, type Events } from './events';
import { binderHeight } from './regions';
import { EXACT_LIMIT, tickOf, ticksFrom, type Grid, type Tick } from './ticks';

/** Time that starts at cell 0. */
export interface Timeline {
  /** The cell after the last one that `cellsOf` speaks of. If there is a loop, one round of it ends there. */
  readonly end: Tick;
  cellsOf(atom: Formula): Cells;
}

/** What must be known of an input to choose its grid. Times are in its unit, and count from its start. */
export interface Extent {
  readonly scale: TimeScale;
  readonly denominator: bigint;
  readonly duration: Rational;
  /** With the length of time before the loop's first round. */
  readonly loop?: { readonly lead: Rational; readonly period: Rational };
  /** The events or segments that are written. */
  readonly size: number;
}

export function extentOfSignal({ segments, loop, scale }: Signal): Extent {
  const origin = segments[0].from;
  return {
    scale,
    denominator: segments.reduce((common, { to }) => lcm(common, to.d), lcm(origin.d, loop?.period.d ?? 1n)),
    duration: subtract(segments[segments.length - 1].to, origin),
    loop: loop && { lead: subtract(segments[loop.start].from, origin), period: loop.period },
    size: segments.length,
  };
}

export function extentOfWord(word: Word, times: NonNullable<Word['times']>): Extent {
  const { loop } = word;
  const { ticks, offsets } = eventsOf(word);
  let longest: Tick = 0;
  for (let k = 1; k < offsets.length; k++) {
    const span = ticks[offsets[k] - 1] - ticks[offsets[k - 1]];
    if (span > longest) longest = span;
  }
  // The loop's first instant may merge with the event before it, so time repeats only from the second round.
  const lead = loop?.period && add(subtract(timeAt(times, loop.start), timeAt(times, 0)), loop.period);
  return {
    scale: times,
    denominator: lcm(times.ticksPerUnit, loop?.period?.d ?? 1n),
    duration: rational(longest, times.ticksPerUnit),
    loop: lead && loop?.period && { lead, period: loop.period },
    size: word.length,
  };
}

/** A grid whose ticks are cells, for time that lasts `duration`. The formula is in core form. */
export function gridFor(core: Formula, denominator: bigint, duration: Rational): Grid {
  const constants = subformulas(core)
    .flatMap(({ bound, duration: constant }) => [bound?.lower, bound?.upper, constant])
    .flatMap((constant) => (constant ? [constant.value] : []));
  const refinement = 2n ** BigInt(binderHeight(core).greatest + 1);
  const ticksPerUnit = constants.reduce((common, { d }) => lcm(common, d), denominator) * refinement;
  // Each binder can double the offsets of those below it.
  const reach = constants.reduce((sum, { n, d }) => sum + ceil({ n: n < 0n ? -n : n, d }), 0n) * refinement;
  const furthest = ceil(multiply(add(duration, rational(reach)), rational(ticksPerUnit)));
  return { ticksPerUnit, big: furthest >= EXACT_LIMIT };
}

export function timelineOfSignal(signal: Signal, grid: Grid): Timeline {
  const origin = signal.segments[0].from;
  const ends = signal.segments.map(({ to, toOpen }) => ticksFrom(subtract(to, origin), !toOpen, grid));
  function cellsOf(atom: Formula): Cells {
    const cells: Tick[] = [];
    signal.truth(atom).forEach((holds, k) => holds && append(cells, k ? ends[k - 1] : tickOf(0n, grid), ends[k]));
    return cells;
  }
  return { end: ends[ends.length - 1], cellsOf };
}

/** The instant of each event. */
export function instantsOf({ ticks, grid: own }: Events, grid: Grid): (event: number) => Tick {
  const factor = grid.ticksPerUnit / own.ticksPerUnit;
  const [origin, small] = [ticks[0], Number(factor)];
  if (!grid.big && !own.big) return (event) => (ticks[event] - origin) * small;
  return (event) => tickOf(BigInt(ticks[event] - origin) * factor, grid);
}

/** Events at one time merge in that instant. With `hold`, the last of them then lasts until the next time. */
export function timelineOfWord(word: Word, hold: boolean, grid: Grid): Timeline {
  const { loop } = word;
  const events = loop ? unrolledEvents(word, loop.start, 3) : eventsOf(word);
  const instantOf = instantsOf(events, grid);
  const one = tickOf(1n, grid);
  const last = events.length - 1;
  function cellsOf(atom: Formula): Cells {
    const truth = events.truth(atom);
    const cells: Tick[] = [];
    for (let event = firstSet(truth, 0, last + 1); event >= 0; event = firstSet(truth, event + 1, last + 1)) {
      const from = instantOf(event);
      const next = hold && event < last ? instantOf(event + 1) : from;
      append(cells, from, next > from ? next : from + one);
    }
    return cells;
  }
  return { end: loop ? instantOf(2 * word.length - loop.start) : instantOf(last) + one, cellsOf };
}
