import type { Grid, Instant, Tick } from '../timing';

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
