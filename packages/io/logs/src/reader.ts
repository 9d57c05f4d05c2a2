import type { Options, ReadContext, Run, Source, Value } from '@tensekit/kernel';
import { wordOfTable, type Word } from '@tensekit/models';
import { InputError } from '@tensekit/syntax';
import { RowBlock } from './block';
import { Collector } from './collector';
import type { Columns, Role } from './columns';
import { inUtf8 } from './encoding';
import type { DateOrder } from './flags';
import { Log } from './log';
import type { Layout } from './plain/reader';
import { StreamWatch } from './stream-watch';
import { LogTable } from './table';
import type { DateParser } from './time/calendar';
import { wordOfLog } from './word';

export interface Journal {
  /** The column that has a role where no flag names one, or `none`. */
  readonly roles: Partial<Record<Role, string>>;
  /** Reads the format's own spellings of times. */
  readonly parseTime?: DateParser;
  readonly dateOrder?: DateOrder;
  /** Whether its rows are records of text, whose lines end only at a line feed. */
  readonly hasRecords?: boolean;
}

/** What a format's scanner may use. */
export interface ScanContext {
  readonly file: string;
  readonly options: Options;
  readonly run: Run;
  readonly columns: Columns;
  /** In bytes. The reader enforces it on what the scanner leaves unconsumed. */
  readonly maxRowLength: number;
  /** Joins the summary of the input. */
  readonly remarks: Record<string, Value>;
  /** Whether rows are awaited as they come, so that a scanner should not hold them back to see more. */
  readonly streaming: boolean;
  /** Whether a formula needs times. */
  readonly needsTimes: boolean;
  /** What `RowScanner.state` gave, where a stream is resumed. */
  readonly resumed?: unknown;
  /** Says, before the first row, that programs wrote the log as they ran. Its stragglers are then put in order. */
  describeJournal(journal: Journal): void;
  /** Says, before the first row, which column has a role unless a flag names another. */
  suggestRole(role: Role, column: string): void;
  /** Says, before the first row, that `30,5` is a number unless `--decimal` says otherwise. */
  expectDecimalCommas(): void;
  /** Reports text that was not UTF-8. */
  noteForeignText(text: string): void;
}

/** The part of a log format that finds rows and values in UTF-8. */
export interface RowScanner {
  /** The line at which the next call of `scan` starts, if each row can be quoted by its line. */
  line?: number;
  /** Lets the reader take plain rows by itself, which is faster. It then moves `line` past them. */
  layout?(): Layout | undefined;
  /**
   * Adds to the empty block the whole rows of its input from `from` on, until it is full, and returns where it
   * stopped. It is called until it adds no row. What it then leaves comes again with more after it, unless this is
   * the `last` input. If the writer has been `quiet` for a while, a row that more lines could join counts as whole.
   */
  scan(block: RowBlock, from: number, last: boolean, quiet?: boolean): number;
  /** Hears that what it has left is longer than a row may be. If it waits to see more rows, it must now do without. */
  hurry?(block: RowBlock, from: number): void;
  /** What it has learnt of the layout, as plain JSON, for `ScanContext.resumed`. */
  state?(): unknown;
}

type CreateScanner = (context: ScanContext) => RowScanner;

/** Small enough for the processor's cache. */
const PIECE_BYTES = 512 * 1024;
/** The general reader gets the first piece, and the code for the rest warms up best on short ones. */
const FIRST_PIECE_BYTES = 4096;
/** Room that is never written costs nothing, and growing costs a copy. */
const HEADROOM = 1.2;
const NO_BYTES = new Uint8Array(0);

/** Feeds an input's bytes through a scanner to a collector. */
class Pump {
  readonly collector: Collector;
  private readonly block = new RowBlock();
  /** Where the unscanned part starts in the block, and where the block starts in the input. */
  private position = 0;
  private offset = 0;

  constructor(
    private readonly log: Log,
    private readonly source: Source,
    private markLength: number,
    private readonly scanner: RowScanner,
  ) {
    this.collector = new Collector(log, source.reread?.bind(source));
  }

  /** Takes the input piece by piece, and pauses after each. */
  async *pieces(): AsyncGenerator<Collector> {
    const startsSmall = this.scanner.layout !== undefined && !this.log.streaming;
    for await (const chunk of this.source.chunks()) {
      for (let at = 0; at < chunk.length;) {
        // An unfinished row is scanned again with each piece, so pieces grow with it, up to just past the limit.
        const unfinished = this.block.inputEnd - this.position;
        const usual = startsSmall ? Math.min(PIECE_BYTES, FIRST_PIECE_BYTES + this.offset) : PIECE_BYTES;
        const length = Math.min(
          Math.max(usual, unfinished),
          Math.floor(this.log.settings.maxRowLength) - unfinished + 1,
        );
        this.push(chunk.subarray(at, (at += length)), false);
        yield this.collector;
      }
    }
    this.push(NO_BYTES, true);
    yield this.collector;
  }

