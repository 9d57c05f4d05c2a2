import { badOption } from '@tensekit/kernel';
import { daysSinceEpoch, offsetSeconds, SECONDS_PER_DAY } from './calendar';

/** The offsets around one local day, and the instant at which they change, if they do. */
interface Stretch {
  readonly day: number;
  readonly before: number;
  readonly after: number;
  readonly change: number;
}

function formatterOf(name: string): Intl.DateTimeFormat {
  const digits = 'numeric';
  const fields = { year: digits, month: digits, day: digits, hour: digits, minute: digits, second: digits } as const;
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone: name, hourCycle: 'h23', ...fields });
  } catch {
    throw badOption('zone', 'the name of a zone, such as Europe/Berlin, or an offset, such as +02:00', name);
  }
}

/** A time zone, by the rules that JavaScript has for it. */
export class Zone {
  private readonly fixed: number;
  private readonly formatter?: Intl.DateTimeFormat;
  private readonly stretches = new Map<number, Stretch>();
  private latest?: Stretch;

  constructor(readonly name: string) {
    this.fixed = offsetSeconds(name);
    if (Number.isNaN(this.fixed)) this.formatter = formatterOf(name);
  }

  /** By how many seconds the clocks are ahead of UTC at an instant. */
  offsetAt(instant: number): number {
    if (!this.formatter) return this.fixed;
    const shown = this.formatter.format(instant * 1000).match(/\d+/g) ?? [];
    const [month, day, year, hour, minute, second] = shown.map(Number);
    return daysSinceEpoch(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second - instant;
  }

  /**
   * The instant at which the clocks show `local`: in the hour that repeats, the one nearest `previous`, or else the
   * first; `NaN` in the hour that is skipped.
   */
  instantOf(local: number, previous = -Infinity): number {
    if (!this.formatter || Number.isNaN(local)) return local - this.fixed;
    const { before, after, change } = this.stretchOf(Math.floor(local / SECONDS_PER_DAY));
    const [early, late] = [local - before, local - after];
    if (early >= change) return late >= change ? late : NaN;
    return late >= change && previous >= (early + late) / 2 ? late : early;
  }

  private stretchOf(day: number): Stretch {
    if (this.latest?.day === day) return this.latest;
    this.latest = this.stretches.get(day) ?? this.measure(day);
    this.stretches.set(day, this.latest);
    return this.latest;
  }

  private measure(day: number): Stretch {
    let [low, high] = [(day - 1) * SECONDS_PER_DAY, (day + 2) * SECONDS_PER_DAY];
    const [before, after] = [this.offsetAt(low), this.offsetAt(high)];
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.offsetAt(middle) === before) low = middle;
      else high = middle;
    }
    return { day, before, after, change: before === after ? Infinity : high };
  }
}
