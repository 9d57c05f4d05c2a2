import { daysSinceEpoch, isLeapYear, SECONDS_PER_DAY, secondsOf, type DateParts } from './calendar';
import type { Zone } from './zone';

const HOUR = 3600;
const MONTH = 31 * SECONDS_PER_DAY;
/** The year of a log that names none, and whose zone does not make it matter. */
const PLACEHOLDER_YEAR = 1970;

/**
 * Whether the file's order is that of time, so that a step back shows a new day or year: `written` as by a running
 * program, `doubtful` as under `--sort`, where only a step of over half the cycle counts, or `none`.
 */
export type Succession = 'written' | 'doubtful' | 'none';

export interface ChronicleSettings {
  readonly zone?: Zone;
  readonly year?: number;
  /** Whether 29 February may overrule `year`. */
  readonly looseYear: boolean;
  succession(): Succession;
  /** Hears that a step back was taken for a new day or year. */
  onTurn(cycle: 'day' | 'year'): void;
}

/** All that a later record's time depends on. It is plain JSON, and is stored in checkpoints. */
export interface ChronicleState {
  year?: number;
  /** Midnights passed, in a log without dates. */
  days: number;
  /** Whether a new day or year has begun. */
  turned: boolean;
  /** By how many seconds the instants lag behind their dates, since a leap year had to be taken. */
  lag: number;
  /** The last record's time: as its clock showed it, and as an instant. */
  local?: number;
  previous?: number;
}

/** Gives the records of a log, in their order, the day, the year and the offset that their times leave out. */
export class Chronicle {
  state: ChronicleState = { days: 0, turned: false, lag: 0 };
  /** Whether some date has had no year. */
  yearless = false;
  /** The year that such a date was given, if it was 29 February. */
  leapYear?: number;

  constructor(private readonly settings: ChronicleSettings) {}

  /** Whole seconds since 1970, or since the first midnight; `NaN` if there is no such time. */
  place(parts: DateParts): number {
    if (parts.year === undefined && (parts.day ?? parts.month) === undefined) return this.placeInDay(parts);
    const local = parts.year === undefined ? this.placeInYear(parts) : secondsOf(parts)[0];
    if (parts.year !== undefined && !Number.isNaN(local)) Object.assign(this.state, { year: parts.year, local });
    return this.inZone(local, parts.zone !== undefined) - this.state.lag;
  }

  /** The instant of a full date and time, given as if its clock showed UTC unless it `hasOffset`. */
  inZone(seconds: number, hasOffset: boolean): number {
    const { zone } = this.settings;
    const instant = zone && !hasOffset ? zone.instantOf(seconds, this.state.previous) : seconds;
    if (!Number.isNaN(instant)) this.state.previous = instant;
    return instant;
  }

  /** How far a time must go back to start a new cycle. */
  private threshold(usual: number, cycle: number): number {
    const succession = this.settings.succession();
    return succession === 'written' ? usual : succession === 'doubtful' ? cycle / 2 : Infinity;
  }

  private placeInDay(parts: DateParts): number {
    const { state } = this;
    const local = secondsOf(parts)[0] + state.days * SECONDS_PER_DAY;
    if (Number.isNaN(local)) return NaN;
    const step = local - (state.local ?? local);
    // A straggler from before midnight.
    if (state.turned && step > SECONDS_PER_DAY - HOUR) return local - SECONDS_PER_DAY;
    if (-step <= this.threshold(HOUR, SECONDS_PER_DAY)) return (state.local = local);
    state.days++;
    this.turn('day');
    return (state.local = local + SECONDS_PER_DAY);
  }

  private placeInYear(parts: DateParts): number {
    const { state } = this;
    const isLeapDay = parts.month === 2 && parts.day === 29;
    // Where 29 February is missing, the day after the 28th stands in for it until the year is settled.
    const inYear = (year: number): number =>
      secondsOf({ ...parts, year, ...(isLeapDay && { day: 28 }) })[0] + (isLeapDay ? SECONDS_PER_DAY : 0);
    this.yearless = true;
    let year = state.year ?? this.firstYear(inYear);
    const step = inYear(year) - (state.local ?? inYear(year));
    if (Number.isNaN(step)) return NaN;
    const lateBy = step > 0 ? (state.local ?? 0) - inYear(year - 1) : Infinity;
    if (lateBy <= (state.turned ? MONTH : HOUR) && this.settings.succession() !== 'none') return inYear(year - 1);
    const turns = -step > this.threshold(MONTH, 365 * SECONDS_PER_DAY);
    if (turns) year++;
    if (isLeapDay && !isLeapYear(year)) {
      if (this.settings.year !== undefined && !this.settings.looseYear) return NaN;
      year = this.leapInstead(year);
    }
    if (isLeapDay) this.leapYear = year;
    if (turns) this.turn('year');
    state.year = year;
    return (state.local = inYear(year));
  }

  /** The rules of a zone change over the years, and a log is most likely a recent one. */
  private firstYear(inYear: (year: number) => number): number {
    const { year, zone } = this.settings;
    if (year !== undefined || !zone) return year ?? PLACEHOLDER_YEAR;
    const present = new Date().getUTCFullYear();
    return inYear(present) > Date.now() / 1000 + SECONDS_PER_DAY ? present - 1 : present;
  }

  /** Moves the calendar to a leap year. The instants go on as they were, so `lag` makes up for the move. */
  private leapInstead(year: number): number {
    let leap = year;
    while (!isLeapYear(leap)) leap += this.settings.year === undefined && this.settings.zone ? -1 : 1;
    this.state.lag += (daysSinceEpoch(leap, 2, 28) - daysSinceEpoch(year, 2, 28)) * SECONDS_PER_DAY;
    return leap;
  }

  private turn(cycle: 'day' | 'year'): void {
    this.state.turned = true;
    this.settings.onTurn(cycle);
  }
}
