import type { Run } from '@tensekit/kernel';
import { approximately, type TimeScale } from '@tensekit/models';
import { add, divide, rational, subtract, ZERO, type Rational } from '@tensekit/syntax';
import type { Batch } from './engine';
import type { SavedMonitor } from './saved';
import type { Tick, Timing } from './timing';

/** Rows move the time of other cases no more often than this, as that visits them all. */
const SWEEP_MS = 200;
/** Dates without a year are read as of 1970, and so come before this many seconds. */
const UNDATED = 10 * 365 * 86_400;

/**
 * What `--clock wall` knows of the time when no row says it. Dates with a year are on the machine's clock. Other
 * times have no known start, so they run on from the latest row.
 */
export class WallClock {
  private latest?: { tick: Tick; read: number };
  /** Deadlines before this have been settled. */
  private passed?: Tick;
  private swept = 0;

  /** `lateness` is in the input's unit. */
  constructor(
    private readonly scale: TimeScale,
    private readonly lateness: Rational,
    private readonly timing: Timing,
    private readonly run: Run,
  ) {
    timing.onRegrid((convert) => {
      if (this.latest) this.latest.tick = convert(this.latest.tick);
      if (this.passed !== undefined) this.passed = convert(this.passed);
    });
  }

  private get isAbsolute(): boolean {
    return this.scale.calendar && approximately(this.timing.timeAfter(ZERO)) > UNDATED;
  }

  see({ ticks, length }: Batch, read: number): void {
    const passed = this.passed ?? -Infinity;
    let latest = this.latest?.tick ?? ticks[0];
    let late = false;
    for (let event = 0; event < length; event++) {
      if (ticks[event] > latest) latest = ticks[event];
      late ||= ticks[event] < passed;
    }
    if (latest !== this.latest?.tick) this.latest = { tick: latest, read };
    if (!late) return;
    this.run.warn({
      code: 'late-row',
      message: 'a row came after the clock had passed its time, so a deadline may have been judged without it',
      hint: 'give rows longer to arrive with --lateness; if their times are local, name the zone with --zone',
    });
  }

  /** The time up to which all rows have come, given that the source had no more at this moment. */
  reached(now: number): Tick | undefined {
    return this.pass(this.tickAt(now));
  }

  /** The same while rows keep coming: all cases are on one clock, so the latest row speaks for the others. */
  reachedByRows(now: number): Tick | undefined {
    if (!this.latest || now - this.swept < SWEEP_MS) return undefined;
    this.swept = now;
    const wall = this.isAbsolute ? this.tickAt(now) : undefined;
    return this.pass(wall !== undefined && wall < this.latest.tick ? wall : this.latest.tick);
  }

  save(): SavedMonitor['clock'] {
    return this.latest && { time: this.timing.spell(this.latest.tick), read: this.latest.read };
  }

  restore(saved: SavedMonitor['clock']): void {
    this.latest = saved && { tick: this.timing.parse(saved.time), read: saved.read };
  }

  private tickAt(now: number): Tick | undefined {
    const { latest, timing, isAbsolute } = this;
    if (!latest) return undefined;
    const elapsed = divide(rational(isAbsolute ? now : now - latest.read, 1000), this.scale.unitSeconds);
    const time = isAbsolute ? elapsed : add(timing.timeOf(latest.tick), elapsed);
    return timing.tickBefore(subtract(time, this.lateness));
  }

  private pass(tick: Tick | undefined): Tick | undefined {
    return tick === undefined || tick <= (this.passed ?? -Infinity) ? undefined : (this.passed = tick);
  }
}
