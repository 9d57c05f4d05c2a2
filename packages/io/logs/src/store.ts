import type { Run } from '@tensekit/kernel';
import type { Bits } from '@tensekit/models';
import { InputError } from '@tensekit/syntax';
import type { RowBlock } from './block';
import { Cells, type CellForm, type Codes } from './cells';
import type { Field } from './columns';
import type { Values } from './numbers';
import { Numbering, type Lines } from './places';
import type { Instants } from './time/instants';
import type { Ticks } from './time/ticks';

const MANY_VALUES = 10_000;
const MAX_ROWS = 2 ** 31 - 1;

/** What is known of a block's rows besides their columns. */
export interface RowFacts {
  readonly firstRow: number;
  readonly times?: Instants;
  readonly cases?: Int32Array;
}

/** Which of those facts the rows have. */
type Kept = Readonly<Record<'times' | 'cases', unknown>>;

/** The accepted rows of a log, or of one batch of a stream, as columns in file order. */
export class RowStore {
  length = 0;
  /** How many rows there may be in all, going by the input's size. Growing once spares copies. */
  expectedLength = 0;
  readonly rows = new Numbering();
  readonly lineNumbers = new Numbering();
  private capacity = 0;
  /** The rows and the distinct values when there were half as many rows, or fewer. */
  private earlier?: { readonly length: number; readonly size: number };
  private cases = new Int32Array(0);
  private readonly columns = new Map<Field, Cells>();

  constructor(
    readonly values: Values,
    readonly ticks: Ticks,
    readonly lines: Lines,
    private readonly run: Run,
    /** The forms that the columns took in the batch before, which they will most likely need again. */
    private readonly startingForms: ReadonlyMap<Field, CellForm>,
  ) {
    // Bits can turn into keys of one byte only if these two keys are small.
    for (const digit of '01') values.internText(digit);
  }

  append(block: RowBlock, from: number, to: number, fields: readonly Field[], facts: RowFacts): void {
    if (this.length + to - from > this.capacity) this.grow(this.length + to - from, facts);
    for (const field of fields) this.cellsOf(field).append(block, field.slot, from, to, this.length);
    if (facts.times) this.ticks.append(facts.times, from, to);
    if (facts.cases) this.cases.set(facts.cases.subarray(from, to), this.length);
    this.rows.set(this.length, facts.firstRow + from);
    const { lines } = block;
    const oneLineEach = !block.sharesLines && lines[to - 1] - lines[from] === to - 1 - from;
    for (let row = from; row < (oneLineEach ? from + 1 : to); row++)
      this.lineNumbers.set(this.length + row - from, lines[row]);
    this.length += to - from;
  }

  /** Makes room for rows that are written straight into the arrays; `extend` then counts them. */
  open(kept: Kept): { capacity: number; cases: Int32Array } {
    if (this.length === this.capacity) this.grow(this.length + 1, kept);
    return { capacity: this.capacity, cases: this.cases };
  }

  /** Takes in the rows up to `length`, which have one line each and a value in every column. */
  extend(length: number, firstRow: number, firstLine: number): void {
    if (length === this.length) return;
    this.rows.set(this.length, firstRow);
    this.lineNumbers.set(this.length, firstLine);
    for (const cells of this.columns.values()) cells.length = length;
    this.ticks.length = this.length = length;
    if (this.earlier && length < 2 * this.earlier.length) return;
    // Values that keep coming at a steady rate are ids, and will go on so.
    const { size } = this.values;
    if (this.earlier && size > MANY_VALUES && size * this.earlier.length > 0.9 * this.earlier.size * length)
      this.values.expect(this.expectedLength / length);
    this.earlier = { length, size };
  }

  forms(): [Field, CellForm][] {
    return Array.from(this.columns, ([field, { form }]) => [field, form]);
  }

  cellsOf(field: Field): Cells {
    const cells = this.columns.get(field) ?? new Cells(this.values, this.capacity, this.startingForms.get(field));
    this.columns.set(field, cells);
    return cells;
  }

  /** Zeros for a column that no row here has had. */
  codesOf(field: Field): Codes {
    return this.columns.get(field)?.codes() ?? new Uint8Array(this.length);
  }

  bitsOf(field: Field): Bits | undefined {
    return this.columns.get(field)?.bits();
  }

  caseNumbers(): Int32Array {
    return this.cases.subarray(0, this.length);
  }

  private grow(needed: number, { times, cases }: Partial<Kept>): void {
    if (needed > MAX_ROWS)
      throw new InputError({
        code: 'too-large',
        message: 'the log has over two billion rows',
        hint: 'use tense monitor',
      });
    const capacity = Math.min(MAX_ROWS, Math.ceil(Math.max(needed, 1.5 * this.capacity, this.expectedLength)));
    this.run.reserve(Math.min(capacity, 2 * needed) * (this.columns.size + (times ? 8 : 0) + (cases ? 4 : 0)));
    this.capacity = capacity;
    for (const cells of this.columns.values()) cells.resize(capacity);
    if (times) this.ticks.resize(capacity);
    const earlier = this.caseNumbers();
    if (cases) (this.cases = new Int32Array(capacity)).set(earlier);
  }
}
