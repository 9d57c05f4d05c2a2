import type { Bdd, Session } from '@tensekit/bdd';
import { finishSync, Stop, type Options, type Run } from '@tensekit/kernel';
import { automatonLimit, type Painter, type SetColouring } from '@tensekit/refinement';

/** A set of states for each colour. They are disjoint, and cover the states, only among those that are alive. */
export interface Cells {
  readonly count: number;
  readonly cells: readonly Bdd[];
}

const cellsOf = (cells: readonly Bdd[]): Cells => ({ count: cells.length, cells });

/** Colours sets of states. The constructions above it cannot pause, so neither does it. */
export class CellPainter implements Painter<Cells> {
  readonly limit: number;
  readonly run: Run;
  /** Those of the atoms so far. */
  protected readonly markings: Cells[] = [];

  /** `alive` has the states that lie on a path that counts. */
  constructor(
    readonly session: Session,
    readonly options: Options,
    public alive: Bdd,
  ) {
    this.limit = automatonLimit(options);
    this.run = session.run;
  }

  readonly and = (...sets: Bdd[]): Bdd => sets.reduce((a, b) => finishSync(this.session.and(a, b)));
  readonly any = (sets: readonly Bdd[]): Bdd => finishSync(this.session.any(sets));

  plain(): Cells {
    return cellsOf([1]);
  }

  /** The colour 1 for these states, and 0 for the rest. */
  marking(states: Bdd): Cells {
    const marking = cellsOf([this.session.keep(states) ^ 1, states]);
    this.markings.push(marking);
    return marking;
  }

  /** The states whose colour passes the test. */
  where({ cells }: Cells, test: (colour: number) => unknown): Bdd {
    return this.any(cells.filter((_, colour) => test(colour)));
  }

  recolour(colouring: Cells, count: number, newColours: ArrayLike<number>): Cells {
    const cellOf = (colour: number): Bdd => this.where(colouring, (old) => newColours[old] === colour);
    return count === 1 ? this.plain() : this.kept(() => Array.from({ length: count }, (_, colour) => cellOf(colour)));
  }

  join(first: Cells, second: Cells): { colouring: Cells; left: Int32Array; right: Int32Array } {
    const pairs: [number, number][] = [];
    const colouring = this.kept(() =>
      first.cells.flatMap((one, left) => {
        const living = this.and(one, this.alive);
        return second.cells.flatMap((other, right) => {
          if (this.and(living, other) === 0) return [];
          pairs.push([left, right]);
          return this.and(one, other);
        });
      }),
    );
    return {
      colouring,
      left: Int32Array.from(pairs, ([left]) => left),
      right: Int32Array.from(pairs, ([, right]) => right),
    };
  }

  /** One colour for each combination of the sets that some state is in. `members[k]` is the set for the number `k`. */
  split(members: readonly Bdd[]): SetColouring<Cells> {
    let parts = [{ cell: 1, set: [] as number[] }];
    const colouring = this.kept(() => {
      members.forEach((states, member) => {
        if (states === 0) return;
        const small = finishSync(this.session.restrict(states, this.alive));
        parts = parts
          .flatMap(({ cell, set }) => [
            { cell: this.and(cell, small ^ 1), set },
            { cell: this.and(cell, small), set: [...set, member] },
          ])
          .filter(({ cell }) => this.and(cell, this.alive) !== 0);
        if (parts.length > this.limit)
          throw new Stop(`an automaton needs more than ${this.limit.toLocaleString('en')} states`);
      });
      return parts.map(({ cell }) => cell);
    });
    return { colouring, sets: parts.map(({ set }) => set) };
  }

  private kept(compute: () => Bdd[]): Cells {
    const mark = this.session.mark();
    const cells = compute().map((cell) => this.session.keep(cell));
    this.session.release(mark);
    return cellsOf(cells);
  }
}
