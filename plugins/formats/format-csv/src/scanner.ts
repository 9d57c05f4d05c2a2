import type { Layout, RowBlock, RowScanner, ScanContext } from '@tensekit/logs';
import { findHeader } from './header';
import { RecordSplitter, type Input } from './record';
import { skipRepeatedHeader, type KnownHeader } from './repeated-header';

/** Finds the rows of CSV or TSV. Plain rows take a short loop; a row with quotes or padding goes to the splitter. */
export class CsvScanner implements RowScanner {
  line = 1;
  private hurried = false;
  private header?: KnownHeader;
  /** Whether a new file has begun, which may repeat the header. */
  private restarted = false;
  private splitter?: RecordSplitter;
  private slots: readonly number[] = [];
  /** For each column, where its spans start in a block. */
  private bases = new Int32Array(0);

  constructor(
    private readonly context: ScanContext,
    private readonly likelyDelimiter: number,
  ) {
    if (context.resumed) this.adopt(context.resumed as KnownHeader);
  }

  scan(block: RowBlock, from: number, last: boolean): number {
    const input = { bytes: block.bytes, end: block.inputEnd, last, hurried: this.hurried };
    let at = this.splitter ? from : this.readHeader(input, from);
    const { splitter, header } = this;
    if (this.restarted && header) {
      const rows = skipRepeatedHeader(input, at, header, this.context);
      if (!rows) return at;
      [at, this.line, this.restarted] = [rows.at, rows.line, false];
    }
    if (this.bases.length < this.slots.length) {
      this.bases = Int32Array.from(this.slots, (slot) => block.base(slot));
      block.provide(this.context.columns.slots);
    }
    while (splitter && (at = this.scanPlainRows(block, at, splitter.delimiter)) < input.end && !block.full) {
      const next = splitter.split(input, at);
      if (next < 0) break;
      if (splitter.problem || splitter.filled()) this.addRow(block, splitter);
      this.line += splitter.lines;
      at = next;
    }
    return at;
  }

  hurry(): void {
    this.hurried = true;
  }

  state(): KnownHeader | undefined {
    return this.header;
  }

  restart(): void {
    this.restarted = this.header !== undefined;
  }

  layout(): Layout | undefined {
    return this.restarted ? undefined : this.splitter && { delimiter: this.splitter.delimiter, slots: this.slots };
  }

  private readHeader(input: Input, from: number): number {
    const { context } = this;
    const header = findHeader(input, from, context, this.likelyDelimiter);
    if (!header) return from;
    this.adopt({ names: header.names, delimiter: String.fromCharCode(header.delimiter), line: header.line });
    this.line = header.nextLine;
    return header.next;
  }

  private adopt(header: KnownHeader): void {
    const { context } = this;
    this.header = header;
    if (header.line > 1) context.remarks.headerLine = header.line;
    if (header.delimiter === ';') context.expectDecimalCommas();
    this.slots = context.columns.declareHeader(header.names);
    this.splitter = new RecordSplitter(header.delimiter.charCodeAt(0));
  }

  /**
   * Returns the start of the first row that is not plain, or not whole. This loop is most of the cost of a check,
   * so its bytes are literals: 0x0a line feed, 0x0d return, 0x20 space, 0x22 quote.
   */
  private scanPlainRows(block: RowBlock, from: number, delimiter: number): number {
    const { bytes, spans, lines, inputEnd } = block;
    const { bases } = this;
    const lastColumn = bases.length - 1;
    const lineBeforeRows = this.line - block.count;
    const capacity = lines.length;
    let row = block.count;
    rows: for (; row < capacity; row++) {
      let at = from;
      let byte: number;
      for (let column = 0; ; column++) {
        const start = at;
        byte = bytes[at];
        if (byte > 0x22 && byte !== delimiter) {
          let final: number;
          do {
            final = byte;
            byte = bytes[++at];
          } while (byte !== delimiter && byte > 0x0d);
          if (final === 0x20) break rows;
        }
        const base = bases[column];
        if (base) {
          const span = (base + 2 * row) | 0;
          spans[span] = start;
          spans[span + 1] = at;
        }
        if (column === lastColumn) break;
        if (byte !== delimiter) break rows;
        at++;
      }
      const blank = at - from === lastColumn;
      if (byte === 0x0d) byte = bytes[++at];
      if (byte !== 0x0a || at >= inputEnd || blank) break;
      lines[row] = lineBeforeRows + row;
      from = at + 1;
    }
    block.count = row;
    this.line = lineBeforeRows + row;
    return from;
  }

  private addRow(block: RowBlock, record: RecordSplitter): void {
    const { slots } = this;
    const row = block.count++;
    block.lines[row] = this.line;
    if (record.problem) return block.drop(row, { code: 'bad-quote', problem: record.problem });
    if (record.count < slots.length || record.filled() > slots.length) {
      const problem = `has ${record.count} ${record.count === 1 ? 'value' : 'values'}, and the header has ${slots.length}`;
      return block.drop(row, { code: 'bad-row', problem });
    }
    for (let column = 0; column < slots.length; column++) {
      if (!record.escaped[column]) block.set(slots[column], row, record.starts[column], record.ends[column]);
      else if (slots[column]) block.put(slots[column], row, record.text(block.bytes, column));
    }
  }
}
