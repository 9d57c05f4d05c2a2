import type { Model, Part, ReadContext } from '@tensekit/kernel';
import { wordOfTable, type Word } from '@tensekit/models';
import { InputError } from '@tensekit/syntax';
import { JoinedTable } from './join/table';
import type { LogTable } from './table';

/** A registered symbol, as each format may come with its own copy of this package. */
const TABLE = Symbol.for('tensekit.log');

function join(parts: readonly Part[], { run }: ReadContext): Word {
  const tables = parts.map(({ name, model }) => {
    const table = (model as Model & { [TABLE]?: LogTable })[TABLE];
    if (table) return { name, table };
    const message = 'this word is not a log, so it cannot be merged with one';
    throw new InputError({ code: 'cannot-join', message, location: { file: name } });
  });
  return wordOfTable(new JoinedTable(tables, run));
}

/** A whole log as a word, which can be merged with others. */
export const wordOfLog = (table: LogTable): Word => Object.assign(wordOfTable(table), { [TABLE]: table, join });
