import type { Run } from '@tensekit/kernel';
import type { Grid, Instant, Tick, Timing } from '../timing';
import type { Collection } from './collection';
import type { Circuit, Value } from './gates';

/** What is kept of a row. It lives as long as a variable, a search or the history refers to it. */
export class Moment implements Instant {
  /** The neighbours in its case, where the formula has to walk over old rows. */
  previous: Moment | undefined = undefined;
  next: Moment | undefined = undefined;
  /** The truth of the subformulas that are asked for at old rows. */
  facts: boolean[] | undefined = undefined;

  constructor(
    readonly index: number,
    public tick: Tick,
    public grid: Grid,
    /** The values of the columns that are compared with a variable's. */
    readonly texts: readonly (string | undefined)[],
  ) {}
}

/** The row that each variable names, by the variable's number. */
export type Bindings = readonly Moment[];

export const NO_BINDINGS: Bindings = [];

/** A compiled subformula. */
export type Judge = (moment: Moment, bindings: Bindings) => Value;

/** What all parts of one engine share: the row that is being read, and the tools. */
export class Frame {
  now: Moment;
  /** The row's place in its batch. */
  event = 0;
  caseNumber = 0;
  /** Whether a search may start at an old row, and must then catch up. */
  linksForward = false;

  constructor(
    readonly circuit: Circuit,
    readonly timing: Timing,
    readonly run: Run,
  ) {
    this.now = new Moment(-1, 0, timing.grid, []);
  }

  elapsed(from: Instant, to: Instant): Tick {
    return this.timing.tickOf(to) - this.timing.tickOf(from);
  }
}

/** An operator that keeps a state for each case. Each method is about the frame's case. */
export interface Stage {
  /** Takes the present row. The stages of its operands have taken it already. */
  step(): void;
  /** Called once nothing more is judged at the present row. */
  commit?(): void;
  /** Forgets what time has made useless, before a collection. */
  tidy?(): void;
  /** Keeps the values that it holds. */
  keep?(collection: Collection): void;
  /** Drops what the collection has not reached. */
  sweep?(collection: Collection): void;
  end?(): void;
}
