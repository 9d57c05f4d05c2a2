import type { InputSummary, Run, Violation } from '@tensekit/kernel';
import {
  packed,
  timeAt,
  unpacked,
  type Bits,
  type CodedColumn,
  type EventTable,
  type Times,
  type Word,
} from '@tensekit/models';
import { InputError, type Formula } from '@tensekit/syntax';
import { gather, gatherTimes, groupByCase, sortByTime, type Arrangement } from './arrange';
import { notBoolean, readBooleans } from './booleans';
import type { Field } from './columns';
import { refuseDoubtfulNumbers, warnOfTimeUnit } from './doubts';
import type { Log } from './log';
import { whereCodeIs } from './matching';
import type { Values } from './numbers';
import { shorten } from './places';
import type { RowStore } from './store';
import { clockOf } from './time/calendar';

function arrange(log: Log, store: RowStore, times?: Times): Arrangement {
  const whole = { offsets: Int32Array.of(0, store.length) };
  const grouped = log.roles.case && !log.streaming ? groupByCase(store.caseNumbers(), log.caseIds.size - 1) : whole;
  return times && log.settings.sort ? sortByTime(grouped, times.ticks, log.run) : grouped;
}

function summaryOf({ roles, times, remarks }: Log): InputSummary {
  const { kind, unit, order } = times;
  return {
    columns: roles.summary(),
    ...(kind === 'number' && unit && { timeUnit: unit }),
    ...(order && { dateOrder: order }),
    ...remarks,
  };
}

/** The stored rows of a log, or of one batch, as the events of a word. */
export class LogTable implements EventTable {
  readonly length: number;
  readonly lexicon: Values;
  readonly partial: boolean;
  readonly times?: Times;
  readonly cases?: Word['cases'];
  readonly rowCases?: Word['rowCases'];
  readonly data?: CodedColumn;
  readonly hints: EventTable['hints'];
  readonly summary: InputSummary;
  private readonly order?: Int32Array;
  private readonly coded = new Map<Field, CodedColumn>();
  private readonly labels = new Map<string, Bits | undefined>();

  constructor(
    private readonly log: Log,
    private readonly store: RowStore,
  ) {
    const { roles, streaming, caseIds } = log;
    const times = roles.time.length ? store.ticks.finish(log.times.scale, log.times.shift) : undefined;
    const { order, offsets } = arrange(log, store, times);
    const id = (number: number): string => caseIds.text(number + 1);
    this.length = store.length;
    this.lexicon = store.values;
    this.partial = streaming;
    this.order = order;
    this.times = times && gatherTimes(times, order);
    if (roles.case && streaming) this.rowCases = { numbers: store.caseNumbers(), id };
    else if (roles.case) this.cases = { count: offsets.length - 1, offsets, id };
    this.data = roles.data && this.codedOf(roles.data);
    this.summary = summaryOf(log);
    this.hints = {
      times: 'name the column of times with --time COL',
      data: 'name one with --data COL',
      labels: roles.event ? undefined : 'the log has no event column; --event COL names one',
    };
  }

  label(name: string): Uint8Array | undefined {
    const bits = this.packedLabel(name);
    return bits && unpacked(bits, this.length);
  }

  packedLabel(name: string): Bits | undefined {
    if (!this.labels.has(name)) this.labels.set(name, this.findLabel(name));
    return this.labels.get(name);
  }

  *labelNames(): Iterable<string> {
    const { columns, booleans, roles } = this.log;
    for (const field of columns.fields.values()) if (!field.slot || booleans.startsAsBoolean(field)) yield field.name;
    if (roles.event)
      for (const key of new Set<number>(this.codedOf(roles.event).codes)) if (key) yield this.lexicon.text(key);
  }

  column(name: string): CodedColumn | undefined {
    const field = this.log.columns.find(name);
    return field && this.isStored(field) ? this.codedOf(field) : undefined;
  }

  columnNames(): readonly string[] {
    return [...this.log.columns.fields.keys()];
  }

  row(event: number): number {
    return this.store.rows.get(this.indexOf(event));
  }