  private push(piece: Uint8Array, last: boolean): void {
    const { block, log } = this;
    block.refill(this.position, piece);
    this.offset += this.position;
    this.position = Math.min(this.markLength, block.inputEnd);
    this.markLength -= this.position;
    const isTooLong = (): boolean => block.inputEnd - this.position > log.settings.maxRowLength;
    this.scanAll(last);
    if (isTooLong() && this.scanner.hurry) {
      this.scanner.hurry(block, this.position);
      this.scanAll(last);
    }
    log.run.tick(piece.length >> 4);
    if (!log.streaming) log.run.progress('reading', this.offset + this.position, 'bytes', this.source.size);
    if (!isTooLong()) return;
    throw new InputError({
      code: 'row-too-long',
      message: `a row is longer than ${log.settings.maxRowLength.toLocaleString('en')} bytes`,
      hint: `${log.isJournal ? '' : 'look for a quote that is never closed, or '}raise the limit with --max-row-length`,
      location: { file: log.file, line: this.scanner.line },
    });
  }

  private scanAll(last: boolean): void {
    do {
      this.takePlainRows();
      this.scanBlock(last);
    } while (this.block.count);
  }

  private takePlainRows(): void {
    const { block, collector, scanner, position: from } = this;
    const { line } = scanner;
    const layout = scanner.layout?.();
    const { rowCount } = collector;
    if (!layout || line === undefined || !rowCount || from === block.inputEnd) return;
    this.expectRows(rowCount);
    this.position = collector.takePlain(block, from, layout, line);
    scanner.line = line + collector.rowCount - rowCount;
    if (this.position > from) this.noteLines(line, from);
  }

  private noteLines(firstLine: number, from: number): void {
    this.collector.store.lines.add(firstLine, this.offset + from, this.block.bytes.subarray(from, this.position));
  }

  /** Tells the store how long it may get, given that so many rows have been scanned. */
  private expectRows(scanned: number): void {
    const { store } = this.collector;
    const rowsPerByte = (HEADROOM * scanned) / (this.offset + this.position);
    store.expectedLength = rowsPerByte * (this.log.streaming ? this.block.inputEnd : (this.source.size ?? 0));
  }

  private scanBlock(last: boolean): void {
    const { block, collector, position: from } = this;
    const { line } = this.scanner;
    block.clear(!this.log.columns.fixed);
    this.position = this.scanner.scan(block, from, last);
    if (!block.count) return;
    if (line !== undefined) this.noteLines(line, from);
    this.expectRows(collector.rowCount + block.count);
    collector.take(block);
  }
}

async function openPump(
  log: Log,
  input: Source,
  { options, run }: ReadContext,
  createScanner: CreateScanner,
): Promise<Pump> {
  const { source, markLength } = await inUtf8(input, options);
  const { file, columns, remarks, noteForeignText, settings } = log;
  const expectDecimalCommas = (): void => void (log.commasLikely = true);
  const context = {
    file,
    options,
    run,
    columns,
    remarks,
    noteForeignText,
    maxRowLength: settings.maxRowLength,
    expectDecimalCommas,
    streaming: log.streaming,
    needsTimes: log.needsTimes,
    suggestRole(role: Role, column: string): void {
      columns.demand(column);
      log.roles.defaults[role] = column;
    },
    describeJournal({ roles, parseTime, dateOrder, hasRecords = false }: Journal): void {
      Object.assign(log, { isJournal: true, hasRecords });
      log.roles.defaults = { ...roles };
      log.times.custom = parseTime;
      log.times.order ??= dateOrder;
    },
  };
  return new Pump(log, source, markLength, createScanner(context));
}

async function readLog(source: Source, context: ReadContext, createScanner: CreateScanner): Promise<Word> {
  const log = new Log(source.name, context, false);
  const pump = await openPump(log, source, context, createScanner);
  for (const pieces = pump.pieces(); !(await pieces.next()).done;);
  pump.collector.finish();
  return wordOfLog(new LogTable(log, pump.collector.store));
}

async function* streamLog(source: Source, context: ReadContext, createScanner: CreateScanner): AsyncGenerator<Word> {
  const log = new Log(source.name, context, true);
  const watch = new StreamWatch(log, context.formulas ?? []);
  const pump = await openPump(log, source, context, createScanner);
  function* batchOf(collector: Collector): Generator<Word> {
    const store = collector.takeStore();
    if (store) yield wordOfTable(watch.tableOf(store));
  }
  try {
    for await (const collector of pump.pieces()) yield* batchOf(collector);
  } catch (error) {
    // The rows before a bad one still count.
    yield* batchOf(pump.collector);
    throw error;
  }
  pump.collector.finish();
  watch.finish();
}

/** The `read` and `stream` of a log format, given its scanner. */
export function logReaders(createScanner: CreateScanner): {
  read(source: Source, context: ReadContext): Promise<Word>;
  stream(source: Source, context: ReadContext): AsyncIterable<Word>;
} {
  return {
    read: (source, context) => readLog(source, context, createScanner),
    stream: (source, context) => streamLog(source, context, createScanner),
  };
}
