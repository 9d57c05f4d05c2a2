import { JsonFields } from '@tensekit/format-jsonl';
import type { RowBlock, ScanContext } from '@tensekit/logs';
import type { Head } from './head';
import type { Layout } from './layouts';
import { Signs, trimmedEnd } from './lines';
import { Pairs } from './pairs';

const OPEN_OBJECT = 0x7b;
const FIRST_LEVEL = /^\[?(TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|CRITICAL|FATAL)\b/;

/** Gives a record the columns that any layout has: `text`, `message`, its pairs, and the fields of a JSON message. */
export class RecordWriter {
  private readonly pairs: Pairs;
  private readonly json: JsonFields;
  private readonly ownSigns = new Signs();
  private textSlot = -1;
  private messageSlot = -1;

  /** `own` are the columns that the layout gives, which no pair may. */
  constructor(
    private readonly context: ScanContext,
    layout: Layout,
    own: readonly string[],
  ) {
    const isLogfmt = layout.name === 'logfmt';
    const taken = new Set(['text', ...own.filter((name) => name !== 'level'), ...(isLogfmt ? [] : ['message'])]);
    this.pairs = new Pairs(context.columns, taken, isLogfmt);
    this.json = new JsonFields(context.columns);
  }

  /** The record runs from `start` up to `end`, and its message from `messageStart`. `signs` are its own. */
  write(
    block: RowBlock,
    signs: Signs,
    start: number,
    { end: messageStart, pairsFrom }: Pick<Head, 'end' | 'pairsFrom'>,
    end: number,
    line: number,
  ): void {
    const { columns } = this.context;
    const row = block.count;
    if (this.textSlot < 0) {
      this.messageSlot = columns.declare('message', line);
      this.textSlot = columns.declare('text', line);
    }
    const { textSlot, messageSlot } = this;
    if (messageStart > end) messageStart = end;
    if (block.bytes[messageStart] !== OPEN_OBJECT || !this.readJson(block, messageStart, end, line))
      this.pairs.read(block, signs, pairsFrom, end, line);
    if (messageSlot && !block.has(messageSlot, row)) this.setText(block, messageSlot, messageStart, end, signs);
    if (textSlot) this.setText(block, textSlot, start, end, signs);
  }

  /** The same for a record that the input does not hold in one piece. */
  writeJoined(block: RowBlock, prefix: string, message: string, line: number): void {
    const start = block.stash(prefix);
    const messageStart = block.stash(`${message}\n`);
    const { ownSigns } = this;
    ownSigns.clear();
    const end = trimmedEnd(block.bytes, start, ownSigns.noteLine(block.bytes, block.view, messageStart));
    this.write(block, ownSigns, start, { end: messageStart, pairsFrom: messageStart }, end, line);
  }

  /** In a container's log, the level is the first word of the message. */
  writeLevel(block: RowBlock, message: string, line: number): void {
    const level = FIRST_LEVEL.exec(message)?.[1];
    const slot = level ? this.context.columns.declare('level', line) : 0;
    if (level && slot) block.put(slot, block.count, level);
  }

  private setText(block: RowBlock, slot: number, start: number, end: number, { hasReturn }: Signs): void {
    const { bytes } = block;
    let at = hasReturn ? start : end;
    while (at < end && bytes[at] !== 0x0d) at++;
    if (at === end) block.set(slot, block.count, start, end);
    else
      block.put(
        slot,
        block.count,
        block.decode(start, end).replace(/\r+(\n?)/g, (_, feed) => feed || '\r'),
      );
  }

  private readJson(block: RowBlock, start: number, end: number, line: number): boolean {
    const close = this.json.passOver(block, start);
    if (close < 0 || (close < end && block.bytes[close] !== 0x0a && block.bytes[close] !== 0x0d)) return false;
    this.json.read(block, start, line);
    return true;
  }
}
