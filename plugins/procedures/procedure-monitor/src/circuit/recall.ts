import { byCase } from '../saved';
import type { Collection } from './collection';
import type { Frame, Judge, Stage } from './frame';
import { current, type Value } from './gates';
import { Dormitory, type Guard, type Sleeper } from './guards';
import type { Moment } from './moment';
import type { Operator } from './search';
import type { SavedValue, SnapshotReader, SnapshotWriter } from './snapshot';

/** A row at which the goal may hold. Its value says that it does, and that `keep` has held since. */
interface Mark {
  readonly row: Moment;
  value: Value;
}

/** What is remembered for the variables that have certain values. */
interface Entry extends Sleeper {
  readonly key: string;
  /** The oldest first. */
  marks: Mark[];
  /** The index of the last row at which `keep` was judged. */
  seen: number;
}

interface Memory {
  /** `true` stands for an entry that will hold for ever. */
  readonly entries: Map<string, Entry | true>;
  readonly dormitories: readonly Dormitory<Entry>[];
  /** The entries that can still change. */
  live: Entry[];
}

function remember({ entries, live, dormitories }: Memory, entry: Entry): void {
  entries.set(entry.key, entry);
  live.push(entry);
  for (const dormitory of dormitories) dormitory.add(entry);
}

interface SavedMemory {
  readonly case: number;
  /** The keys for which it will hold for ever. */
  readonly settled: readonly string[];
  readonly keys: readonly {
    readonly key: string;
    readonly bindings: number;
    readonly marks: readonly { readonly row: number; readonly value: SavedValue }[];
  }[];
}

/**
 * `keep S goal` at the present row, from what has been remembered under each key. The goal's guards all probe the same
 * fields, in the same order, and `keep` reads no others.
 */
export class Recall implements Stage {
  private readonly memories: (Memory | undefined)[] = [];
  /** The effects of the present row. */
  private readonly kept: { readonly entry: Entry; readonly value: Value }[] = [];
  private readonly found: { readonly guard: Guard; readonly key: string; readonly value: Value }[] = [];

  /** Unless it is `exact`, the goal reads more than the key, and is judged only when a variable's row is known. */
  constructor(
    readonly name: string,
    private readonly frame: Frame,
    private readonly operator: Operator,
    private readonly exact: boolean,
  ) {}

  readonly judge: Judge = (now, bindings) => {
    const { frame, operator } = this;
    const { window } = operator;
    const key = operator.goalGuards[0]?.keyOfBindings(bindings);
    const entry = key === undefined ? undefined : this.memories[frame.caseNumber]?.entries.get(key);
    if (typeof entry !== 'object') return entry === true;
    this.prune(entry);
    const { marks } = entry;
    let sum: Value = false;
    for (let place = this.countRipe(marks) - 1; place >= 0 && sum !== true; place--) {
      const { row, value } = marks[place];
      if (window && frame.elapsed(row, now) > window.last) break;
      frame.run.tick();
      sum = frame.circuit.or(sum, this.exact ? value : frame.circuit.and(value, operator.goal(row, bindings)));
    }
    return sum;
  };

  step(): void {
    const { now, event, caseNumber } = this.frame;
    const { goal, goalGuards, strict } = this.operator;
    for (const dormitory of this.memories[caseNumber]?.dormitories ?? []) dormitory.wake(now, event, this.judgeKeep);
    for (const guard of goalGuards) {
      const key = guard.when.bytes[event] ? guard.keyOfRow(now) : undefined;
      if (key === undefined) continue;
      const value = this.exact ? goal(now, guard.bindingsMeeting(now)) : true;
      if (value !== false) this.found.push({ guard, key, value });
    }
    if (!strict) this.commit();
  }

  commit(): void {
    const { kept, found } = this;
    for (let change = kept.pop(); change; change = kept.pop()) this.restrict(change.entry, change.value);
    for (let change = found.pop(); change; change = found.pop()) this.mark(change.guard, change.key, change.value);
  }

