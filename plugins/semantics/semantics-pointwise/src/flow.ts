import type { Place, Run } from '@tensekit/kernel';
import { formatTime, timeAt, type TimeScale, type Word } from '@tensekit/models';
import { ONE, rational, type Rational } from '@tensekit/syntax';
import { atomsOn, sceneAt } from '@tensekit/terms';
import { entriesOf, type Flow, type Moment } from '@tensekit/timed';

/** A word without times serves formulas without bounds or clocks. Its events are numbered instead. */
const COUNTING: TimeScale = { unitSeconds: ONE, calendar: false };

export interface EventFlow extends Flow {
  /** How many events there are: infinitely many in a lasso. */
  readonly count: number;
  momentOf(event: number): Moment;
}

/** A word as a flow whose moments are its events. Events that share a time stay apart. */
export function flowOf(word: Word, run: Run): EventFlow {
  const { times, length } = word;
  const loop = word.loop && { start: word.loop.start, period: word.loop.period ?? rational(length - word.loop.start) };
  const events = entriesOf(length, loop, (event): Rational => (times ? timeAt(times, event) : rational(event)));
  const momentOf = (event: number): Moment => ({ event, time: events.timeOf(event) });
  const truthOf = atomsOn(word, run);

  function place({ event = 0, time }: Moment): Place {
    const written = events.written(event);
    const row = word.row(written);
    const round = loop && written < event ? `, round ${(event - written) / (length - loop.start) + 1}` : '';
    return { label: `row ${row}${round}`, position: event, row, ...(times && { time: formatTime(time, times) }) };
  }

  return {
    scale: times ?? COUNTING,
    count: events.count,
    start: momentOf(0),
    loop: loop && { start: events.timeOf(loop.start), period: loop.period },
    momentOf,
    place,
    atom: (atom, { event = 0 }) => truthOf(atom)(events.written(event)),
    sceneAt: ({ event = 0 }, holds) =>
      sceneAt(word, events.written(event), { run, holds: (filter, earlier) => holds(filter, momentOf(earlier)) }),
    *onward({ moment: { event = 0 } }, direction) {
      for (let next = event + direction; next >= 0 && next < events.count; next += direction) yield momentOf(next);
    },
  };
}
