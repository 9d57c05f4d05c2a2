import type { Bound } from '@tensekit/syntax';
import type { Batch } from './engine';
import type { Tick, Timing, Window } from './timing';

/** The rows of each case at which a property makes its demand. */
export interface Reach {
  /** The property is `G φ`. Any other is judged at the first row alone. */
  readonly always: boolean;
  readonly strict?: boolean;
  /** In the input's unit. */
  readonly bound?: Bound;
}

export class Scope {
  private wanted = new Uint8Array(0);
  private starts: Tick[] = [];
  private readonly window: Window;

  constructor(
    private readonly reach: Reach,
    timing: Timing,
  ) {
    this.window = timing.windowOf(reach.bound);
    timing.onRegrid((convert) => (this.starts = this.starts.map(convert)));
  }

  /** For each row, 1 if the demand is made there. */
  of({ length, cases, ticks }: Batch): Uint8Array {
    const { always, strict, bound } = this.reach;
    if (this.wanted.length < length) this.wanted = new Uint8Array(length + (length >> 2)).fill(1);
    const { wanted, starts, window } = this;
    if (always && !strict && !bound) return wanted;
    for (let event = 0; event < length; event++) {
      const isFirst = cases[event] === starts.length;
      if (isFirst) starts.push(ticks[event]);
      const since = ticks[event] - starts[cases[event]];
      wanted[event] = Number(always ? !(strict && isFirst) && since >= window.first && since <= window.last : isFirst);
    }
    return wanted;
  }
}
