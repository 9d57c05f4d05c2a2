// Each file of a log without years was read by itself. Here they get years that fit each other, and any dated file.
import { InputError } from '@tensekit/syntax';
import { daysSinceEpoch, SECONDS_PER_DAY } from '../time/calendar';
import type { Zone } from '../time/zone';

const HOUR = 3600;
const YEAR = 365.25 * SECONDS_PER_DAY;

/** A file's first and last time, in seconds since 1970. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

export interface Undated extends Period {
  /** The year in which it was read as having a 29 February, if it has one. */
  readonly leapYear?: number;
}

const yearOf = (seconds: number): number => new Date(seconds * 1000).getUTCFullYear();

/** The same date and time, so many years later. 29 February may become 1 March. */
function later(seconds: number, years: number): number {
  const date = new Date(seconds * 1000);
  const firstOfMonth = daysSinceEpoch(date.getUTCFullYear() + years, date.getUTCMonth() + 1, 1);
  return seconds + (firstOfMonth + date.getUTCDate() - 1 - Math.floor(seconds / SECONDS_PER_DAY)) * SECONDS_PER_DAY;
}

const phaseOf = ({ start }: Period): number => later(start, 1972 - yearOf(start));

/** The file that follows the longest gap in the round of the year. */
function earliestOf(files: readonly Period[]): Period {
  const sorted = [...files].sort((a, b) => phaseOf(a) - phaseOf(b));
  const endOf = (file: Period): number => phaseOf(file) + file.end - file.start;
  let reached = Math.max(...sorted.map(endOf)) - YEAR;
  let best = { file: sorted[0], gap: -Infinity };
  for (const file of sorted) {
    if (phaseOf(file) - reached > best.gap) best = { file, gap: phaseOf(file) - reached };
    reached = Math.max(reached, endOf(file));
  }
  return best.file;
}

/** By how many years each file must move. `given` is the year of the first record, if a flag names it. */
export function yearsToMove(files: readonly Undated[], dated: readonly Period[], given?: number): number[] {
  const earliest = earliestOf(files);
  const movesFrom = (year: number): number[] =>
    files.map((file) => year + Number(phaseOf(file) < phaseOf(earliest)) - yearOf(file.start));
  const hasAllDates = (year: number): boolean =>
    movesFrom(year).every(
      (move, index) => daysSinceEpoch((files[index].leapYear ?? 1972 - move) + move, 2, 29) >= -Infinity,
    );
  const middle = (Math.min(...dated.map(({ start }) => start)) + Math.max(...dated.map(({ end }) => end))) / 2;
  const nearest = dated.length ? 1972 + Math.round((middle - phaseOf(earliest)) / YEAR) : undefined;
  const fixed = given ?? nearest;
  const years = fixed === undefined ? [0, -1, 1, -2].map((step) => yearOf(earliest.start) + step) : [fixed];
  const year = years.find(hasAllDates);
  if (year !== undefined) return movesFrom(year);
  throw new InputError({
    code: 'bad-time',
    message: `the logs have a 29 February, which does not exist if they start in ${years[0]}`,
    hint: '--year gives the year of the first record',
  });
}

/** Gives the seconds by which an instant moves if its date moves by so many years. */
export function moveBy(years: number, zone?: Zone): (seconds: number) => number {
  let [hour, move] = [NaN, 0];
  return (seconds) => {
    if (Math.floor(seconds / HOUR) * HOUR === hour) return move;
    hour = Math.floor(seconds / HOUR) * HOUR;
    const offset = zone?.offsetAt(hour) ?? 0;
    const local = later(hour + offset, years);
    const instant = zone?.instantOf(local) ?? NaN;
    return (move = (Number.isNaN(instant) ? local - offset : instant) - hour);
  };
}
