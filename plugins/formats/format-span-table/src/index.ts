import { definePlugin, finishSync, type Flag, type Format, type Plugin } from '@tensekit/kernel';
import { refusePointLogics } from '@tensekit/span-reader';
import { readTable } from './rows';

const TIME_OPTIONS = ['start', 'end', 'duration'];

const format: Format = {
  id: 'span-table',
  title: 'the rows of any table as spans, given --start, and --end or --duration',
  extensions: [],
  claim: { options: TIME_OPTIONS },
  read(source, context) {
    refusePointLogics(context, source.name);
    return readTable(source, source.name, context);
  },
  fromValue(value, context) {
    if (!Array.isArray(value) || TIME_OPTIONS.every((option) => context.options[option] === undefined))
      return undefined;
    refusePointLogics(context, 'input');
    return finishSync(readTable(value, 'input', context));
  },
};

const flags: readonly Flag[] = Object.entries({
  start: 'read a table as spans, which start at this column',
  end: 'the column at which those spans end',
  duration: 'the column that says how long those spans last',
  spanId: 'the column of their ids, where the header does not make it plain',
  parentId: "the column of their parents' ids, likewise",
}).map(([id, title]) => ({ id, title, value: 'COL', commands: ['check'], reading: true }));

export const spanTable = (): Plugin => definePlugin({ name: '@tensekit/format-span-table', formats: [format], flags });
