import type { Column } from '../columns';
import { Fifo } from '../fifo';
import { byCase } from '../saved';
import type { Window } from '../timing';
import type { Collection } from './collection';
import type { Frame, Judge, Stage } from './frame';
import type { Gate, Value } from './gates';
import { Dormitory, type Guard, type Sleeper } from './guards';
import { Moment, type Bindings } from './moment';
import type { SavedValue, SnapshotReader, SnapshotWriter } from './snapshot';

/** A compiled `U` or `S`. */
export interface Operator {
  readonly keep: Judge;
  readonly goal: Judge;
  readonly strict: boolean;
  /** Absent without a time bound. */
  readonly window?: Window;
  /** Unless a row meets one of these, the goal is false there. */
  readonly goalGuards: readonly Guard[];
  /** Unless a row meets one of these, `keep` is true there. */
  readonly keepGuards: readonly Guard[];
}

/** The goal cannot hold any more once the time since the variable's row has left the window. */
export interface Deadline {
  readonly variable: number;
  readonly window: Window;
}

class Search implements Sleeper {
  done = false;
  /** The index of the last row that it has taken. */
  seen: number;
  /** The operands at the last row that left them open. The same two again add nothing. */
  lastKeep: Value = true;
  lastGoal: Value = false;

  constructor(
    readonly start: Moment,
    readonly bindings: Bindings,
    /** Whether the rows that it has not taken yet bring the goal. */
    public promise: Gate,
  ) {
    this.seen = start.index;
  }

  note(keep: Value, goal: Value): void {
    this.lastKeep = keep;
    this.lastGoal = goal;
  }
}

/** The searches of one case. */
interface Party {
  /** By their starts. */
  readonly all: Fifo<Search>;
  /** For each deadline, by the rows of its variable. */
  readonly due: readonly Fifo<Search>[];
  readonly dormitories: readonly Dormitory<Search>[];
  readonly shared?: Map<Bindings, Search>;
}

interface SavedParty {
  readonly case: number;
  readonly searches: readonly { readonly row: number; readonly bindings: number; readonly gate: SavedValue }[];
}

const startOf = ({ start }: Search): Moment => start;

/** Searches mostly come in order, so the place is sought from the back. */
function enqueue(queue: Fifo<Search>, search: Search, anchorOf: (search: Search) => Moment): void {
  queue.push(search);
  const { items, head } = queue;
  let place = items.length - 1;
  for (; place > head && anchorOf(items[place - 1]).index > anchorOf(search).index; place--)
    items[place] = items[place - 1];
  items[place] = search;
}

/** `keep U goal`: the searches that are under way, and what wakes them. */
export class Searches implements Stage {
  private readonly parties: (Party | undefined)[] = [];
  private readonly keyed: readonly Guard[];
  /** The rows that concern all searches, or all that are old enough. */
  private readonly breaks?: Column;
  private readonly offers?: Column;
  private readonly anchors: readonly ((search: Search) => Moment)[];

  /**
   * Without a time bound the future looks the same from every row. So where bindings recur, `sharing` can say under
   * which of them one search serves all rows.
   */
  constructor(
    readonly name: string,
    private readonly frame: Frame,
    private readonly operator: Operator,
    private readonly deadlines: readonly Deadline[],
    private readonly sharing?: (bindings: Bindings) => Bindings,
  ) {
    const { goalGuards, keepGuards } = operator;
    this.keyed = [...goalGuards, ...keepGuards].filter(({ probes }) => probes.length);
    [this.breaks, this.offers] = [keepGuards, goalGuards].map(
      (guards) => guards.find(({ probes }) => !probes.length)?.when,
    );
    this.anchors = deadlines.map(
      ({ variable }) =>
        (search) =>
          search.bindings[variable],
    );
  }

  readonly judge: Judge = (moment, bindings) => {
    const { circuit } = this.frame;
    const { strict, window, goalGuards } = this.operator;
    // No row can repeat a value that is missing.
    if (this.keyed.length && goalGuards.every((guard) => guard.keyOfBindings(bindings) === undefined)) return false;
    const goal = strict || (window && window.first > 0) ? false : this.operator.goal(moment, bindings);
    if (goal === true) return true;
    const keep = strict ? true : this.operator.keep(moment, bindings);
    if (keep === false) return goal;
    const onward = this.join(bindings, keep, goal) ?? this.begin(moment, bindings);
    return circuit.or(goal, circuit.and(keep, onward));
  };

  step(): void {
    const { caseNumber, now, event } = this.frame;
    const party = this.parties[caseNumber];
    if (!party?.all.size) return;
    this.expire();
    if (this.breaks?.bytes[event]) return this.wakeAll(party.all);
    if (this.offers?.bytes[event]) this.wakeAll(party.all, this.operator.window);
    for (const dormitory of party.dormitories) dormitory.wake(now, event, this.wake);
  }

  expire(): void {
    const party = this.parties[this.frame.caseNumber];
    if (!party) return;
    this.dropLate(party.all);
    for (const queue of party.due) this.dropLate(queue);
  }

