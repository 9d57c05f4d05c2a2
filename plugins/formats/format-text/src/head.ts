import type { Columns, RowBlock } from '@tensekit/logs';
import { headOf, type Layout } from './layouts';

const SEVERITIES = ['emerg', 'alert', 'crit', 'err', 'warning', 'notice', 'info', 'debug'];
/** Gives one character for each byte, so that places in the text are places in the bytes. */
const singleBytes = new TextDecoder('latin1');

/** The first four bytes of the commonest levels. */
const [INFO, WARN, ERRO, DEBU] = ['INFO', 'WARN', 'ERRO', 'DEBU'].map((word) =>
  [...word].reduceRight((value, letter) => (value << 8) | letter.charCodeAt(0), 0),
);

const isDigit = (byte: number): boolean => (byte ^ 0x30) < 10;

/** Whether the bytes that `mask` picks from the word are digits. */
function areDigits(word: number, mask: number): boolean {
  const values = (word ^ 0x30303030) & mask;
  return ((values | (values + 0x76767676)) & 0x80808080) === 0;
}

/** The end of `2025-03-01T09:00:00.123Z` or the like, or -1. */
function endOfIsoTime(bytes: Uint8Array, view: DataView, start: number): number {
  const year = view.getInt32(start, true);
  if ((year & 0xffff) !== 0x3032 || !areDigits(year, -1)) return -1;
  const month = view.getInt32(start + 4, true);
  if ((month & 0xff0000ff) !== 0x2d00002d || !areDigits(month, 0x00ffff00)) return -1;
  if (
    !areDigits(view.getInt32(start + 8, true), 0xff00ffff) ||
    (bytes[start + 10] !== 0x54 && bytes[start + 10] !== 0x20)
  )
    return -1;
  const minute = view.getInt32(start + 12, true);
  if ((minute & 0xff00) !== 0x3a00 || !areDigits(minute, 0xffff00ff)) return -1;
  if (bytes[start + 16] !== 0x3a || !isDigit(bytes[start + 17]) || !isDigit(bytes[start + 18])) return -1;
  let at = start + 19;
  if ((bytes[at] | 2) === 0x2e && isDigit(bytes[at + 1])) for (at += 2; at < start + 32 && isDigit(bytes[at]);) at++;
  return bytes[at] === 0x5a ? at + 1 : at;
}

/** What the first line of a record starts with: its time, and the other columns of its layout. */
export class Head {
  /** Where the message starts, and where pairs may. */
  end = 0;
  pairsFrom = 0;
  /** Whether a container has split the line, and which stream it is of. */
  isPartial = false;
  stream = '';
  private start = 0;
  private match?: RegExpExecArray;
  /** Of a line that was read without the pattern. */
  private timeEnd = 0;
  private levelEnd = 0;

  constructor(private readonly heads: Heads) {}

  /** Whether the line that starts there starts a record. */
  read(block: RowBlock, start: number): boolean {
    this.start = start;
    if (this.heads.isCommon && this.readCommon(block.bytes, block.view, start)) return true;
    const { pattern } = this.heads;
    const { text, base } = this.heads.textOf(block, start);
    pattern.lastIndex = start - base;
    const match = pattern.exec(text);
    if (!match) return false;
    const { pairs, partial, stream = '' } = match.groups ?? {};
    this.match = match;
    this.end = base + pattern.lastIndex;
    this.pairsFrom = pairs ? start + match[0].indexOf(pairs) : this.heads.layout.name === 'timed' ? start : this.end;
    this.isPartial = partial !== undefined;
    this.stream = stream;
    return true;
  }

  /** Gives the block's next row its columns. */
  write(block: RowBlock, line: number): void {
    const { match, start, heads } = this;
    const row = block.count;
    if (!match) {
      block.set(heads.slotOf(heads.time, line), row, start, this.timeEnd);
      block.set(heads.slotOf(heads.level, line), row, this.timeEnd + 1, this.levelEnd);
      return;
    }
    for (const group of heads.groups) {
      const value = match[group.index];
      const slot = value ? heads.slotOf(group, line) : 0;
      if (!slot) continue;
      // Any place that has the same bytes will do.
      const at = start + match.input.indexOf(value, match.index) - match.index;
      if (group.column === 'severity') block.put(slot, row, SEVERITIES[Number(value) % 8]);
      else if (value.includes('\\"')) block.put(slot, row, block.decode(at, at + value.length).replaceAll('\\"', '"'));
      else block.set(slot, row, at, at + value.length);
    }
  }

  /** An ISO time, a level and a word, as the pattern would read them. */
  private readCommon(bytes: Uint8Array, view: DataView, start: number): boolean {
    if (start + 48 > bytes.length) return false;
    const timeEnd = endOfIsoTime(bytes, view, start);
    if (timeEnd < 0 || bytes[timeEnd] !== 0x20) return false;
    const word = view.getInt32(timeEnd + 1, true);
    const fifth = bytes[timeEnd + 5];
    const isLong = (word === ERRO && fifth === 0x52) || (word === DEBU && fifth === 0x47);
    const levelEnd = timeEnd + (isLong ? 6 : 5);
    if ((!isLong && word !== INFO && word !== WARN) || bytes[levelEnd] !== 0x20) return false;
    let end = levelEnd + 1;
    while (bytes[end] === 0x20) end++;
    if (bytes[end] < 0x41 || bytes[end] > 0x7b || bytes[end] === 0x5d) return false;
    this.match = undefined;
    this.timeEnd = timeEnd;
    this.levelEnd = levelEnd;
    this.end = this.pairsFrom = end;
    return true;
  }
}

interface Group {
  readonly index: number;
  readonly column: string;
  /** -1 until a record has had the column. */
  slot: number;
}

/** What the heads of one log share. */
export class Heads {
  readonly pattern: RegExp;
  readonly groups: readonly Group[];
  readonly time: Group = { index: 0, column: 'time', slot: -1 };
  readonly level: Group = { index: 0, column: 'level', slot: -1 };
  /** Whether most lines may start with an ISO time and a level. */
  readonly isCommon: boolean;
  private decoded?: { text: string; base: number };

  /** `given` is the pattern of `--time-format`. */
  constructor(
    readonly layout: Layout,
    private readonly columns: Columns,
    given?: string,
  ) {
    const source = headOf({ ...layout, isSettled: true }, given);
    const { name, stamp, wordsBefore, glued, levelAfter = 0 } = layout;
    this.pattern = new RegExp(source, stamp === 'given' ? 'yi' : 'y');
    this.isCommon = name === 'timed' && stamp === 'iso' && !wordsBefore && !glued && !levelAfter;
    this.groups = [...source.matchAll(/\(\?<(\w+?)_?>/g)]
      .map(([, column], index) => ({ index: index + 1, column, slot: -1 }))
      .filter(({ column }) => column !== 'pairs' && column !== 'partial');
  }

  slotOf(group: Group, line: number): number {
    return group.slot < 0 ? (group.slot = this.columns.declare(group.column, line)) : group.slot;
  }

  /** The block's input from `from` or before, with its sentinel. It is decoded once for all its lines. */
  textOf({ bytes, inputEnd }: RowBlock, from: number): { text: string; base: number } {
    if (this.decoded && this.decoded.base <= from) return this.decoded;
    return (this.decoded = { text: singleBytes.decode(bytes.subarray(from, inputEnd + 1)), base: from });
  }

  /** Call it when the block's input has changed. */
  forget(): void {
    this.decoded = undefined;
  }
}
