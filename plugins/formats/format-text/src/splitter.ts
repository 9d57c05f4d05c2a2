import { Templates, type Layout, type RowBlock, type ScanContext } from '@tensekit/logs';
import { InputError } from '@tensekit/syntax';
import { Head, Heads } from './head';
import { LINE_FEED, removeCodes, Signs, trimmedEnd } from './lines';
import { unescaped } from './pairs';
import type { GivenPattern, Groups } from './pattern';
import { announce, givenTimeFormat, type Reading } from './preparation';
import { RecordWriter } from './records';
import { templateOf } from './template';

/** The records that a call starts with are those that no template fitted. */
const ROWS_TO_LEARN_FROM = 24;
const ONE_LINE_LAYOUTS = ['access', 'container'];

const encoder = new TextEncoder();

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** The lines of a container that wait for the rest of their record. */
interface Parts {
  readonly prefix: string;
  readonly line: number;
  message: string;
}

/** Splits a text log into records, once its layout is known. */
export class Splitter {
  /** The line at which the next record starts. */
  line = 1;
  /** Lets the reader of logs take the regular records by itself. */
  readonly layout?: Layout;
  private readonly heads: Heads;
  private readonly writer: RecordWriter;
  private readonly signs = new Signs();
  private head: Head;
  private nextHead: Head;
  private groups?: Groups;
  private nextGroups?: Groups;
  /** Whether lines without a time join the record above. */
  private readonly joins: boolean;
  private readonly byPattern: boolean;
  private warnedOfJoining = false;
  private records = 0;
  private unmatched = 0;
  private passed?: { count: number; readonly line: number };
  private readonly partials = new Map<string, Parts>();

  constructor(
    private readonly context: ScanContext,
    private readonly reading: Reading,
    private readonly pattern?: GivenPattern,
  ) {
    const named = pattern?.names ?? [];
    announce(reading, named, context);
    this.byPattern = pattern?.hasTime === true;
    this.heads = new Heads(this.byPattern ? { name: 'logfmt' } : reading, context.columns, givenTimeFormat(context));
    [this.head, this.nextHead] = [new Head(this.heads), new Head(this.heads)];
    this.joins = this.byPattern || reading.stamp !== undefined;
    const own = [...this.heads.groups.map(({ column }) => column), ...named];
    this.writer = new RecordWriter(context, reading, own);
    const templated = { templates: new Templates(), mayGoOn: true, unescape: unescaped };
    if (this.heads.isCommon && !pattern) this.layout = { delimiter: 0, slots: [], templated };
  }

  get holdsParts(): boolean {
    return this.partials.size > 0;
  }

  /** `closed` tells that no line after `end` can join the last record. */
  split(block: RowBlock, from: number, end: number, closed: boolean): number {
    this.heads.forget();
    let at = this.passLoneLines(block, from, end);
    while (at < end && !block.full) {
      const next = this.takeRecord(block, at, end, closed);
      if (next < 0) break;
      at = this.joins ? next : this.passLoneLines(block, next, end);
    }
    return Math.min(at, end);
  }

  /** Writes what still waits, and says what was not read. */
  finish(block: RowBlock): void {
    const { run, file } = this.context;
    for (const [stream, partial] of this.partials) if (!block.full) this.writePartial(block, stream, partial);
    if (this.pattern && (this.byPattern ? !this.records : this.unmatched === this.records) && !this.context.resumed)
      throw new InputError({ code: 'no-match', message: 'no line matches --pattern', location: { file } });
    this.reportPassed();
    if (!this.unmatched) return;
    const message = `--pattern does not match ${counted(this.unmatched, 'record')}, so its columns are missing there`;
    run.warn({ code: 'unmatched-records', message, location: { file } });
  }

  /** Passes over blank lines, and over those that have no record to join. It leaves the next record's head read. */
  private passLoneLines(block: RowBlock, at: number, end: number): number {
    for (; at < end; this.line++) {
      const lineEnd = this.endOfLine(block, at, end);
      const isBlank = trimmedEnd(block.bytes, at, lineEnd) === at;
      if (!isBlank && this.startsRecord(block, at)) break;
      if (!isBlank) (this.passed ??= { count: 0, line: this.line }).count++;
      at = lineEnd + 1;
    }
    if (at < end && this.passed) this.reportPassed();
    return at;
  }

  private endOfLine(block: RowBlock, at: number, end: number): number {
    const { signs } = this;
    signs.clear();
    const lineEnd = signs.noteLine(block.bytes, block.view, at);
    if (signs.hasCodes) this.clean(block, at, end);
    return lineEnd;
  }

  private clean(block: RowBlock, from: number, end: number): void {
    removeCodes(block.bytes, from, end);
    this.heads.forget();
  }

