import type { InputSummary, Run, Violation } from '@tensekit/kernel';
import type { CodedColumn, EventTable, Times, Word } from '@tensekit/models';
import { InputError, type Formula, type Rational } from '@tensekit/syntax';
import { gather, gatherTimes, groupByCase, sortByTime, type Arrangement } from '../arrange';
import { Dictionary } from '../dictionary';
import { FILE_COLUMN } from '../columns';
import { lastAtMost } from '../places';
import { joinTimes, type NamedTable } from './times';

/** The key in `joint` of each key of `own`. */
function keysIn(joint: Dictionary, own: Dictionary): Int32Array {
  const { bytes, offsets } = own.spellings();
  return new Int32Array(own.size).map((_, key) => joint.intern(bytes, offsets[key], offsets[key + 1]));
}

/** Each fact that the logs state, with the values that it has among them. */
function joinSummaries(summaries: readonly InputSummary[]): InputSummary {
  const joined: Record<string, InputSummary[string]> = {};
  for (const key of new Set(summaries.flatMap(Object.keys))) {
    const values = summaries.map((summary) => summary[key]).filter((value) => value !== undefined);
    if (typeof values[0] === 'object') joined[key] = joinSummaries(values as InputSummary[]) as InputSummary[string];
    else if (key === 'skippedRows') joined[key] = values.reduce((sum: number, value) => sum + Number(value), 0);
    else joined[key] = [...new Set(values)].join(' or ');
  }
  return joined;
}

/** Several logs as one, merged stably by time. Rows are numbered on through the files. */
export class JoinedTable implements EventTable {
  readonly length: number;
  readonly lexicon = new Dictionary();
  readonly times?: Times;
  readonly cases?: Word['cases'];
  readonly data?: CodedColumn;
  readonly hints: EventTable['hints'];
  readonly summary: InputSummary;
  /** For each log, the events and the rows of those before it. */
  private readonly starts: number[] = [0];
  private readonly rowsBefore: number[] = [0];
  private readonly keys: readonly Int32Array[];
  private readonly order?: Int32Array;
  private readonly columns = new Map<string, CodedColumn | undefined>();

  constructor(
    private readonly parts: readonly NamedTable[],
    run: Run,
  ) {
    for (const [index, { name, table }] of parts.entries()) {
      this.starts.push(this.starts[index] + table.length);
      this.rowsBefore.push(this.rowsBefore[index] + table.log.rowCount);
      this.lexicon.internText(name);
    }
    this.length = this.starts[parts.length];
    run.reserve(24 * this.length);
    this.keys = parts.map(({ table }) => keysIn(this.lexicon, table.lexicon));
    const times = joinTimes(parts, this.length);
    const ids = new Dictionary();
    const grouped = this.group(ids);
    const { order, offsets } = times ? sortByTime(grouped, times.ticks, run) : grouped;
    this.order = order;
    this.times = times && gatherTimes(times, order);
    if (parts[0].table.cases) this.cases = { count: offsets.length - 1, offsets, id: (index) => ids.text(index + 1) };
    this.data = parts[0].table.data && this.column(parts[0].table.data.name);
    this.hints = (parts.find(({ table }) => table.log.roles.event) ?? parts[0]).table.hints;
    this.summary = { files: parts.length, ...joinSummaries(parts.map(({ table }) => table.summary)) };
  }

  readonly instantOf = (text: string): Rational | undefined => this.parts[0].table.instantOf(text);

  label(name: string): Uint8Array | undefined {
    const labels = this.parts.map(({ table }) => table.label(name));
    if (!labels.some(Boolean)) return undefined;
    const truth = new Uint8Array(this.length);
    labels.forEach((label, index) => truth.set(label ?? [], this.starts[index]));
    return gather(truth, this.order);
  }

  *labelNames(): Iterable<string> {
    for (const { table } of this.parts) yield* table.labelNames();
  }

  column(name: string): CodedColumn | undefined {
    if (!this.columns.has(name)) this.columns.set(name, this.joinColumn(name));
    return this.columns.get(name);
  }

  columnNames(): readonly string[] {
    return [...new Set([...this.parts.flatMap(({ table }) => table.columnNames()), FILE_COLUMN])];
  }

  row(event: number): number {
    const [part, own] = this.placeOf(event);
    return this.rowsBefore[part] + this.parts[part].table.row(own);
  }

  quote(event: number): Pick<Violation, 'line' | 'time' | 'case' | 'text' | 'file'> {
    const [part, own] = this.placeOf(event);
    return { ...this.parts[part].table.quote(own), file: this.parts[part].name };
  }

  inspect(formula: Formula, run: Run): void {
    for (const { table } of this.parts) table.inspect(formula, run);
  }

  private placeOf(event: number): [part: number, event: number] {
    const index = this.order ? this.order[event] : event;
    const part = lastAtMost(this.starts, index);
    return [part, index - this.starts[part]];
  }

  private group(ids: Dictionary): Arrangement {
    const { parts } = this;
    const [cased, plain] = [parts.find(({ table }) => table.cases), parts.find(({ table }) => !table.cases)];
    if (!cased) return { offsets: Int32Array.of(0, this.length) };
    if (plain) {
      throw new InputError({
        code: 'missing-case',
        message: `this log has no case column, and ${cased.name} has one`,
        hint: '--case none reads the logs as one word',
        location: { file: plain.name },
      });
    }
    const numbers = new Int32Array(this.length);
    parts.forEach(({ table: { cases } }, part) => {
      const start = this.starts[part];
      for (let own = 0; cases && own < cases.count; own++)
        numbers.fill(ids.internText(cases.id(own)) - 1, start + cases.offsets[own], start + cases.offsets[own + 1]);
    });
    return groupByCase(numbers, ids.size - 1);
  }

  private joinColumn(name: string): CodedColumn | undefined {
    const { parts, times } = this;
    const owns = parts.map(({ table }) => table.column(name));
    const found = owns.find(Boolean);
    if (!found && name !== FILE_COLUMN) return undefined;
    const codes = new Int32Array(this.length);
    owns.forEach((own, part) => {
      const [start, keys] = [this.starts[part], this.keys[part]];
      if (own) for (let event = 0; event < own.codes.length; event++) codes[start + event] = keys[own.codes[event]];
      else if (name === FILE_COLUMN)
        codes.fill(this.lexicon.internText(parts[part].name), start, this.starts[part + 1]);
    });
    const type = times?.calendar ? 'instant' : found?.measure?.type;
    const measure = times && type && owns.every((own) => own?.measure) ? { ...times, type } : undefined;
    return { name: found?.name ?? name, codes: gather(codes, this.order), measure };
  }
}
