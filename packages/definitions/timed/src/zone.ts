/**
 * An upper limit on a difference of two times, as `2c + 1` for "at most `c`" and `2c` for "below `c`", so that the
 * tighter limit is the smaller number. Undefined is no limit.
 */
export type Limit = bigint | undefined;

export const atMost = (constant: bigint): bigint => 2n * constant + 1n;
export const below = (constant: bigint): bigint => 2n * constant;
export const constantOf = (limit: bigint): bigint => limit >> 1n;
export const isStrict = (limit: bigint): boolean => (limit & 1n) === 0n;

export const sumOf = (a: Limit, b: Limit): Limit =>
  a === undefined || b === undefined ? undefined : a + b - ((a | b) & 1n);

const isTighter = (a: Limit, b: Limit): a is bigint => a !== undefined && (b === undefined || a < b);

/** The values of a difference: `ahead` limits the difference, and `back` its negative. */
export interface Range {
  readonly ahead?: bigint;
  readonly back?: bigint;
}

export const exactly = (constant: bigint): Range => ({ ahead: atMost(constant), back: atMost(-constant) });

const SAME = atMost(0n);

/** A system of difference constraints on numbered times, which has a solution. Every limit in it is tight. */
export class Zone {
  /** One time, and nothing known of it. */
  static readonly ORIGIN = new Zone([[SAME]]);

  /** A row may end early: what is missing is no limit. */
  private constructor(private readonly rows: readonly (readonly Limit[])[]) {}

  get size(): number {
    return this.rows.length;
  }

  /** The limit on `to - from`. */
  limit(from: number, to: number): Limit {
    return this.rows[from][to];
  }

  range(from: number, to: number): Range {
    return { ahead: this.limit(from, to), back: this.limit(to, from) };
  }

  /** Whether `first` is never after `second`. */
  precedes(first: number, second: number): boolean {
    return !isTighter(SAME, this.limit(second, first));
  }

  /** `to - from`, if it can have only one value. */
  distance(from: number, to: number): bigint | undefined {
    const ahead = this.limit(from, to);
    return ahead !== undefined && sumOf(ahead, this.limit(to, from)) === SAME ? constantOf(ahead) : undefined;
  }

  admits(from: number, to: number, { ahead, back }: Range): boolean {
    const cycles = [sumOf(ahead, this.limit(to, from)), sumOf(back, this.limit(from, to)), sumOf(ahead, back)];
    return !cycles.some((cycle) => isTighter(cycle, SAME));
  }

  /** With one more time, which is free. */
  extended(): Zone {
    return new Zone([...this.rows, [...this.rows.map((): Limit => undefined), SAME]]);
  }

  /** With `to - from` in the range; undefined if that leaves no solution. */
  narrowed(from: number, to: number, range: Range): Zone | undefined {
    return this.admits(from, to, range)
      ? this.tightened(from, to, range.ahead).tightened(to, from, range.back)
      : undefined;
  }

  /** What it says of these times alone, which are numbered anew. */
  restricted(times: readonly number[]): Zone {
    return new Zone(times.map((from) => times.map((to) => this.limit(from, to))));
  }

  /** With each time moved by its own amount. */
  moved(amounts: readonly bigint[]): Zone {
    return new Zone(
      this.rows.map((row, from) => row.map((limit, to) => sumOf(limit, atMost(amounts[to] - amounts[from])))),
    );
  }

  private tightened(from: number, to: number, limit: Limit): Zone {
    if (!isTighter(limit, this.limit(from, to))) return this;
    const onward = this.rows[to];
    const through = (row: readonly Limit[]): readonly Limit[] => {
      const reach = sumOf(row[from], limit);
      if (!isTighter(reach, row[to])) return row;
      return this.rows.map((_, end) => {
        const path = sumOf(reach, onward[end]);
        return isTighter(path, row[end]) ? path : row[end];
      });
    };
    return new Zone(this.rows.map(through));
  }
}
