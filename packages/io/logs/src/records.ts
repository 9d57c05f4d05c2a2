import type { ReadContext } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { InputError } from '@tensekit/syntax';
import { BLOCK_ROWS, RowBlock } from './block';
import { Collector } from './collector';
import type { Columns } from './columns';
import { Log } from './log';
import { LogTable } from './table';
import { wordOfLog } from './word';

const MAX_DEPTH = 32;

/** Adds a row to a block that has room for it, from the names and values of its columns. */
export function writeRecord(
  block: RowBlock,
  columns: Columns,
  values: Iterable<readonly [string, string]>,
  line: number,
): void {
  const row = block.count++;
  block.sharesLines = true;
  block.lines[row] = line;
  for (const [name, value] of values) {
    const slot = columns.declare(name, line);
    if (slot) block.put(slot, row, value);
  }
}

function textOfList(list: readonly unknown[], name: string): string {
  try {
    return JSON.stringify(list, (_, item) => (typeof item === 'bigint' ? String(item) : item));
  } catch {
    const message = `the list in the field ${JSON.stringify(name)} is nested too deeply, or contains itself`;
    throw new InputError({ code: 'too-deep', message });
  }
}

function* flatten(row: object, prefix = '', depth = 0): Generator<[string, string]> {
  for (const [key, value] of Object.entries(row) as [string, unknown][]) {
    const name = prefix + key;
    if (typeof value !== 'object' || value === null) yield [name, String(value ?? '')];
    else if (typeof (value as Partial<Date>).toISOString === 'function')
      yield [name, (value as Date).toJSON() ?? 'Invalid Date'];
    else if (Array.isArray(value)) yield [name, textOfList(value, name)];
    else if (depth < MAX_DEPTH) yield* flatten(value, `${name}.`, depth + 1);
  }
}

/** A log from rows that are objects in memory. Nested fields are named `a.b`, and a `Date` is a time. */
export function logOfRows(rows: readonly object[], context: ReadContext, name = 'input'): Word {
  const log = new Log(name, context, false);
  const collector = new Collector(log);
  const block = new RowBlock();
  for (let first = 0; first < rows.length; first += BLOCK_ROWS) {
    block.clear(true);
    for (const row of rows.slice(first, first + BLOCK_ROWS)) writeRecord(block, log.columns, flatten(row), 0);
    collector.take(block);
  }
  collector.finish();
  return wordOfLog(new LogTable(log, collector.store));
}

/** Some rows of a table that is not text. */
export interface ColumnBatch {
  readonly length: number;
  /** Empty for a missing value. */
  text(column: number, row: number): string;
}

/** A log from a table with these columns. `read` hears which of them, by their index, will be asked for. */
export async function logOfColumns(
  name: string,
  context: ReadContext,
  columnNames: readonly string[],
  read: (wanted: readonly number[]) => AsyncIterable<ColumnBatch>,
): Promise<Word> {
  const log = new Log(name, context, false);
  const collector = new Collector(log);
  const block = Object.assign(new RowBlock(), { sharesLines: true });
  const slots = log.columns.declareHeader(columnNames);
  const wanted = slots.flatMap((slot, column) => (slot ? column : []));
  for await (const batch of read(wanted)) {
    for (let first = 0; first < batch.length; first += BLOCK_ROWS) {
      block.clear(false);
      block.count = Math.min(BLOCK_ROWS, batch.length - first);
      for (const column of wanted)
        for (let row = 0; row < block.count; row++) block.put(slots[column], row, batch.text(column, first + row));
      collector.take(block);
    }
  }
  collector.finish();
  return wordOfLog(new LogTable(log, collector.store));
}
