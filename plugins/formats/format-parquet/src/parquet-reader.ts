import { isStop, type Model, type ReadContext, type Source } from '@tensekit/kernel';
import { logOfColumns, type ColumnBatch } from '@tensekit/logs';
import { InputError, isInputError } from '@tensekit/syntax';
import type { AsyncBuffer, SchemaTree } from 'hyparquet';
import { PARSERS, spellingOf } from './values';

/** A column of the log: a plain field, a list or a map, perhaps inside structs. */
interface Leaf {
  readonly path: readonly string[];
  spell(value: unknown): string;
}

function leavesOf({ children, element, path }: SchemaTree): Leaf[] {
  const isStruct =
    children.length && !element.converted_type && !element.logical_type && element.repetition_type !== 'REPEATED';
  return isStruct || !path.length ? children.flatMap(leavesOf) : [{ path, spell: spellingOf(element) }];
}

/** The footer comes last, so a source that cannot be read again is kept whole. */
async function bufferOf(source: Source, { run }: ReadContext): Promise<AsyncBuffer> {
  const { size, reread } = source;
  if (size !== undefined && reread) {
    const slice = (start: number, end = size): ArrayBuffer =>
      new Uint8Array(reread(start, Math.min(end, size)) ?? []).buffer;
    return { byteLength: size, slice };
  }
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for await (const chunk of source.chunks()) {
    run.tick(chunk.length >> 4);
    chunks.push(new Uint8Array(chunk));
  }
  return new Blob(chunks).arrayBuffer();
}

async function readLog(source: Source, context: ReadContext): Promise<Model> {
  const [{ parquetMetadataAsync, parquetReadObjects, parquetSchema }, { compressors }] = await Promise.all([
    import('hyparquet'),
    import('hyparquet-compressors'),
  ]);
  const file = await bufferOf(source, context);
  const metadata = await parquetMetadataAsync(file);
  const leaves = leavesOf(parquetSchema(metadata));

  async function* batches(wanted: readonly number[]): AsyncGenerator<ColumnBatch> {
    const columns = [...new Set(wanted.map((index) => leaves[index].path[0]))];
    let rowEnd = 0;
    for (const group of metadata.row_groups) {
      const [rowStart, length] = [rowEnd, Number(group.num_rows)];
      rowEnd += length;
      context.run.reserveHeap(length * 64 * (1 + columns.length));
      const settings = {
        file,
        metadata,
        compressors,
        columns,
        rowStart,
        rowEnd,
        parsers: PARSERS as never,
        utf8: false,
      };
      const rows = columns.length && length ? await parquetReadObjects(settings) : [];
      if (columns.length && rows.length !== length) throw new Error('a row group has fewer rows than it says');
      const text = (column: number, row: number): string => {
        let value: unknown = rows[row];
        for (const key of leaves[column].path) value = (value as Record<string, unknown> | undefined)?.[key];
        return value === undefined || value === null ? '' : leaves[column].spell(value);
      };
      yield { length, text };
    }
  }
  return logOfColumns(
    source.name,
    context,
    leaves.map(({ path }) => path.join('.')),
    batches,
  );
}

export async function readParquet(source: Source, context: ReadContext): Promise<Model> {
  try {
    return await readLog(source, context);
  } catch (error) {
    if (isInputError(error) || isStop(error)) throw error;
    const message = `the file cannot be read as Parquet: ${(error as Error).message.replace(/^parquet /, '')}`;
    throw new InputError({ code: 'bad-parquet', message, location: { file: source.name } });
  }
}
