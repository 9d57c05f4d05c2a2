import { InputError, multiply, rational, type Rational } from '@tensekit/syntax';
import { BLOCK_ROWS, type RowBlock, type RowFault } from './block';
import type { CellForm } from './cells';
import type { Field } from './columns';
import type { Log } from './log';
import { Values } from './numbers';
import { Lines, type Reread } from './places';
import { PlainReader, type Layout } from './plain/reader';
import { RowStore, type RowFacts } from './store';
import { Watermarks } from './time/order';
import { Ticks } from './time/ticks';

/** How many bytes of blocks may wait for a date that shows the order of day and month. */
const MAX_WAITING_BYTES = 256 * 2 ** 20;
/** Of a whole log; a stream reports every bad row. */
const MAX_REPORTED_ROWS = 20;

/** Checks the rows that a scanner finds, and stores the good ones. */
export class Collector {
  private current?: RowStore;
  private lastValues?: Values;
  private ticks = new Ticks();
  /** The rows so far, bad ones included. */
  rowCount = 0;
  private accepted = 0;
  private skipped = 0;
  private readonly watermarks = new Watermarks();
  private readonly cases = new Int32Array(BLOCK_ROWS);
  private extractionSlots?: readonly number[];
  private joinedTimeSlot?: number;
  private waiting: RowBlock[] = [];
  private waitingBytes = 0;
  private unclearDate?: InputError;
  private plain?: PlainReader;
  private readonly forms = new Map<Field, CellForm>();

  constructor(
    private readonly log: Log,
    private readonly reread?: Reread,
  ) {}

  /** Made when it is first needed, as a header may have a say in how numbers are read. */
  get store(): RowStore {
    const { log } = this;
    return (this.current ??= new RowStore(
      this.newValues(),
      this.ticks,
      new Lines(this.reread, log.hasRecords),
      log.run,
      this.forms,
    ));
  }

  private newValues(): Values {
    const values = new Values(this.log.decimalMark, this.log.noteForeignText);
    if (this.lastValues) values.expectLike(this.lastValues);
    return values;
  }

  /** Hands over the rows so far, if there are any, and starts anew. */
  takeStore(): RowStore | undefined {
    const store = this.current?.length ? this.current : undefined;
    for (const [field, form] of store?.forms() ?? []) this.forms.set(field, form);
    this.lastValues = store?.values ?? this.lastValues;
    this.current = undefined;
    this.ticks = this.ticks.sequel();
    return store;
  }

  take(block: RowBlock): void {
    this.log.run.tick(block.count);
    if (block.dropped.subarray(0, block.count).includes(0)) this.prepare(block);
    if (this.mustWait(block)) return;
    for (const earlier of this.waiting.splice(0)) this.admit(earlier);
    this.admit(block);
  }

  /** Stores the plain rows of the block's input from `from` on, if earlier rows have shown how. Returns their end. */
  takePlain(block: RowBlock, from: number, layout: Layout, firstLine: number): number {
    const { log } = this;
    if (!this.accepted || this.waiting.length || !PlainReader.suits(log, layout)) return from;
    const { store } = this;
    const before = store.length;
    const end = (this.plain ??= new PlainReader(log, layout, this.watermarks)).take(block, from, {
      store,
      fields: this.storedFields(),
      guarded: this.guardedFields(),
      firstRow: this.rowCount + 1,
      firstLine,
    });
    const count = store.length - before;
    this.rowCount += count;
    this.accepted += count;
    log.run.tick(count);
    return end;
  }

  /** Makes the checks that only the end of the input allows. */
  finish(): void {
    const { file, columns, roles, extractions, run } = this.log;
    if (this.waiting.length) throw this.unclearDate;
    this.log.rowCount = this.rowCount;
    if (!this.accepted) {
      const message = this.rowCount ? 'no row of the log is left to check' : 'the log has no rows';
      throw new InputError({ code: 'empty-input', message, location: { file } });
    }
    for (const extraction of extractions) extraction.requireSource(columns);
    roles.requireSeen();
    if (!this.skipped) return;
    run.warn({
      code: 'skipped-rows',
      message: `${this.skipped} bad ${this.skipped === 1 ? 'row was' : 'rows were'} passed over`,
      location: { file },
    });
  }

  private get timeSlot(): number | undefined {
    return this.joinedTimeSlot ?? this.log.roles.time[0]?.slot;
  }

  /** Adds the derived columns, and gives the columns their roles. */
  private prepare(block: RowBlock): void {
    const { columns, roles, extractions } = this.log;
    const firstLine = columns.fixed ? 0 : block.lines[block.dropped.indexOf(0)];
    const slots = (this.extractionSlots ??= extractions.map(({ name }) => columns.declare(name, firstLine)));
    block.provide(columns.slots);
    extractions.forEach((extraction, index) => extraction.apply(block, columns, slots[index], this.log.run));
    roles.update(block, this.accepted > 0);
    if (roles.time.length > 1) this.joinedTimeSlot ??= columns.spareSlot();
    block.provide(columns.slots);
    for (let row = 0; this.joinedTimeSlot && row < block.count; row++) {
      const parts = roles.time.map(({ slot }) => block.text(slot, row));
      block.put(this.joinedTimeSlot, row, parts.includes('') ? '' : parts.join(' '));
    }
  }

