import type { Formula } from '@tensekit/syntax';
import type { Tick } from './ticks';

/**
 * The line of cells that a scanner moves along. On a word a cell is an event. In dense time an even cell is an
 * instant, and an odd one is the open stretch between two such instants.
 */
export interface Axis {
  readonly first: Tick;
  readonly last: Tick;
  /** Of an unrolled lasso: where its loop starts, and how far past that, or past a clock, a search can find news. */
  readonly loop?: { readonly start: Tick; readonly patience: Tick };
  /** The first cell that comes more than `distance` after the given one. It may lie outside the axis. */
  firstBeyond(cell: Tick, distance: Tick): Tick;
  /** The cells at which a closed formula's truth changes, starting from false. */
  changes(formula: Formula): ArrayLike<Tick>;
}

/** What the probes of one scanner share. */
export class Cursor {
  /** The last probe's answer holds from this cell to that one, while the clocks stay as they are. */
  low: Tick = 0;
  high: Tick = 0;
  /** The cell at which each clock was bound. */
  readonly clocks: Tick[] = [];
  /** The number of the binding that gave each clock its value. Entering an axis counts as one. */
  readonly stamps: number[] = [];
  axisStamp = 0;
  private bindings = 0;

  constructor(
    public axis: Axis,
    readonly one: Tick,
    readonly dense: boolean,
  ) {}

  nextStamp(): number {
    return ++this.bindings;
  }

  span(low: Tick, high: Tick): void {
    const { first, last } = this.axis;
    this.low = low < first ? first : low;
    this.high = high > last ? last : high;
  }

  /** Whether the cell is an open stretch of time. */
  isStretch(cell: Tick): boolean {
    return this.dense && Boolean(cell % (this.one + this.one));
  }
}

/** The truth of one formula at a cell. It also sets the cursor's span. */
export type Probe = (cell: Tick) => boolean;
