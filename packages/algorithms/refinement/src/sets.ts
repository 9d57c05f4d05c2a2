import { Stop, type Run } from '@tensekit/kernel';

export const EMPTY = 0;

/** Numbers sets of an automaton's states, so that a set is a colour and operations on sets can be tabled. */
export class StateSets {
  /** By a set's number, its members in rising order. */
  readonly members: (readonly number[])[] = [[]];
  private readonly numbers = new Map([['', EMPTY]]);

  constructor(
    private readonly limit: number,
    private readonly run: Run,
  ) {}

  /** The states may come in any order, and more than once. */
  numberOf(states: readonly number[]): number {
    this.run.tick(states.length + 1);
    const sorted = [...states].sort((a, b) => a - b).filter((state, i, all) => i === 0 || state !== all[i - 1]);
    const key = sorted.join();
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    if (this.members.length > this.limit) {
      throw new Stop(`an automaton needs more than ${this.limit.toLocaleString('en')} states`);
    }
    this.numbers.set(key, this.members.length);
    return this.members.push(sorted) - 1;
  }
}

const NONE: readonly number[] = [];

/** A function of two small numbers that computes each value once. */
export class Table {
  private readonly rows: number[][] = [];

  constructor(private readonly compute: (row: number, column: number) => number) {}

  get(row: number, column: number): number {
    const values = row < this.rows.length ? this.rows[row] : NONE;
    const known = column < values.length ? values[column] : undefined;
    return known ?? this.fill(row, column);
  }

  private fill(row: number, column: number): number {
    while (this.rows.length <= row) this.rows.push([]);
    return (this.rows[row][column] = this.compute(row, column));
  }
}