  tidy(): void {
    const memory = this.memories[this.frame.caseNumber];
    if (!memory) return;
    for (const entry of memory.live) {
      entry.marks = entry.marks.filter(({ value }) => current(value) !== false);
      this.prune(entry);
    }
    memory.live = memory.live.filter(({ done }) => !done);
    for (const dormitory of memory.dormitories) dormitory.tidy();
    if (!memory.entries.size) this.memories[this.frame.caseNumber] = undefined;
  }

  keep(collection: Collection): void {
    for (const { marks } of this.memories[this.frame.caseNumber]?.live ?? [])
      for (const mark of marks) mark.value = collection.keep(mark.value);
  }

  save(writer: SnapshotWriter): SavedMemory[] {
    return byCase(this.memories, ({ entries, live }) => ({
      settled: [...entries].flatMap(([key, entry]) => (entry === true ? key : [])),
      keys: live
        .filter((entry) => entries.get(entry.key) === entry)
        .map(({ key, bindings, marks }) => ({
          key,
          bindings: writer.bindings(bindings),
          marks: marks.map(({ row, value }) => ({ row: writer.row(row), value: writer.value(value) })),
        })),
    }));
  }

  restore(saved: readonly SavedMemory[], reader: SnapshotReader): void {
    for (const { case: caseNumber, settled, keys } of saved) {
      const memory = this.memoryOf(caseNumber);
      for (const key of settled) memory.entries.set(key, true);
      for (const { key, bindings, marks } of keys) {
        const restored = marks.map(({ row, value }) => ({ row: reader.row(row), value: reader.value(value) }));
        remember(memory, { key, marks: restored, bindings: reader.bindings(bindings), done: false, seen: -1 });
      }
    }
  }

  private memoryOf(caseNumber: number): Memory {
    return (this.memories[caseNumber] ??= {
      entries: new Map(),
      dormitories: this.operator.keepGuards.map((one) => new Dormitory(one)),
      live: [],
    });
  }

  private readonly judgeKeep = (entry: Entry): void => {
    const { now, run } = this.frame;
    if (entry.seen === now.index) return;
    run.tick();
    entry.seen = now.index;
    const value = this.operator.keep(now, entry.bindings);
    if (value !== true) this.kept.push({ entry, value });
  };

  private restrict(entry: Entry, keep: Value): void {
    if (keep === false) return this.forget(entry);
    for (const mark of entry.marks) mark.value = this.frame.circuit.and(mark.value, keep);
  }

  private mark(guard: Guard, key: string, value: Value): void {
    const { frame, operator } = this;
    const memory = this.memoryOf(frame.caseNumber);
    if (value === true && this.exact && !operator.window && !operator.keepGuards.length)
      return void memory.entries.set(key, true);
    const known = memory.entries.get(key);
    if (known === true) return;
    frame.circuit.made++;
    const mark = { row: frame.now, value };
    if (known) {
      known.marks.push(mark);
      return this.prune(known);
    }
    remember(memory, { key, marks: [mark], bindings: guard.bindingsMeeting(frame.now), done: false, seen: -1 });
  }

  /** How many of the marks are old enough for the window. */
  private countRipe(marks: readonly Mark[]): number {
    const { frame } = this;
    const first = this.operator.window?.first ?? 0;
    let [low, high] = [first > 0 ? 0 : marks.length, marks.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (frame.elapsed(marks[middle].row, frame.now) >= first) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Drops the marks that are too old, or for which a later one can stand. */
  private prune(entry: Entry): void {
    const { frame } = this;
    const { marks } = entry;
    const { first = 0, last = Infinity } = this.operator.window ?? {};
    const age = (place: number): number => frame.elapsed(marks[place].row, frame.now);
    while (marks.length && last !== Infinity && age(0) > last) marks.shift();
    while (this.exact && marks.length > 1 && age(1) >= first) {
      if (last === Infinity) marks[1].value = frame.circuit.or(marks[0].value, marks[1].value);
      else if (current(marks[1].value) !== true && current(marks[0].value) !== false) break;
      marks.shift();
    }
    if (!marks.length) this.forget(entry);
  }

  private forget(entry: Entry): void {
    const entries = this.memories[this.frame.caseNumber]?.entries;
    if (entries?.get(entry.key) === entry) entries.delete(entry.key);
    entry.done = true;
  }
}
