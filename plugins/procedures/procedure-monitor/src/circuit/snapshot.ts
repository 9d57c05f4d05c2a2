/** The rows, bindings and gates that a circuit's state refers to, as tables. Each is named by its place in its table. */
import type { Time } from '../saved';
import type { Timing } from '../timing';
import { Moment, NO_BINDINGS, type Bindings } from './moment';
import { current, Gate, type Value } from './gates';

const KINDS = ['and', 'or', 'not', 'row'] as const;

/** A truth value, or the place of the gate that will have one. */
export type SavedValue = boolean | number;

interface SavedRow {
  /** -1 for a stand-in, which has only the values of a key. */
  readonly index: number;
  readonly time: Time;
  /** In the order of `columns`. */
  readonly values: readonly (string | null)[];
  readonly facts?: readonly boolean[];
  readonly previous?: number;
  readonly next?: number;
}

/** An `or` without inputs waits for a search. A `row` is the demand at the row with that index. */
interface SavedGate {
  readonly kind: (typeof KINDS)[number];
  readonly inputs: readonly number[];
  readonly index?: number;
}

export interface Tables {
  readonly rows: readonly SavedRow[];
  /** For each variable, the row that it names. */
  readonly bindings: readonly (readonly (number | null)[])[];
  readonly gates: readonly SavedGate[];
}

function placeIn<T>(places: Map<T, number>, item: T): number {
  if (!places.has(item)) places.set(item, places.size);
  return places.get(item) as number;
}

export class SnapshotWriter {
  private readonly rows = new Map<Moment, number>();
  private readonly allBindings = new Map<Bindings, number>();
  private readonly gates = new Map<Gate, number>();

  constructor(readonly timing: Timing) {}

  readonly row = (moment: Moment): number => placeIn(this.rows, moment);
  readonly bindings = (bindings: Bindings): number => placeIn(this.allBindings, bindings);

  readonly value = (kept: Value): SavedValue => {
    const value = current(kept);
    return typeof value === 'boolean' ? value : placeIn(this.gates, value);
  };

  /** Called last. A table grows while it is written, by what its entries refer to. */
  tables(): Tables {
    const { timing } = this;
    const bindings = Array.from(this.allBindings.keys(), (one) =>
      Array.from(one, (row) => (row ? this.row(row) : null)),
    );
    const rows = Array.from(this.rows.keys(), (moment) => ({
      index: moment.index,
      time: timing.spell(timing.tickOf(moment)),
      values: moment.texts.map((text) => text ?? null),
      facts: moment.facts,
      previous: moment.previous && this.row(moment.previous),
      next: moment.next && this.row(moment.next),
    }));
    const gates = Array.from(this.gates.keys(), ({ kind, inputs, tag }) => ({
      kind: KINDS[kind],
      inputs: inputs.filter(({ value }) => value === undefined).map((input) => placeIn(this.gates, input)),
      index: KINDS[kind] === 'row' ? tag : undefined,
    }));
    return { rows, bindings, gates };
  }
}

export class SnapshotReader {
  private readonly rows: readonly Moment[];
  private readonly allBindings: readonly Bindings[];
  private readonly gates: readonly Gate[];

  constructor(
    { rows, bindings, gates }: Tables,
    readonly timing: Timing,
  ) {
    this.rows = rows.map(
      ({ index, time, values }) =>
        new Moment(
          index,
          timing.parse(time),
          timing.grid,
          values.map((text) => text ?? undefined),
        ),
    );
    rows.forEach(({ facts, previous = -1, next = -1 }, place) =>
      Object.assign(this.rows[place], { facts: facts?.slice(), previous: this.rows[previous], next: this.rows[next] }),
    );
    this.allBindings = bindings.map((one) => (one.length ? one.map((place) => this.rows[place ?? -1]) : NO_BINDINGS));
    this.gates = gates.map(({ kind, index }) => new Gate(KINDS.indexOf(kind), index));
    gates.forEach(({ inputs }, place) => this.gates[place].connect(inputs.map((input) => this.gates[input])));
  }

  readonly row = (place: number): Moment => this.rows[place];
  readonly bindings = (place: number): Bindings => this.allBindings[place];
  readonly value = (saved: SavedValue): Value => (typeof saved === 'boolean' ? saved : this.gates[saved]);
}
