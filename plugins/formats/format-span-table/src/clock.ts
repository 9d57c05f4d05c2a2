// Reads the times of a table: date-times, or numbers in one unit, and durations with or without theirs.
import { choiceOption, type Options } from '@tensekit/kernel';
import { instantReader } from '@tensekit/logs';
import { quantityOf, type TimeScale } from '@tensekit/models';
import { CALENDAR, instantOf, instantOfRational, type Instant } from '@tensekit/span-reader';
import { divide, multiply, parseRational, SECONDS_PER_UNIT, type TimeUnit } from '@tensekit/syntax';

const UNITS = Object.keys(SECONDS_PER_UNIT) as TimeUnit[];
/** From 1973 to 2286, a Unix time has nine or ten digits of seconds. */
const UNIX_UNITS: readonly TimeUnit[] = ['s', 'ms', 'us', 'ns'];

const unitOfUnixTime = (text: string): TimeUnit | undefined =>
  UNIX_UNITS.find((_, index) => [9, 10].includes((/^\d+/.exec(text)?.[0].length ?? 0) - 3 * index));

/** The unit that a name such as `duration_ms` or `startNs` ends in. */
const unitInName = (name: string): TimeUnit | undefined =>
  (/[_ (.-](ns|us|ms|s)\)?$/i.exec(name) ?? /[a-z](Ns|Us|Ms)$/.exec(name))?.[1].toLowerCase() as TimeUnit | undefined;

export class Clock {
  readonly scale: TimeScale;
  /** Whether numbers are taken as seconds only because nothing says otherwise. */
  readonly isGuess: boolean;
  private readonly durationUnit: TimeUnit;
  private readonly dateOf?: ReturnType<typeof instantReader>;

  /** `first` is the first start in the table. */
  constructor(first: string, startName: string, durationName: string | undefined, options: Options) {
    const given = choiceOption(options, 'timeUnit', UNITS);
    const isNumeric = options.timeFormat === undefined && parseRational(first) !== undefined;
    const unit = given ?? (isNumeric ? (unitInName(startName) ?? unitOfUnixTime(first)) : undefined);
    const named = durationName === undefined ? undefined : unitInName(durationName);
    this.durationUnit = named ?? unit ?? 's';
    this.isGuess = !unit && !named && (isNumeric || durationName !== undefined);
    this.scale = isNumeric ? { unitSeconds: SECONDS_PER_UNIT[unit ?? this.durationUnit], calendar: false } : CALENDAR;
    this.dateOf = isNumeric ? undefined : instantReader(options);
  }

  time(text: string): Instant | undefined {
    if (!this.dateOf) return instantOf(text);
    const seconds = this.dateOf(text);
    return seconds && instantOfRational(seconds);
  }

  duration(text: string): Instant | undefined {
    const plain = SECONDS_PER_UNIT[this.durationUnit] === this.scale.unitSeconds && instantOf(text);
    if (plain) return plain;
    const length = quantityOf(text, this.scale);
    if (length?.type === 'duration') return instantOfRational(length.amount);
    if (length?.type !== 'number') return undefined;
    return instantOfRational(
      divide(multiply(length.amount, SECONDS_PER_UNIT[this.durationUnit]), this.scale.unitSeconds),
    );
  }
}
