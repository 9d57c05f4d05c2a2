import type { Run, Violation } from '@tensekit/kernel';
import type { Quantity, TimeScale, ValueScale, Word } from '@tensekit/models';
import {
  columnsRead,
  expressionsOf,
  formatRational,
  isAtom,
  isTerm,
  memoise,
  ONE,
  parseRational,
  subformulas,
  testOf,
  type Formula,
  type Rational,
} from '@tensekit/syntax';
import { DATA_COLUMN } from '../core';
import type { RowRecord, SavedShape } from '../saved';
import { spell } from '../spelling';

/** Below so many rows, a batch takes more room than copies of its rows. */
const SMALL_BATCH = 64;

/** Rows that can still be asked about: a batch, or copies. */
export interface Rows {
  truth(atom: Formula, run?: Run): ArrayLike<number>;
  column(name: string): { text(event: number): string | undefined } | undefined;
  readonly data?: { text(event: number): string | undefined };
  describe(event: number): Violation;
  row(event: number): number;
}

export interface ColumnKind {
  readonly column: string;
  /** Of the column of times. */
  readonly type?: Quantity['type'];
}

const exact = (text: string): Rational => parseRational(text) as Rational;

/** What kind of rows a stream has, and which parts of them the property reads. */
export class Shape {
  readonly scale: ValueScale;
  readonly columns = new Map<string, ColumnKind>();
  private atoms: readonly Formula[] = [];
  private names: readonly string[] = [];
  private constants: readonly string[] = [];
  private instantOf: ValueScale['instantOf'];
  private readonly spell = memoise(spell);

  private constructor(
    readonly time: TimeScale | undefined,
    readonly data: string | undefined,
  ) {
    this.scale = { unitSeconds: time?.unitSeconds ?? ONE, instantOf: (text) => this.instantOf?.(text) };
  }

  static of({ times, data }: Word): Shape {
    return new Shape(times && { unitSeconds: times.unitSeconds, calendar: times.calendar }, data?.name);
  }

  static restored({ time, data, columns, instants }: SavedShape): Shape {
    const shape = new Shape(time && { ...time, unitSeconds: exact(time.unitSeconds) }, data);
    const known = new Map(instants.map(([text, seconds]) => [text, exact(seconds)]));
    for (const { name, ...kind } of columns) shape.columns.set(name, kind);
    shape.instantOf = (text) => known.get(text);
    return shape;
  }

  /** Says what will be asked of the rows: all that is in these formulas. */
  serve(formulas: readonly Formula[]): void {
    const nodes = [...new Set(formulas.flatMap(subformulas))];
    const terms = nodes
      .flatMap((node) => (testOf(node) ? [testOf(node)] : []))
      .flatMap((test) => (test ? expressionsOf(test) : []));
    this.atoms = nodes.filter(isAtom);
    this.names = [...new Set(nodes.flatMap((node) => Object.values(columnsRead(node)).flat()))].filter(
      (name) => name !== DATA_COLUMN,
    );
    this.constants = terms.flatMap((term) => (isTerm(term) && /\d/.test(term.text) ? term.text : []));
  }

  /** Without a header, a column may come late. */
  learn(word: Word): void {
    this.instantOf = word.valueScale?.instantOf;
    for (const name of this.names) {
      const column = this.columns.has(name) ? undefined : word.column(name);
      if (column) this.columns.set(name, { column: column.name, ...(column.measure && { type: column.measure.type }) });
    }
  }

  /** The same rows, in a form that is worth keeping. */
  compact(word: Word): Rows {
    if (word.length >= SMALL_BATCH) return word;
    return this.rowsOf(Array.from({ length: word.length }, (_, event) => this.record(word, event)));
  }

  record(rows: Rows, event: number): RowRecord {
    const texts = [...this.columns.keys()].map((name) => [name, rows.column(name)?.text(event)] as const);
    const values = [...texts, [DATA_COLUMN, rows.data?.text(event)] as const];
    return {
      place: rows.describe(event),
      holds: this.atoms.filter((atom) => rows.truth(atom)[event]).map(this.spell),
      values: values.flatMap(([name, text]) => (text === undefined ? [] : [[name, text] as const])),
    };
  }

  rowsOf(records: readonly RowRecord[]): Rows {
    return new Copies(records, this.spell);
  }

  save(): SavedShape {
    const { time, data } = this;
    const instants = this.constants.flatMap((text) => {
      const seconds = this.instantOf?.(text);
      return seconds ? [[text, formatRational(seconds)] as const] : [];
    });
    return {
      ...(time && { time: { unitSeconds: formatRational(time.unitSeconds), calendar: time.calendar } }),
      columns: [...this.columns].map(([name, kind]) => ({ name, ...kind })),
      ...(data !== undefined && { data }),
      instants,
    };
  }
}

class Copies implements Rows {
  constructor(
    private readonly records: readonly RowRecord[],
    private readonly spell: (atom: Formula) => string,
  ) {}

  get data(): Rows['data'] {
    return this.column(DATA_COLUMN);
  }

  truth(atom: Formula): number[] {
    const has = ({ values }: RowRecord): boolean =>
      atom.op === 'defined' && values.some(([name]) => name === atom.name);
    return this.records.map((record) => Number(record.holds.includes(this.spell(atom)) || has(record)));
  }

  column(wanted: string): Rows['data'] {
    return { text: (event) => this.records[event].values.find(([name]) => name === wanted)?.[1] };
  }

  describe(event: number): Violation {
    return this.records[event].place;
  }

  row(event: number): number {
    return this.records[event].place.row;
  }
}
