import type { InputSummary, Run, Violation } from '@tensekit/kernel';
import type { Column, Measure, Times, ValueScale, Word } from '@tensekit/models';
import type { Formula } from '@tensekit/syntax';
import type { Rows, Shape } from './shape';

/** Where the events of a gathered word are: event `i` is `events[i]` of `sources[i]`. */
export interface Picks {
  readonly sources: readonly Rows[];
  readonly events: readonly number[];
}

/** Computes something once for each source, which mostly come in runs. */
function perSource<T>(compute: (rows: Rows) => T): (rows: Rows) => T {
  const known = new Map<Rows, T>();
  let [latest, value]: [Rows?, T?] = [];
  return (rows) => {
    if (rows !== latest) {
      if (!known.has(rows)) known.set(rows, compute(rows));
      [latest, value] = [rows, known.get(rows)];
    }
    return value as T;
  };
}

class GatheredColumn implements Column {
  private codes?: Int32Array;
  private readonly columnOf: (rows: Rows) => Rows['data'];

  constructor(
    readonly name: string,
    private readonly picks: Picks,
    select: (rows: Rows) => Rows['data'],
    private readonly numbers: Map<string, number>,
    readonly measure?: Measure,
  ) {
    this.columnOf = perSource(select);
  }

  get keyCount(): number {
    this.keys();
    return this.numbers.size + 1;
  }

  keys(): Int32Array {
    return (this.codes ??= Int32Array.from(this.picks.events, (_, event) => this.keyOf(this.text(event))));
  }

  text(event: number): string | undefined {
    return this.columnOf(this.picks.sources[event])?.text(this.picks.events[event]);
  }

  private keyOf(text: string | undefined): number {
    if (text !== undefined && !this.numbers.has(text)) this.numbers.set(text, this.numbers.size + 1);
    return text === undefined ? 0 : (this.numbers.get(text) as number);
  }
}

/** A word of rows from several batches, in any order. */
export class Gathered implements Word {
  readonly kind = 'word';
  readonly length: number;
  readonly valueScale: ValueScale;
  readonly data?: Column;
  private readonly truths = new Map<Formula, Uint8Array>();
  private readonly columns = new Map<string, Column>();
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly shape: Shape,
    private readonly picks: Picks,
    readonly times?: Times,
  ) {
    this.length = picks.events.length;
    this.valueScale = shape.scale;
    if (shape.data !== undefined) this.data = new GatheredColumn(shape.data, picks, ({ data }) => data, this.numbers);
  }

  truth(atom: Formula, run?: Run): Uint8Array {
    const known = this.truths.get(atom);
    if (known) return known;
    const { sources, events } = this.picks;
    const truthOf = perSource((rows) => rows.truth(atom, run));
    const truth = new Uint8Array(this.length);
    for (let event = 0; event < truth.length; event++) truth[event] = truthOf(sources[event])[events[event]];
    this.truths.set(atom, truth);
    return truth;
  }

  column(name: string): Column | undefined {
    const kind = this.shape.columns.get(name);
    if (kind && !this.columns.has(name)) {
      const measure = kind.type && this.times && { ...this.times, type: kind.type };
      this.columns.set(
        name,
        new GatheredColumn(kind.column, this.picks, (rows) => rows.column(name), this.numbers, measure),
      );
    }
    return this.columns.get(name);
  }

  slice(start: number, end: number): Word {
    const { shape, picks, times } = this;
    const part = { sources: picks.sources.slice(start, end), events: picks.events.slice(start, end) };
    return new Gathered(shape, part, times && { ...times, ticks: times.ticks.slice(start, end) });
  }

  row(event: number): number {
    return this.picks.sources[event].row(this.picks.events[event]);
  }

  describe(event: number): Violation {
    return this.picks.sources[event].describe(this.picks.events[event]);
  }

  /** The batches were inspected when they were read. */
  inspect(): void {}

  summarise(): InputSummary {
    return { events: this.length };
  }
}
