import type { Batch, Reach } from './engine';
import type { Time } from './saved';
import type { Tick, Timing, Window } from './timing';

export class Scope {
  private wanted = new Uint8Array(0);
  private starts: Tick[] = [];
  private readonly window: Window;

  constructor(
    private readonly reach: Reach,
    private readonly timing: Timing,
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
      const isFirst = starts[cases[event]] === undefined;
      if (isFirst) starts[cases[event]] = ticks[event];
      const since = ticks[event] - starts[cases[event]];
      wanted[event] = Number(always ? !(strict && isFirst) && since >= window.first && since <= window.last : isFirst);
    }
    return wanted;
  }

  save(): (Time | null)[] {
    return this.timing.spellAll(this.starts);
  }

  restore(starts: readonly (Time | null)[]): void {
    this.starts = this.timing.parseAll(starts);
  }
}
