import type { ReadContext, Source } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { RowBlock } from './block';
import { Collector } from './collector';
import type { Role } from './columns';
import type { Log } from './log';
import type { CreateScanner, Journal, RowScanner } from './scanner';

/** Small enough for the processor's cache. */
const PIECE_BYTES = 512 * 1024;
/** The general reader gets the first piece, and the code for the rest warms up best on short ones. */
const FIRST_PIECE_BYTES = 4096;
/** Room that is never written costs nothing, and growing costs a copy. */
const HEADROOM = 1.2;
const NO_BYTES = new Uint8Array(0);

/** Feeds an input's bytes through a scanner to a collector. */
export class Pump {
  readonly collector: Collector;
  private readonly block = new RowBlock();
  /** Where the unscanned part starts in the block, and where the block starts in the input. */
  private position = 0;
  private offset = 0;

  constructor(
    private readonly log: Log,
    private readonly source: Source,
    private markLength: number,
    readonly scanner: RowScanner,
  ) {
    this.collector = new Collector(log, source.reread?.bind(source));
  }

  /** How many bytes of the input have been scanned. */
  get consumed(): number {
    return this.offset + this.position;
  }

  /** Says, before the first piece, that the input is the rest of one that has been read so far. */
  resume(offset: number, rows: number, line: number): void {
    this.offset = offset;
    this.collector.rowCount = rows;
    this.scanner.line = line;
  }

  /** Takes the input piece by piece, and pauses after each. */
  async *pieces(): AsyncGenerator<Collector> {
    const startsSmall = this.scanner.layout !== undefined && !this.log.streaming;
    for await (const chunk of this.source.chunks()) {
      if (chunk.length && this.source.startsFile?.(this.offset + this.block.inputEnd)) {
        this.push(NO_BYTES, true);
        yield this.collector;
        this.restart(chunk);
      } else if (!chunk.length && this.log.streaming) {
        this.push(NO_BYTES, false, true);
        yield this.collector;
      }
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

  private restart(head: Uint8Array): void {
    const { scanner } = this;
    this.markLength = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0;
    if (scanner.line !== undefined) scanner.line = 1;
    scanner.restart?.();
  }

  private push(piece: Uint8Array, last: boolean, quiet = false): void {
    const { block, log } = this;
    block.refill(this.position, piece);
    this.offset += this.position;
    this.position = Math.min(this.markLength, block.inputEnd);
    this.markLength -= this.position;
    const isTooLong = (): boolean => block.inputEnd - this.position > log.settings.maxRowLength;
    this.scanAll(last, quiet);
    if (isTooLong() && this.scanner.hurry) {
      this.scanner.hurry(block, this.position);
      this.scanAll(last, quiet);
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

  private scanAll(last: boolean, quiet: boolean): void {
    do {
      this.takePlainRows();
      this.scanBlock(last, quiet);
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

  private scanBlock(last: boolean, quiet: boolean): void {
    const { block, collector, position: from } = this;
    const { line } = this.scanner;
    block.clear(!this.log.columns.fixed);
    this.position = this.scanner.scan(block, from, last, quiet);
    if (!block.count) return;
    if (line !== undefined) this.noteLines(line, from);
    this.expectRows(collector.rowCount + block.count);
    collector.take(block);
  }
}

/** `source` is in UTF-8, after a byte-order mark of `markLength` bytes. */
export function pumpOf(
  log: Log,
  { source, markLength }: { readonly source: Source; readonly markLength: number },
  { options, run, resume }: ReadContext,
  createScanner: CreateScanner,
): Pump {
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
    resumed: resume?.layout,
    needsTimes: log.needsTimes,
    suggestRole(role: Role, column: string): void {
      columns.demand(column);
      log.roles.defaults[role] = column;
    },
    describeJournal({ roles, parseTime, dateOrder, hasRecords = false }: Journal): void {
      Object.assign(log, { isJournal: true, hasRecords });
      log.roles.defaults = { ...roles };
      if (roles.time !== undefined) log.columns.seeksTimes = false;
      log.times.custom = parseTime;
      log.times.order ??= dateOrder;
    },
  };
  return new Pump(log, source, markLength, createScanner(context));
}
