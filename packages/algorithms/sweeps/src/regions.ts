/**
 * In dense time a binder's truth can change only where its instant, moved by one of finitely many offsets, meets a
 * clock or a change of a closed subformula. Between two such places lies a region, and one instant speaks for it.
 */
import { fold, type Formula } from '@tensekit/syntax';
import type { Cursor, Probe } from './axis';
import type { Tick } from './ticks';

/** How many binders nest here, through subformulas with free clocks. Each needs a finer grid than the one above. */
export function binderHeight(formula: Formula): { readonly own: number; readonly greatest: number } {
  let greatest = 0;
  const own = fold<number>(formula, (node, heights) => {
    const inner = heights.reduce((most, height, k) => (node.args[k].free.length ? Math.max(most, height) : most), 0);
    const height = inner + (node.op === 'let' ? 1 : 0);
    greatest = Math.max(greatest, height);
    return height;
  });
  return { own, greatest };
}

/** A region ends where its instant plus an offset meets a change of the probe, or else the clock in the slot. */
export interface Landmark {
  readonly anchor: Probe | number;
  readonly offsets: readonly Tick[];
}

class Region {
  low: Tick = 0;
  high: Tick = 0;

  /** `grain` is half the distance between the instants at which a region can end. */
  constructor(
    private readonly cursor: Cursor,
    private readonly grain: Tick,
  ) {}

  /** An instant that shares its region with the cell, and leaves room for the binders below. */
  instantFor(cell: Tick): Tick {
    const rest = cell % (this.grain + this.grain);
    return rest ? cell - rest + this.grain : cell;
  }

  surround(instant: Tick, landmarks: readonly Landmark[]): void {
    const { axis, clocks } = this.cursor;
    this.low = axis.first;
    this.high = axis.last;
    for (const { anchor, offsets } of landmarks) {
      for (const offset of offsets) {
        if (typeof anchor === 'number') this.cut(instant, clocks[anchor] - offset);
        else this.cutAtChanges(instant, anchor, offset);
      }
    }
  }

  private cutAtChanges(instant: Tick, probe: Probe, offset: Tick): void {
    const { cursor, grain } = this;
    const { axis, one } = cursor;
    const cell = instant + offset;
    if (cell > axis.last && axis.loop) {
      // What lies beyond the unrolled rounds is not known, so take the smallest region there can be.
      const below = instant - (instant % (grain + grain));
      this.cut(instant, below);
      this.cut(instant, below + grain + grain);
      return;
    }
    probe(cell < axis.first ? axis.first : cell > axis.last ? axis.last : cell);
    const { low, high } = cursor;
    this.cut(instant, (cursor.isStretch(low) ? low - one : low) - offset);
    this.cut(instant, (cursor.isStretch(high) ? high + one : high) - offset);
  }

  private cut(instant: Tick, border: Tick): void {
    const { one } = this.cursor;
    const side = border === instant ? border : border < instant ? border + one : border - one;
    if (border <= instant && side > this.low) this.low = side;
    if (border >= instant && side < this.high) this.high = side;
  }
}

/** Makes a binder's probe answer for a whole region at once. */
export function regionProbe(cursor: Cursor, binding: Probe, landmarks: readonly Landmark[], grain: Tick): Probe {
  const region = new Region(cursor, grain);
  return (cell) => {
    const instant = region.instantFor(cell);
    const value = binding(instant);
    region.surround(instant, landmarks);
    cursor.span(region.low, region.high);
    return value;
  };
}
