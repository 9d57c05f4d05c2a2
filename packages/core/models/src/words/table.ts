import type { InputSummary, Run, Violation, Witness } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';
import { surveyOfTable } from '../survey/table';
import { scaleOf } from './distinct';
import type { CodedColumn, EventTable } from './event-table';
import { inspectTable } from './inspect';
import { formatTime, timeAt } from './time';
import { truthInTable } from './truth';
import type { Bits, Column, Measure, Spellings, Times, ValueScale, Word } from './word';

/** What all slices of one table share. */
interface Shared {
  readonly table: EventTable;
  readonly wideCodes: Map<CodedColumn, Int32Array>;
  readonly scale: ValueScale;
  truth(atom: Formula, run?: Run): Uint8Array;
}

const sliceOf = (ticks: Times['ticks'], start: number, end: number): Times['ticks'] =>
  'subarray' in ticks ? ticks.subarray(start, end) : ticks.slice(start, end);

class ColumnSlice implements Column {
  private ownMeasure?: Measure;

  constructor(
    private readonly shared: Shared,
    private readonly coded: CodedColumn,
    private readonly start: number,
    private readonly length: number,
  ) {}

  get name(): string {
    return this.coded.name;
  }

  get keyCount(): number {
    return this.shared.table.lexicon.size;
  }

  get measure(): Measure | undefined {
    const { measure } = this.coded;
    if (!measure || this.length === measure.ticks.length) return measure;
    return (this.ownMeasure ??= { ...measure, ticks: sliceOf(measure.ticks, this.start, this.start + this.length) });
  }

  spellings(): Spellings | undefined {
    return this.shared.table.lexicon.spellings?.();
  }

  keys(): Int32Array {
    const { codes } = this.coded;
    const wide =
      this.shared.wideCodes.get(this.coded) ??
      (codes.BYTES_PER_ELEMENT === 4 ? (codes as Int32Array) : new Int32Array(codes));
    this.shared.wideCodes.set(this.coded, wide);
    return wide.subarray(this.start, this.start + this.length);
  }

  text(event: number): string | undefined {
    const key = this.coded.codes[this.start + event];
    return key ? this.shared.table.lexicon.text(key) : undefined;
  }
}

/** A log may have a million cases, so a slice computes nothing until it is asked. */
class TableSlice implements Word {
  readonly kind = 'word';
  private ownTimes?: Times;

  constructor(
    protected readonly shared: Shared,
    private readonly start: number,
    readonly length: number,
  ) {}

  get times(): Times | undefined {
    const { times, length } = this.shared.table;
    if (!times || this.length === length) return times;
    const { ticks, ticksPerUnit, origin, unitSeconds, calendar } = times;
    const end = this.start + this.length;
    return (this.ownTimes ??= {
      ticks: sliceOf(ticks, this.start, end),
      ticksPerUnit,
      origin,
      unitSeconds,
      calendar,
    });
  }

  get valueScale(): ValueScale {
    return this.shared.scale;
  }

  get data(): Column | undefined {
    return this.view(this.shared.table.data);
  }

  get rowCases(): Word['rowCases'] {
    const { rowCases } = this.shared.table;
    return rowCases && { id: rowCases.id, numbers: rowCases.numbers.subarray(this.start, this.start + this.length) };
  }

  truth(atom: Formula, run?: Run): Uint8Array {
    const whole = this.shared.truth(atom, run);
    return whole.length === this.length ? whole : whole.subarray(this.start, this.start + this.length);
  }

  packedTruth({ op, name = '' }: Formula): Bits | undefined {
    const bits = op === 'atom' && this.start % 32 === 0 ? this.shared.table.packedLabel?.(name) : undefined;
    return bits?.subarray(this.start / 32, (this.start + this.length + 31) >>> 5);
  }

  column(name: string): Column | undefined {
    return this.view(this.shared.table.column(name));
  }

  slice(start: number, end: number): Word {
    return new TableSlice(this.shared, this.start + start, end - start);
  }

  row(event: number): number {
    return this.shared.table.row(this.start + event);
  }

  describe(event: number): Violation {
    const { table } = this.shared;
    const time = table.times && formatTime(timeAt(table.times, this.start + event), table.times);
    return { row: this.row(event), ...(time && { time }), ...table.quote(this.start + event) };
  }

  inspect(formula: Formula, run: Run): void {
    inspectTable(this.shared.table, formula, run);
  }

  summarise(): InputSummary {
    return { events: this.length };
  }

  private view(coded: CodedColumn | undefined): Column | undefined {
    return coded && new ColumnSlice(this.shared, coded, this.start, this.length);
  }
}

class TableWord extends TableSlice {
  readonly loop: Word['loop'];
  readonly cases: Word['cases'];
  readonly toJSON?: () => Witness;

  constructor(shared: Shared) {
    super(shared, 0, shared.table.length);
    this.loop = shared.table.loop;
    this.cases = shared.table.cases;
    this.toJSON = shared.table.toJSON?.bind(shared.table);
  }

  survey(run: Run): ReturnType<typeof surveyOfTable> {
    return surveyOfTable(this.shared.table, run);
  }

  override summarise(): InputSummary {
    return { events: this.length, ...(this.cases && { cases: this.cases.count }), ...this.shared.table.summary };
  }
}

export function wordOfTable(table: EventTable): Word {
  const truths = new Map<Formula, Uint8Array>();
  function truth(atom: Formula, run?: Run): Uint8Array {
    const known = truths.get(atom) ?? truthInTable(table, word, atom, run);
    truths.set(atom, known);
    return known;
  }
  const word: Word = new TableWord({ table, wideCodes: new Map(), scale: scaleOf(table), truth });
  return word;
}