  /** Keeps a block back while its dates could be read in two ways, as a later one may show which is right. */
  private mustWait(block: RowBlock): boolean {
    const { log, timeSlot } = this;
    if (timeSlot === undefined) return false;
    const row = log.times.findUnclearDate(block, timeSlot);
    if (log.times.order || (row === undefined && !this.waiting.length)) return false;
    if (row !== undefined && !this.waiting.length) {
      const fault = {
        code: 'ambiguous-date',
        problem: `has the date ${JSON.stringify(block.text(timeSlot, row))}, which can be read in more than one way`,
        hint: 'say how with --date-order dmy or --date-order mdy, or with --time-format',
      };
      this.unclearDate = new InputError(log.diagnose(fault, this.rowCount + row + 1, block.lines[row]));
    }
    this.waitingBytes += block.inputEnd + block.spans.byteLength;
    if (log.streaming || this.waitingBytes > MAX_WAITING_BYTES) throw this.unclearDate;
    this.waiting.push(block.copy());
    return true;
  }

  private storedFields(): Field[] {
    const { columns, roles } = this.log;
    const fields = new Set([roles.event, roles.data, ...columns.wanted().filter(({ kept }) => kept)]);
    return [...fields].filter((field) => field !== undefined);
  }

  private admit(block: RowBlock): void {
    const { log, timeSlot } = this;
    block.provide(log.columns.slots);
    const fields = this.storedFields();
    if (timeSlot !== undefined) log.times.read(block, timeSlot);
    this.checkBooleans(block, fields);
    for (const field of fields) log.sieveOf(field)?.apply(block, field.slot);
    const facts = {
      firstRow: this.rowCount + 1,
      times: timeSlot === undefined ? undefined : log.times.instants,
      cases: log.roles.case && this.cases,
    };
    for (let from = 0; from < block.count;) {
      const to = this.endOfGoodRows(block, from, facts);
      if (to > from) this.store.append(block, from, to, fields, facts);
      this.accepted += to - from;
      const fault = block.faults.get(to);
      if (fault) this.reject(fault, facts.firstRow + to, block.lines[to]);
      from = to + 1;
    }
    this.rowCount += block.count;
  }

  private checkBooleans(block: RowBlock, fields: readonly Field[]): void {
    const { booleans } = this.log;
    for (const field of fields) booleans.observe(block, field);
    for (const field of this.guardedFields()) booleans.dropOddRows(block, field);
  }

  /** The fields that are checked for booleans as they are read. */
  private guardedFields(): Field[] {
    const { columns, needs, roles, settings, streaming } = this.log;
    // Where there are events, an atom may turn out to mean one of those, so the check waits until it is used.
    if (!needs || roles.event || !(streaming || settings.skipBadRows)) return [];
    return [...needs.atoms].flatMap((atom) => columns.find(atom) ?? []);
  }

  private endOfGoodRows(block: RowBlock, from: number, facts: RowFacts): number {
    const dropped = block.anyDropped ? block.dropped.indexOf(1, from) : -1;
    let to = dropped < 0 ? block.count : dropped;
    if (this.log.roles.case) to = this.numberCases(block, this.log.roles.case, from, to);
    if (!facts.times || !this.log.demandsOrder) return to;
    const back = this.watermarks.advance(facts.times, facts.cases, from, to, facts.firstRow);
    if (back < to) block.drop(back, this.orderFault(facts.times.get(back), facts.cases?.[back]));
    return back;
  }

  /** Returns the first row that has no case, or `to`. */
  private numberCases(block: RowBlock, field: Field, from: number, to: number): number {
    const { bytes, spans } = block;
    const { caseIds } = this.log;
    for (let row = from, at = block.base(field.slot) + 2 * from; row < to; row++, at += 2) {
      this.cases[row] = caseIds.intern(bytes, spans[at], spans[at + 1]) - 1;
      if (this.cases[row] >= 0) continue;
      block.drop(row, {
        code: 'missing-case',
        problem: `has no case in the column ${JSON.stringify(field.name)}`,
        hint: '--case none reads the log as one word',
      });
      return row;
    }
    return to;
  }

  private orderFault(time: Rational, caseNumber?: number): RowFault {
    const { times, caseIds, streaming } = this.log;
    const show = (instant: Rational): string =>
      times.show(multiply(instant, rational(10 ** times.shift)), times.chronicle.state.lag);
    const { latest, rows } = this.watermarks;
    const inCase = caseNumber === undefined ? '' : ` of the case ${JSON.stringify(caseIds.text(caseNumber + 1))}`;
    const remedies = `${streaming ? '--lateness TIME waits for stragglers' : '--sort sorts the rows by time'}, and --time none takes the rows as they are`;
    return {
      code: 'time-order',
      problem: `goes back in time, to ${show(time)} after ${show(latest.get(caseNumber ?? 0))} in row ${rows[caseNumber ?? 0]}${inCase}`,
      hint:
        times.kind === 'time of day' && this.log.roles.case
          ? 'if midnight has passed, add the date with --time DATE,TIME; --time none takes the rows as they are'
          : remedies,
    };
  }

  private reject(fault: RowFault, row: number, line: number): void {
    const { log } = this;
    const diagnostic = log.diagnose(fault, row, line, this.store.lines.text(line));
    if (log.settings.skipBadRows) {
      log.remarks.skippedRows = ++this.skipped;
      if (log.streaming || this.skipped <= MAX_REPORTED_ROWS) log.run.warn(diagnostic);
      return;
    }
    if (fault.code.startsWith('missing-')) log.roles.requireSeen([...log.roles.time, log.roles.case]);
    throw new InputError({ ...diagnostic, hint: fault.hint ?? '--skip-bad-rows passes over such rows' });
  }
}
