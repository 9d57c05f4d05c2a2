import { isAtom, type Formula } from '@tensekit/syntax';
import {
  clip,
  complement,
  extend,
  intersection,
  least,
  rank,
  since,
  truncate,
  until,
  type Cells,
  type Reach,
} from './cells';

/** A subformula in dense form, with the places of its operands in the list of all. */
export interface Step {
  readonly node: Formula;
  readonly operands: readonly number[];
  reach: Reach;
}

/** What is known of a subformula: it holds on `sure`, and fails outside `possible`. Before `open` they agree. */
export interface Truth {
  sure: Cells;
  possible: Cells;
  open: bigint;
}

type Side = 'sure' | 'possible';

/** The truth of all subformulas over the time of one case, in three values, as far back as it still matters. */
export class Course {
  readonly truths: Truth[];
  /** The first cell of which nothing is known. */
  end: bigint;
  /** Whether the last cell is the instant of a row, which another row may yet share. */
  atRow = false;
  /** The atoms of the last row. */
  held: boolean[] = [];

  constructor(
    private readonly steps: readonly Step[],
    public start: bigint,
  ) {
    this.end = start;
    this.truths = steps.map(() => ({ sure: [], possible: [], open: start }));
  }

  /** Lets time pass, up to this cell. Only what is `held` holds meanwhile. */
  passTo(cell: bigint): void {
    if (cell < this.end) return;
    this.held.forEach((holds, place) => holds && extend(this.truths[place].sure, this.end, cell));
    this.end = cell;
    this.atRow = false;
  }

  /** Takes the instant of a row, and gives its cell. Time that has passed cannot be had again. */
  arrive(cell: bigint): bigint {
    this.passTo(cell);
    if (!this.atRow) this.end++;
    this.atRow = true;
    return this.end - 1n;
  }

  /** Brings all truths up to date. If it is `final`, time ends here. */
  update(final: boolean): void {
    const { end } = this;
    this.steps.forEach((step, place) => {
      const truth = this.truths[place];
      const from = truth.open;
      if (!isAtom(step.node)) clip(this.evaluate(step, from, 'sure', true), from, end, truncate(truth.sure, from));
      const possible = isAtom(step.node) ? truth.sure : this.evaluate(step, from, 'possible', final);
      clip(possible, from, end, truncate(truth.possible, from));
      const unsure = isAtom(step.node) && this.atRow && !final;
      if (unsure) extend(truth.possible, end - 1n, end);
      truth.open = unsure ? end - 1n : (intersection(complement(truth.sure, from, end), truth.possible)[0] ?? end);
    });
  }

  /** Forgets what cannot matter to the whole formula from this cell on. Of the rest, the last stretch may still matter. */
  forget(needed: bigint): void {
    const needs = this.truths.map(({ open }) => open);
    needs[needs.length - 1] = least(needed, needs[needs.length - 1]);
    this.steps.forEach(({ node, operands, reach }, place) => {
      const from = this.truths[place].open - (node.op === 'S' ? reach.first : 0n);
      for (const operand of operands) needs[operand] = least(needs[operand], from);
    });
    this.truths.forEach(({ sure, possible }, place) => {
      for (const cells of [sure, possible]) cells.splice(0, Math.max(0, (rank(cells, needs[place] - 3n) - 1) & ~1));
    });
  }

  private evaluate({ node: { op }, operands, reach }: Step, from: bigint, side: Side, final: boolean): Cells {
    const { end, truths } = this;
    const sets = operands.map((operand) => truths[operand][side]);
    if (op === 'not') return complement(truths[operands[0]][side === 'sure' ? 'possible' : 'sure'], from, end);
    if (op === 'true' || op === 'and') return sets.reduce(intersection, [from, end]);
    if (op === 'false' || op === 'or')
      return complement(sets.map((set) => complement(set, from, end)).reduce(intersection, [from, end]), from, end);
    if (op === 'S') return since(sets[0], sets[1], reach);
    const [keep, goal] = sets.map((set) => clip(set, from - 1n, end));
    // Anything may hold in the future.
    const far = end + reach.first + 4n;
    return final ? until(keep, goal, reach) : until(extend(keep, end, far), extend(goal, end, far), reach);
  }
}
