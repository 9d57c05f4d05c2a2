import type { ReadContext, Source } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { inUtf8 } from './encoding';
import { Log } from './log';
import { pumpOf } from './pump';
import type { CreateScanner } from './scanner';
import { streamLog } from './stream';
import { LogTable } from './table';
import { wordOfLog } from './word';

export type { Journal, RowScanner, ScanContext } from './scanner';

async function readLog(source: Source, context: ReadContext, createScanner: CreateScanner): Promise<Word> {
  const log = new Log(source.name, context, false);
  const pump = pumpOf(log, await inUtf8(source, context.options), context, createScanner);
  for (const pieces = pump.pieces(); !(await pieces.next()).done;);
  pump.collector.finish();
  return wordOfLog(new LogTable(log, pump.collector.store));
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
