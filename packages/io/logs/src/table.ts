import type { InputSummary, Run, Violation } from '@tensekit/kernel';
import {
  packed,
  timeAt,
  unpacked,
  type Bits,
  type CodedColumn,
  type EventTable,
  type Measure,
  type Times,
  type Word,
} from '@tensekit/models';
import { add, InputError, rational, type Formula, type Rational } from '@tensekit/syntax';
import { gather, gatherTimes, groupByCase, sortByTime, stragglersOf, type Arrangement } from './arrange';
import { notBoolean, readBooleans } from './booleans';
import { FILE_COLUMN, type Field } from './columns';
import { refuseDoubtfulNumbers, warnOfTimeUnit, warnOfYear } from './doubts';
import type { Log } from './log';
import { whereCodeIs } from './matching';
import { namesIn, needsOf, partsOf } from './needs';
import type { Values } from './numbers';
import { shorten } from './places';
import { sieveFor } from './sieve';
import type { RowStore } from './store';

function arrange(log: Log, store: RowStore, times?: Times): Arrangement {
  const whole = { offsets: Int32Array.of(0, store.length) };
  const grouped = log.roles.case && !log.streaming ? groupByCase(store.caseNumbers(), log.caseIds.size - 1) : whole;
  if (!times || !log.sorts) return grouped;
  const { count, first } = stragglersOf(grouped, times.ticks);
  if (!count) return grouped;
  if (!log.settings.sort) {
    const subject = count === 1 ? 'this record goes' : `${count.toLocaleString('en')} records, this one first, go`;
    log.run.warn({
      code: 'sorted-records',
      message: `${subject} back in time, so the log is checked in the order of time`,
      hint: '--sort confirms it, and --time none takes the records as they are',
      location: { file: log.file, line: store.lineNumbers.get(first) },
    });
  }
  return sortByTime(grouped, times.ticks, log.run);
}

function summaryOf({ roles, times, remarks }: Log): InputSummary {
  const { kind, unit, order, zone } = times;
  return {
    columns: roles.summary(),
    ...(kind === 'number' && unit && { timeUnit: unit }),
    ...(order && { dateOrder: order }),
    ...(zone && kind === 'date' && { zone: zone.name }),
    ...remarks,
  };
}

function timesHint({ roles, hasRecords }: Log): string {
  if (hasRecords)
    return 'say how they are written with --time-format, or where they are with --pattern and a group (?<time>…)';
  const choice = roles.dateColumns.length ? `: ${roles.dateColumns.join(' or ')}` : '';
  return `name the column of times with --time COL${choice}`;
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
  private readonly lag: number;
  private readonly fileColumn?: CodedColumn;
  private readonly coded = new Map<Field, CodedColumn>();
  private readonly labels = new Map<string, Bits | undefined>();

  constructor(
    readonly log: Log,
    private readonly store: RowStore,
  ) {
    const { roles, streaming, caseIds } = log;
    const { lag } = log.times.chronicle.state;
    const read = roles.time.length ? store.ticks.finish(log.times.scale, log.times.shift) : undefined;
    // The batches of a stream must keep one origin.
    const times = read && lag && !streaming ? { ...read, origin: add(read.origin, rational(lag)) } : read;
    this.lag = streaming ? lag : 0;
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
    // A formula for several files must also serve where a pattern of names finds only one.
    if (log.needs?.columns.has(FILE_COLUMN) && !log.isPart && !streaming && !log.columns.find(FILE_COLUMN))
      this.fileColumn = {
        name: FILE_COLUMN,
        codes: new Int32Array(this.length).fill(this.lexicon.internText(log.file)),
      };
    this.summary = summaryOf(log);
    this.hints = {
      times: timesHint(log),
      data: 'name one with --data COL',
      labels: roles.event ? undefined : 'the log has no event column; --event COL names one',
    };
  }

  readonly instantOf = (text: string): Rational | undefined => this.log.times.instantOf(text);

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
    if (!field && name === FILE_COLUMN) return this.fileColumn;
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
      ...(times && { time: log.times.show(timeAt(times, event), this.lag) }),
      ...(log.roles.case && { case: log.caseIds.text(store.caseNumbers()[index] + 1) }),
      text: store.lines.text(line) ?? this.listValues(index),
    };
  }

  inspect(formula: Formula, run: Run): void {
    this.refuseSieved(formula);
    refuseDoubtfulNumbers(this, this.lexicon, formula);
    warnOfTimeUnit(this.log, formula, run);
    warnOfYear(this.log, formula, run);
  }

  private refuseSieved(formula: Formula): void {
    const { log } = this;
    const needs = needsOf([formula]);
    for (const about of partsOf(formula).filter(({ op }) => op !== 'defined')) {
      for (const field of namesIn(about).flatMap((name) => log.columns.find(name) ?? [])) {
        const sieve = log.sieveOf(field);
        if (!sieve || sieve.covers(sieveFor(needs, field))) continue;
        const message = `the column ${JSON.stringify(field.name)} was not read in full, as the input was loaded for other formulas`;
        throw new InputError({ code: 'unread-column', message, about });
      }
    }
  }

  private indexOf(event: number): number {
    return this.order ? this.order[event] : event;
  }

  private isStored(field: Field): boolean {
    return field.kept || field === this.log.roles.event || field === this.log.roles.data;
  }

  private codedOf(field: Field): CodedColumn {
    const column = this.coded.get(field) ?? {
      name: field.name,
      codes: gather(this.store.codesOf(field), this.order),
      measure: this.measureOf(field),
    };
    this.coded.set(field, column);
    return column;
  }

  private measureOf(field: Field): Measure | undefined {
    const { times, log } = this;
    if (!times || log.roles.time.length > 1 || log.roles.time[0] !== field) return undefined;
    if (log.times.kind !== 'time of day') return { ...times, type: times.calendar ? 'instant' : 'time' };
    // Against a constant it is what the clock shows; against another row's, the midnights between them count.
    return log.needs?.ofBoundRows.has(field.name.toLowerCase()) ? { ...times, type: 'duration' } : undefined;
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
