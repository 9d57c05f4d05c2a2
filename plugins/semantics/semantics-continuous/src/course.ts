import { timeAt, type Segment, type Signal, type TimeScale, type Word } from '@tensekit/models';
import { compareRationals, type Formula, type Rational } from '@tensekit/syntax';
import { atomsOn, sceneAt, type Scene } from '@tensekit/terms';
import { entriesOf, timesFor, type Entries, type Flow } from '@tensekit/timed';

/** What holds at each instant of a signal, or of a word that is read as one. */
export interface Course {
  readonly scale: TimeScale;
  readonly start: Rational;
  /** Absent if it loops. */
  readonly end?: Pick<Segment, 'to' | 'toOpen'>;
  readonly loop?: Flow['loop'];
  holds(atom: Formula, time: Rational): boolean;
  /** The nearest time beyond this one at which an atom may change, or time may end. */
  changeBeyond(time: Rational, direction: number): Rational | undefined;
  /** Of a word: the data row of the last event that is not after this time. */
  rowAt?(time: Rational): number;
  /** Of a word: the one row whose values count at this time, if there is such. */
  sceneAt?(time: Rational): Scene | undefined;
}

/** A function that counts the entries before a time, or up to it. It is fastest near its last answer. */
function counterOf({ count, timeOf }: Entries): (time: Rational, inclusive: boolean) => number {
  let last = 0;
  return (time, inclusive) => {
    const counted = (index: number): boolean =>
      index < count && compareRationals(timeOf(index), time) < (inclusive ? 1 : 0);
    let [low, high] = [last, last];
    for (let stride = 1; low > 0 && !counted(low - 1); stride *= 2) [low, high] = [Math.max(0, low - stride), low - 1];
    for (let stride = 1; counted(high); stride *= 2) [low, high] = [high + 1, high + stride];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (counted(middle)) low = middle + 1;
      else high = middle;
    }
    return (last = low);
  };
}

function changeFinder(entries: Entries, end: Course['end']): Course['changeBeyond'] {
  const count = counterOf(entries);
  return (time, direction) => {
    const index = direction > 0 ? count(time, true) : count(time, false) - 1;
    const ending = end && compareRationals(end.to, time) === direction ? end.to : undefined;
    if (direction < 0 && ending) return ending;
    return index >= 0 && index < entries.count ? entries.timeOf(index) : ending;
  };
}

export function courseOfSignal(signal: Signal): Course {
  const { segments, loop, scale } = signal;
  const entries = entriesOf(segments.length, loop, (index) => segments[index].from);
  const count = counterOf(entries);
  const end = loop ? undefined : segments[segments.length - 1];
  function holds(atom: Formula, time: Rational): boolean {
    const index = count(time, true) - 1;
    const startsAfter =
      segments[entries.written(index)].fromOpen && compareRationals(entries.timeOf(index), time) === 0;
    return signal.truth(atom)[entries.written(startsAfter ? index - 1 : index)] === 1;
  }
  return {
    scale,
    start: segments[0].from,
    end,
    loop: loop && { start: segments[loop.start].from, period: loop.period },
    holds,
    changeBeyond: changeFinder(entries, end),
  };
}

/** Events are instants, and those that share a time merge. Between them nothing holds or, with `hold`, the last event. */
export function courseOfWord(word: Word, hold: boolean): Course {
  const times = timesFor(word);
  const loop = word.loop?.period && { start: word.loop.start, period: word.loop.period };
  const entries = entriesOf(word.length, loop, (event) => timeAt(times, event));
  const count = counterOf(entries);
  const truthOf = atomsOn(word);
  const end = loop ? undefined : { to: timeAt(times, word.length - 1), toOpen: false };
  function holds(atom: Formula, time: Rational): boolean {
    const [before, upTo] = [count(time, false), count(time, true)];
    const truth = truthOf(atom);
    for (let event = before; event < upTo; event++) if (truth(entries.written(event))) return true;
    return hold && before === upTo && truth(entries.written(before - 1));
  }
  return {
    scale: times,
    start: timeAt(times, 0),
    end,
    loop: loop && { start: timeAt(times, loop.start), period: loop.period },
    holds,
    changeBeyond: changeFinder(entries, end),
    sceneAt(time) {
      const [before, upTo] = [count(time, false), count(time, true)];
      return upTo - before === 1 || (hold && upTo === before) ? sceneAt(word, entries.written(upTo - 1)) : undefined;
    },
    rowAt: (time) => word.row(entries.written(count(time, true) - 1)),
  };
}
