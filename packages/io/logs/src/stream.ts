import { peek, textOption, utf16Encoding, type ReadContext, type Source } from '@tensekit/kernel';
import { wordOfTable, type Word } from '@tensekit/models';
import { bookmarkOf, resumeAt, type LogBookmark } from './bookmark';
import type { Collector } from './collector';
import { inUtf8 } from './encoding';
import { Log } from './log';
import { pumpOf } from './pump';
import type { CreateScanner } from './scanner';
import { StreamWatch } from './stream-watch';

/** The source in UTF-8. If it had to be recoded, its offsets are not those of the input. */
async function opened(
  input: Source,
  { options, resume }: ReadContext,
): Promise<{ source: Source; markLength: number; recoded: boolean }> {
  if (resume) return { source: input, markLength: 0, recoded: false };
  const { head, source } = await peek(input, 4);
  const recoded = utf16Encoding(head) !== undefined || !/^utf-?8$/i.test(textOption(options, 'encoding') ?? 'utf-8');
  return { ...(await inUtf8(source, options)), recoded };
}

/** The rows of a log as they arrive, a batch at a time. */
export async function* streamLog(
  input: Source,
  context: ReadContext,
  createScanner: CreateScanner,
): AsyncGenerator<Word> {
  const log = new Log(input.name, context, true);
  const watch = new StreamWatch(log, context.formulas ?? []);
  const bytes = await opened(input, context);
  const pump = pumpOf(log, bytes, context, createScanner);
  const { collector, scanner } = pump;
  const before = context.resume as LogBookmark | undefined;
  if (before) resumeAt(before, log, pump, watch);
  let anyRows = false;

  /** After a bad row, the scanner has gone past the end of the batch. */
  function* batch(rows: Collector, endsCleanly: boolean): Generator<Word> {
    const store = rows.takeStore();
    if (!store) return;
    anyRows = true;
    const table = watch.tableOf(store);
    const skippedRows = (before?.skippedRows ?? 0) + Number(log.remarks.skippedRows ?? 0);
    if (skippedRows) Object.assign(table.summary, { skippedRows });
    const bookmark = (): LogBookmark | undefined =>
      endsCleanly && !scanner.holdsRows?.() ? { ...bookmarkOf(log, pump, watch), skippedRows } : undefined;
    yield Object.assign(wordOfTable(table), !bytes.recoded && scanner.line !== undefined && { bookmark });
  }

  try {
    for await (const rows of pump.pieces()) yield* batch(rows, true);
  } catch (error) {
    // The rows before a bad one still count.
    yield* batch(collector, false);
    throw error;
  }
  if (anyRows || !before) collector.finish();
  watch.finish();
}
