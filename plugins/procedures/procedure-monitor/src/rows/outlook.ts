import { aggregatesOf, subformulas, type Bound, type Formula } from '@tensekit/syntax';
import type { Core } from '../core';
import type { Tick, Timing, Window } from '../timing';

const OPERATORS = {
  past: { steps: ['Y', 'Z'], searches: ['O', 'H', 'S', 'T'] },
  future: { steps: ['X', 'WX'], searches: ['F', 'G', 'U', 'R', 'W'] },
};

/** The first place at which a test holds that, once it does, holds at all later ones. */
export function firstWhere(length: number, holds: (place: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How far a formula may look in one direction. */
export class Outlook {
  /** How far each subformula looks by itself, parents before operands. */
  private readonly reaches: readonly {
    readonly node: Formula;
    readonly steps: number;
    readonly windows: readonly Window[];
  }[];

  constructor(formula: Formula, direction: 'past' | 'future', core: Core, timing: Timing) {
    const { steps, searches } = OPERATORS[direction];
    const boundsOf = ({ op, bound, test }: Formula): (Bound | undefined)[] =>
      searches.includes(op) ? [bound] : direction === 'past' ? aggregatesOf(test).map((window) => window.bound) : [];
    this.reaches = subformulas(formula)
      .reverse()
      .map((node) => ({
        node,
        steps: Number(steps.includes(node.op)),
        windows: boundsOf(node).map((bound) => timing.windowOf(bound && core.plainBound(bound))),
      }));
  }

  /** A subformula that may look arbitrarily far, if there is one. */
  get unbounded(): Formula | undefined {
    return this.reaches.find(({ windows }) => windows.some(({ last }) => last === Infinity))?.node;
  }

  /**
   * The lowest place that shows all that the formula needs at this one; negative if the places do not suffice. They
   * are numbered so that it looks towards 0, and `distance` is the time from one of them to a lower one.
   */
  farthest(place: number, distance: (from: number, to: number) => Tick, dense = false): number {
    const beyond = (from: number, last: Tick): number =>
      from < 0 ? from : firstWhere(from, (at) => distance(from, at) <= last) - 1;
    const starts = new Map<Formula, number>();
    let farthest = place;
    for (const { node, steps, windows } of this.reaches) {
      const from = windows.reduce((at, { last }) => beyond(at, last), starts.get(node) ?? place) - steps;
      for (const arg of node.args) starts.set(arg, Math.min(from, starts.get(arg) ?? place));
      farthest = Math.min(farthest, from);
    }
    // In dense time, rows of one time are one instant.
    return dense ? beyond(farthest, 0) : farthest;
  }
}