  /** Reads the head of a line as the next one. */
  private startsRecord(block: RowBlock, at: number): boolean {
    if (!this.nextHead.read(block, at)) return false;
    if (!this.pattern) return true;
    const lineEnd = trimmedEnd(block.bytes, at, block.bytes.indexOf(LINE_FEED, at));
    const line = block.decode(at, lineEnd);
    const groups = (this.nextGroups = this.pattern.match(line));
    if (!this.byPattern || !groups) return !this.byPattern;
    const matched = groups[0] ?? '';
    const rest = line.slice(line.indexOf(matched) + matched.length).trimStart();
    this.nextHead.end = lineEnd - (lineEnd - at === line.length ? rest.length : encoder.encode(rest).length);
    return true;
  }

  /** Returns the start of the next record, or -1 if this one may go on. */
  private takeRecord(block: RowBlock, start: number, end: number, closed: boolean): number {
    const { signs, nextHead: head } = this;
    const { bytes, view } = block;
    this.nextHead = this.head;
    this.head = head;
    this.groups = this.nextGroups;
    signs.clear();
    let at = signs.noteLine(bytes, view, start) + 1;
    let lines = 1;
    for (; this.joins && at < end && !signs.hasCodes && !this.startsRecord(block, at); lines++)
      at = signs.noteLine(bytes, view, at) + 1;
    if (signs.hasCodes) {
      this.clean(block, start, end);
      const again = this.passLoneLines(block, start, end);
      return again < end ? this.takeRecord(block, again, end, closed) : again;
    }
    if (this.joins && at >= end && !closed && (this.reading.name !== 'container' || head.isPartial)) return -1;
    if (head.isPartial || this.partials.size) this.takePart(block, start, Math.min(at - 1, end));
    else this.writeRecord(block, start, trimmedEnd(bytes, start, Math.min(at - 1, end)));
    if (block.count <= ROWS_TO_LEARN_FROM && lines === 1 && at <= end) this.learnTemplate(block, start, at);
    if (lines > 1 && ONE_LINE_LAYOUTS.includes(this.reading.name)) this.noteJoined(block, start, at);
    this.line += lines;
    return at;
  }

  /** Where each record has one line, another is more likely damaged than part of the record. */
  private noteJoined(block: RowBlock, start: number, end: number): void {
    if (this.byPattern || this.warnedOfJoining || !/\n\s*\S/.test(block.decode(start, end))) return;
    this.warnedOfJoining = true;
    this.context.run.warn({
      code: 'joined-lines',
      message: `this line does not fit the layout ${this.reading.name}, so it joins the record above, as do any more like it`,
      location: { file: this.context.file, line: this.line + 1 },
    });
  }

  private learnTemplate(block: RowBlock, start: number, end: number): void {
    const templates = this.layout?.templated?.templates;
    if (!templates || templates.full) return;
    const template = templateOf(block.decode(start, end), this.context.columns);
    if (template) templates.add(template);
  }

  private writeRecord(block: RowBlock, start: number, end: number): void {
    const { head, line, writer } = this;
    writer.write(block, this.signs, start, head, end, line);
    if (head.stream) writer.writeLevel(block, block.decode(head.end, Math.min(end, head.end + 10)), line);
    head.write(block, line);
    this.closeRow(block, line);
  }

  private closeRow(block: RowBlock, line: number): void {
    if (this.pattern) {
      this.pattern.write(block, this.context.columns, this.groups, line);
      if (!this.groups) this.unmatched++;
    }
    block.lines[block.count++] = line;
    this.records++;
  }

  private takePart(block: RowBlock, start: number, end: number): void {
    const { head, line } = this;
    const known = this.partials.get(head.stream);
    if (!known && !head.isPartial) return this.writeRecord(block, start, trimmedEnd(block.bytes, start, end));
    const partial = known ?? { prefix: block.decode(start, head.end), line, message: '' };
    partial.message += block.decode(head.end, end).replace(/\r+$/, '');
    if (partial.message.length > this.context.maxRowLength) {
      const hint = '--max-row-length raises the limit';
      const location = { file: this.context.file, line: partial.line };
      throw new InputError({
        code: 'row-too-long',
        message: 'the parts of this line are longer than the limit',
        hint,
        location,
      });
    }
    this.partials.set(head.stream, partial);
    if (!head.isPartial) this.writePartial(block, head.stream, partial);
  }

  private writePartial(block: RowBlock, stream: string, { prefix, message, line }: Parts): void {
    const { columns } = this.context;
    this.partials.delete(stream);
    block.sharesLines = true;
    this.writer.writeJoined(block, prefix, message, line);
    this.writer.writeLevel(block, message, line);
    block.put(columns.declare('time', line), block.count, prefix.slice(0, prefix.indexOf(' ')));
    block.put(columns.declare('stream', line), block.count, stream);
    this.closeRow(block, line);
  }

  private reportPassed(): void {
    if (!this.passed) return;
    const { count, line } = this.passed;
    const where =
      this.records || this.context.resumed ? 'that came after the record above was read' : 'before the first record';
    this.passed = undefined;
    this.context.run.warn({
      code: 'passed-lines',
      message: `${counted(count, 'line')} without a time ${where} ${count === 1 ? 'is' : 'are'} passed over`,
      location: { file: this.context.file, line },
    });
  }
}
