import { decodeBytes, Templates, type Layout, type RowBlock, type RowScanner, type ScanContext } from '@tensekit/logs';
import { JsonFields, MAX_DEPTH } from './fields';
import { isJournalEntry, JournalColumns } from './journal';
import { templateOf } from './template';
import { endOfScalar, skipSpaces } from './tokens';

/** The rows that a call starts with are those that no template fitted. */
const ROWS_TO_LEARN_FROM = 24;

const [LINE_FEED, RETURN, OPEN_LIST, OPEN_OBJECT] = [0x0a, 0x0d, 0x5b, 0x7b];

/** Where the last whole line ends. A return at the very end may yet be followed by its line feed. */
function endOfWholeLines(bytes: Uint8Array, from: number, end: number): number {
  let at = bytes[end - 1] === RETURN ? end - 1 : end;
  while (at > from && bytes[at - 1] !== LINE_FEED && bytes[at - 1] !== RETURN) at--;
  return Math.max(from, at);
}

/** Finds the rows of JSON Lines. */
export class JsonLinesScanner implements RowScanner {
  line = 1;
  private readonly fields: JsonFields;
  private journal?: JournalColumns;
  private started = false;
  private readonly templates = new Templates();
  private readonly plain: Layout = {
    delimiter: 0,
    slots: [],
    templated: { templates: this.templates, unescape: (text) => JSON.parse(`"${text}"`) as string, endOfScalar },
  };

  constructor(private readonly context: ScanContext) {
    this.fields = new JsonFields(context.columns);
  }

  scan(block: RowBlock, from: number, last: boolean): number {
    const { bytes, inputEnd } = block;
    const end = last ? inputEnd : endOfWholeLines(bytes, from, inputEnd);
    let at = from;
    for (; at < end && !block.full; this.line++) {
      const start = at;
      const found = (this.fields.found = block.count < ROWS_TO_LEARN_FROM && !this.templates.full ? [] : undefined);
      at = skipSpaces(bytes, at);
      if (bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at = this.readRow(block, at);
      at += bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1;
      const teaches = found?.length && !block.dropped[block.count - 1] && at <= end && bytes[at - 1] === LINE_FEED;
      const template = teaches ? templateOf(bytes, start, at, found) : undefined;
      if (template) this.templates.add(template);
    }
    if (block.count) this.journal?.derive(block);
    return Math.min(at, end);
  }

  layout(): Layout | undefined {
    return this.journal ? undefined : this.plain;
  }

  /** Returns the end of the line. */
  private readRow(block: RowBlock, start: number): number {
    const { bytes } = block;
    const isObject = bytes[start] === OPEN_OBJECT;
    if (!this.started) this.start(bytes, start);
    const close = isObject ? this.fields.read(block, start, this.line) : -1;
    let end = close < 0 ? start : skipSpaces(bytes, close);
    if (bytes[end] !== LINE_FEED && bytes[end] !== RETURN) {
      const problem =
        isObject && this.fields.tooDeep
          ? `is nested more than ${MAX_DEPTH} deep`
          : isObject
            ? 'is not valid JSON on one line'
            : 'is not a JSON object';
      block.drop(block.count, {
        code: 'bad-row',
        problem,
        hint: bytes[start] === OPEN_LIST ? 'if the file is one list of rows, use --format json' : undefined,
      });
      while (bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    }
    block.lines[block.count++] = this.line;
    return end;
  }

  private start(bytes: Uint8Array, firstRow: number): void {
    this.started = true;
    const line = decodeBytes(bytes, firstRow, bytes.indexOf(LINE_FEED, firstRow));
    if (isJournalEntry(line)) this.journal = new JournalColumns(this.context);
  }
}
