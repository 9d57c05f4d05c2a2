import type { Run } from '@tensekit/kernel';

/** A formula's truth at a position, under the evaluator's present bindings. */
export type Test = (position: number) => boolean;

const PAGE = 128;
/** Past 128 MiB everything is forgotten, which costs time but not correctness. */
const MAX_PAGES = 2 ** 20;
const [UNKNOWN, FAILS, HOLDS] = [0, 1, 2];

/** Tells whether some variables have moved since it was last asked. */
export function watch(slots: readonly number[], watched: readonly number[]): () => boolean {
  const seen = watched.map(() => -1);
  return () => {
    let moved = false;
    for (let i = 0; i < seen.length; i++) {
      if (seen[i] === slots[watched[i]]) continue;
      seen[i] = slots[watched[i]];
      moved = true;
    }
    return moved;
  };
}

/** Remembers truths by position and by the places of the free variables alone, in pages of one byte a position. */
export class Memory {
  private cells = new Uint8Array(PAGE * 8);
  private pages = 0;
  private epoch = 0;
  private readonly directories: Map<number | string, number>[] = [];

  /** All positions are below `positions`. */
  constructor(
    private readonly slots: readonly number[],
    private readonly positions: number,
    private readonly run: Run,
  ) {}

  remembering(test: Test, free: readonly number[]): Test {
    const directory = new Map<number | string, number>();
    this.directories.push(directory);
    const moved = watch(this.slots, free);
    let [page, epoch, offset] = [-1, 0, 0];
    const cellOf = (position: number): number => {
      const wanted = Math.floor(position / PAGE);
      if (moved() || wanted !== page || epoch !== this.epoch) {
        const key = this.keyOf((page = wanted), free);
        offset = directory.get(key) ?? this.allocate();
        directory.set(key, offset);
        epoch = this.epoch;
      }
      return offset + (position - page * PAGE);
    };
    return (position) => {
      let cell = cellOf(position);
      if (this.cells[cell] !== UNKNOWN) return this.cells[cell] === HOLDS;
      const holds = test(position);
      if (epoch !== this.epoch) cell = cellOf(position);
      this.cells[cell] = holds ? HOLDS : FAILS;
      return holds;
    };
  }

  private keyOf(page: number, free: readonly number[]): number | string {
    let key = page;
    for (const slot of free) key = key * this.positions + this.slots[slot];
    return key <= Number.MAX_SAFE_INTEGER ? key : `${page} ${free.map((slot) => this.slots[slot]).join()}`;
  }

  private allocate(): number {
    if (this.pages === MAX_PAGES) {
      for (const directory of this.directories) directory.clear();
      this.cells.fill(UNKNOWN);
      this.pages = 0;
      this.epoch++;
    } else if (this.pages * PAGE === this.cells.length) {
      this.run.reserve(2 * this.cells.length);
      const larger = new Uint8Array(2 * this.cells.length);
      larger.set(this.cells);
      this.cells = larger;
    }
    return this.pages++ * PAGE;
  }
}
