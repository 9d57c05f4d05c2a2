import { compareRationals } from '@tensekit/syntax';
import { Instants } from './instants';

function doubled(array: Float64Array): Float64Array {
  const larger = new Float64Array(2 * array.length);
  larger.set(array);
  return larger;
}

/** The latest time of each case, to find rows that go back. */
export class Watermarks {
  readonly latest = new Instants();
  /** The row that has each case's latest time; 0 for a case that has had none. */
  rows: Float64Array = new Float64Array(this.latest.whole.length);

  /** Takes the rows from `from` on, and returns the first that goes back, or `to`. The block's first is `firstRow`. */
  advance(times: Instants, cases: Int32Array | undefined, from: number, to: number, firstRow: number): number {
    for (let row = from; row < to; row++) {
      const index = cases ? cases[row] : 0;
      if (index >= this.rows.length) this.grow();
      if (this.rows[index] && this.goesBack(times, row, index)) return row;
      if (!cases) row = endOfRise(times.whole, row, to);
      this.rows[index] = firstRow + row;
      if (Number.isNaN(times.whole[row])) this.latest.set(index, times.get(row));
      this.latest.whole[index] = times.whole[row];
      this.latest.fraction[index] = times.fraction[row];
    }
    return to;
  }

  private goesBack(times: Instants, row: number, index: number): boolean {
    const { latest } = this;
    const step = times.whole[row] - latest.whole[index];
    if (Number.isNaN(step)) return compareRationals(times.get(row), latest.get(index)) < 0;
    return step < 0 || (step === 0 && times.fraction[row] < latest.fraction[index]);
  }

  private grow(): void {
    this.rows = doubled(this.rows);
    this.latest.whole = doubled(this.latest.whole);
    this.latest.fraction = doubled(this.latest.fraction);
  }
}

/** The last row of the strict rise that starts at `row`. */
function endOfRise(whole: Float64Array, row: number, to: number): number {
  while (row + 1 < to && whole[row + 1] > whole[row]) row++;
  return row;
}