  sweep(collection: Collection): void {
    const party = this.parties[this.frame.caseNumber];
    if (!party) return;
    for (const search of party.all.toArray()) {
      search.done ||= !collection.reached(search.promise);
      search.note(true, false);
    }
    for (const queue of [party.all, ...party.due]) queue.replace(queue.toArray().filter(({ done }) => !done));
    for (const dormitory of party.dormitories) dormitory.tidy();
    for (const [bindings, { done }] of party.shared ?? []) if (done) party.shared?.delete(bindings);
    if (!party.all.size) this.parties[this.frame.caseNumber] = undefined;
  }

  end(): void {
    for (const search of this.parties[this.frame.caseNumber]?.all.toArray() ?? []) this.finish(search, false);
  }

  save(writer: SnapshotWriter): SavedParty[] {
    return byCase(this.parties, ({ all }) => ({
      searches: all
        .toArray()
        .filter(({ done }) => !done)
        .map(({ start, bindings, promise }) => ({
          row: writer.row(start),
          bindings: writer.bindings(bindings),
          gate: writer.value(promise),
        })),
    }));
  }

  restore(saved: readonly SavedParty[], reader: SnapshotReader): void {
    for (const { case: caseNumber, searches } of saved) {
      this.frame.caseNumber = caseNumber;
      for (const { row, bindings, gate } of searches)
        this.enrol(new Search(reader.row(row), reader.bindings(bindings), reader.value(gate) as Gate));
    }
  }

  /** The promise of a search under way that can serve a row with these operands too. */
  private join(bindings: Bindings, keep: Value, goal: Value): Gate | undefined {
    const search = this.sharing && this.parties[this.frame.caseNumber]?.shared?.get(this.sharing(bindings));
    if (!search || search.done) return undefined;
    if (keep !== search.lastKeep || goal !== search.lastGoal) search.note(true, false);
    return search.promise;
  }

  private begin(moment: Moment, bindings: Bindings): Gate {
    const { circuit, now } = this.frame;
    const promise = circuit.promise();
    // A copy, lest a search that lasts keep all later rows alive.
    const start = this.frame.linksForward ? new Moment(moment.index, moment.tick, moment.grid, moment.texts) : moment;
    const search = new Search(start, bindings, promise);
    if (this.isLate(search, moment)) this.finish(search, false);
    for (let row = moment; row !== now && !search.done;) this.advance(search, (row = row.next as Moment));
    if (!search.done) this.enrol(search);
    return promise;
  }

  private enrol(search: Search): void {
    const party = (this.parties[this.frame.caseNumber] ??= {
      all: new Fifo(),
      due: this.deadlines.map(() => new Fifo()),
      dormitories: this.keyed.map((guard) => new Dormitory(guard)),
      shared: this.sharing && new Map(),
    });
    if (this.sharing) party.shared?.set(this.sharing(search.bindings), search);
    enqueue(party.all, search, startOf);
    for (let place = 0; place < party.due.length; place++) enqueue(party.due[place], search, this.anchors[place]);
    for (const dormitory of party.dormitories) dormitory.add(search);
  }

  private isLate({ start, bindings }: Search, row: Moment): boolean {
    const { frame, operator } = this;
    if (operator.window && frame.elapsed(start, row) > operator.window.last) return true;
    for (const { variable, window } of this.deadlines)
      if (frame.elapsed(bindings[variable], row) > window.last) return true;
    return false;
  }

  private dropLate(queue: Fifo<Search>): void {
    while (queue.size && (queue.first.done || this.isLate(queue.first, this.frame.now)))
      this.finish(queue.shift(), false);
  }

  /** With a window, wakes only the searches that have reached it. */
  private wakeAll(all: Fifo<Search>, window?: Window): void {
    const { frame } = this;
    const { items, head } = all;
    let end = head;
    while (end < items.length && (!window || frame.elapsed(items[end].start, frame.now) >= window.first))
      this.wake(items[end++]);
    for (let place = (all.head = end) - 1; place >= head; place--)
      if (!items[place].done) items[--all.head] = items[place];
  }

  private readonly wake = (search: Search): void => {
    if (!search.done && search.seen < this.frame.now.index) this.advance(search, this.frame.now);
  };

  private advance(search: Search, row: Moment): void {
    const { frame, operator } = this;
    const { circuit } = frame;
    frame.run.tick();
    search.seen = row.index;
    if (this.isLate(search, row)) return this.finish(search, false);
    const early = operator.window && frame.elapsed(search.start, row) < operator.window.first;
    const goal = early ? false : operator.goal(row, search.bindings);
    const keep = goal === true ? false : operator.keep(row, search.bindings);
    if (keep === false) return this.finish(search, goal);
    if ((keep === true && goal === false) || (keep === search.lastKeep && goal === search.lastGoal)) return;
    const { promise } = search;
    search.promise = circuit.promise();
    search.note(keep, goal);
    circuit.fulfil(promise, circuit.or(goal, circuit.and(keep, search.promise)));
  }

  private finish(search: Search, value: Value): void {
    if (search.done) return;
    search.done = true;
    this.frame.circuit.fulfil(search.promise, value);
  }
}