  quote(event: number): Pick<Violation, 'line' | 'time' | 'case' | 'text'> {
    const { log, store, times } = this;
    const index = this.indexOf(event);
    const line = store.lineNumbers.get(index);
    return {
      ...(line > 0 && { line }),
      ...(times && log.times.kind === 'time of day' && { time: clockOf(timeAt(times, event)) }),
      ...(log.roles.case && { case: log.caseIds.text(store.caseNumbers()[index] + 1) }),
      text: store.lines.text(line) ?? this.listValues(index),
    };
  }

  inspect(formula: Formula, run: Run): void {
    refuseDoubtfulNumbers(this, this.lexicon, formula);
    warnOfTimeUnit(this.log, formula, run);
  }

  private indexOf(event: number): number {
    return this.order ? this.order[event] : event;
  }

  private isStored(field: Field): boolean {
    return field.kept || field === this.log.roles.event || field === this.log.roles.data;
  }

  private codedOf(field: Field): CodedColumn {
    const column = this.coded.get(field) ?? { name: field.name, codes: gather(this.store.codesOf(field), this.order) };
    this.coded.set(field, column);
    return column;
  }

  /** Stands in for a row's text where that is not at hand. */
  private listValues(index: number): string {
    const fields = this.log.columns.wanted().filter((field) => this.isStored(field));
    const textOf = (field: Field): string => {
      const bits = this.store.bitsOf(field);
      return bits ? String((bits[index >>> 5] >>> index) & 1) : this.lexicon.text(this.store.codesOf(field)[index]);
    };
    const values = fields.map((field) => [field.name, textOf(field)]);
    return shorten(values.flatMap(([name, value]) => (value ? `${name}=${value}` : [])).join(', '));
  }

  private findLabel(name: string): Bits | undefined {
    const { columns, eventsSeen, booleansTaken, file } = this.log;
    const asEvent = this.eventsNamed(name);
    const field = columns.find(name);
    const isEvent = eventsSeen.has(name);
    const asColumn = field && (field.name === name || !isEvent) ? this.booleansOf(field, isEvent) : undefined;
    if (asColumn) booleansTaken.add(name);
    else if (booleansTaken.has(name)) {
      const message = `${JSON.stringify(name)} stood for the column ${JSON.stringify(field?.name)} so far, and now turns out to be an event`;
      throw new InputError({
        code: 'ambiguous-atom',
        message,
        hint: 'compare the column that you mean',
        location: { file },
      });
    }
    return asEvent && asColumn ? asEvent.map((word, k) => word | asColumn[k]) : (asEvent ?? asColumn);
  }

  private eventsNamed(name: string): Bits | undefined {
    const { roles, eventsSeen } = this.log;
    const key = this.lexicon.keyOf(name);
    const truth = key && roles.event ? whereCodeIs(this.codedOf(roles.event).codes, key) : undefined;
    if (!truth?.some(Boolean)) return undefined;
    eventsSeen.add(name);
    return truth;
  }

  private booleansOf(field: Field, isEvent: boolean): Bits | undefined {
    const { log, store } = this;
    if (!this.isStored(field) && !isEvent) {
      const message = `the column ${JSON.stringify(field.name)} was not read, as the input was loaded for other formulas`;
      throw new InputError({ code: 'unread-column', message });
    }
    if (!this.isStored(field) || log.booleans.startsAsBoolean(field) === false) return undefined;
    const bits = store.bitsOf(field);
    if (bits) return this.order ? packed(gather(unpacked(bits, this.length), this.order)) : bits;
    const codes = store.codesOf(field);
    const { truth, oddAt } = readBooleans(codes, this.lexicon);
    if (oddAt === undefined) return packed(gather(truth, this.order));
    if (isEvent) return undefined;
    const line = store.lineNumbers.get(oddAt);
    throw new InputError(
      log.diagnose(
        notBoolean(field, this.lexicon.text(codes[oddAt])),
        store.rows.get(oddAt),
        line,
        store.lines.text(line),
      ),
    );
  }
}
