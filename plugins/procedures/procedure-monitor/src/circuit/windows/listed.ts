import { byCase } from '../../saved';
import type { Window } from '../../timing';
import type { Collection } from '../collection';
import type { Frame, Judge, Stage } from '../frame';
import { current, type Value } from '../gates';
import type { Bindings, Moment } from '../moment';
import type { SavedValue, SnapshotReader, SnapshotWriter } from '../snapshot';
import type { Filter } from './filter';

/** A row in a window, and whether the filter holds there. */
export interface Mark {
  readonly row: Moment;
  value: Value;
}

/** Gives the rows of a window at which the filter is not known to fail, the oldest first. */
export type Lister = (moment: Moment, bindings: Bindings) => Mark[];

interface SavedMarks {
  readonly case: number;
  readonly keys: readonly {
    readonly key: string;
    readonly marks: readonly { readonly row: number; readonly value: SavedValue }[];
  }[];
}

/** For a window that is asked about at old rows: walks back from there. */
export function walkWindow(frame: Frame, window: Window, filter: Judge): Lister {
  return (moment, bindings) => {
    const marks: Mark[] = [];
    for (let row: Moment | undefined = moment; row && frame.elapsed(row, moment) <= window.last; row = row.previous) {
      frame.run.tick();
      const value = frame.elapsed(row, moment) >= window.first && filter(row, bindings);
      if (value !== false) marks.push({ row, value });
    }
    return marks.reverse();
  };
}

/** A window that no running total serves. It keeps the rows of each key, and goes through them when it is asked. */
export class ListedWindow implements Stage {
  private readonly memories: (Map<string, Mark[]> | undefined)[] = [];

  constructor(
    readonly name: string,
    private readonly frame: Frame,
    private readonly window: Window,
    private readonly filter: Filter,
  ) {}

  readonly list: Lister = (now, bindings) => {
    const { frame, filter, window } = this;
    const key = filter.keyOf(bindings);
    const found: Mark[] = [];
    for (const { row, value: kept } of key === undefined ? [] : this.prune(key)) {
      if (frame.elapsed(row, now) < window.first) break;
      frame.run.tick();
      const value = filter.exact ? kept : filter.judge(row, bindings);
      if (value !== false) found.push({ row, value });
    }
    return found;
  };

  step(): void {
    this.filter.offer(this.take);
  }

  tidy(): void {
    const memory = this.memories[this.frame.caseNumber];
    for (const key of memory?.keys() ?? []) this.prune(key);
    if (!memory?.size) this.memories[this.frame.caseNumber] = undefined;
  }

  keep(collection: Collection): void {
    for (const marks of this.memories[this.frame.caseNumber]?.values() ?? [])
      for (const mark of marks) mark.value = collection.keep(mark.value);
  }

  save(writer: SnapshotWriter): SavedMarks[] {
    return byCase(this.memories, (memory) => ({
      keys: Array.from(memory, ([key, marks]) => ({
        key,
        marks: marks.map(({ row, value }) => ({ row: writer.row(row), value: writer.value(value) })),
      })),
    }));
  }

  restore(saved: readonly SavedMarks[], reader: SnapshotReader): void {
    for (const { case: caseNumber, keys } of saved) {
      this.memories[caseNumber] = new Map(
        keys.map(({ key, marks }) => [
          key,
          marks.map(({ row, value }) => ({ row: reader.row(row), value: reader.value(value) })),
        ]),
      );
    }
  }

  private readonly take = (key: string, value: Value): void => {
    const { frame } = this;
    const memory = (this.memories[frame.caseNumber] ??= new Map());
    const mark = { row: frame.now, value };
    frame.circuit.made++;
    if (!memory.get(key)?.push(mark)) memory.set(key, [mark]);
  };

  /** Drops the marks of a key that are too old or have turned out false, and gives the rest. */
  private prune(key: string): Mark[] {
    const { frame, window } = this;
    const memory = this.memories[frame.caseNumber];
    const marks = (memory?.get(key) ?? []).filter(
      (mark) => (mark.value = current(mark.value)) !== false && frame.elapsed(mark.row, frame.now) <= window.last,
    );
    if (marks.length) memory?.set(key, marks);
    else memory?.delete(key);
    return marks;
  }
}
