import { definePlugin, type Flag, type Format, type Plugin } from '@tensekit/kernel';
import { logFlags, logReaders } from '@tensekit/logs';
import { CsvScanner } from './scanner';

const flags: readonly Flag[] = [
  {
    id: 'delimiter',
    title: 'what separates the values of a row: one character, or "tab"',
    value: 'CHAR',
    commands: ['check', 'monitor'],
    reading: true,
  },
  {
    id: 'headerLine',
    title: 'the line that names the columns of a CSV or TSV file',
    value: 'N',
    commands: ['check', 'monitor'],
    reading: true,
  },
];

/** Almost any text can be read as a table, so this bids low, and lower still without a delimiter. */
function confidence(text: string, delimiter: RegExp, otherwise: number): number {
  if (/^\s*[{<[]|\0/.test(text)) return 0;
  return delimiter.test(text.trimStart().split(/[\r\n]/, 1)[0]) ? 0.3 : otherwise;
}

const commaSeparated: Format = {
  id: 'csv',
  title: 'logs as comma-separated values',
  extensions: ['.csv'],
  recognises: (text) => confidence(text, /[,;|]/, /^\s*[^\s,;|]+\s*(?:[\r\n]|$)|\n.*[,;\t]/.test(text) ? 0.1 : 0),
  ...logReaders((context) => new CsvScanner(context, 0x2c)),
};

const tabSeparated: Format = {
  id: 'tsv',
  title: 'logs as tab-separated values',
  extensions: ['.tsv', '.tab'],
  recognises: (text) => confidence(text, /\t/, 0),
  ...logReaders((context) => new CsvScanner(context, 0x09)),
};

export const csv = (): Plugin =>
  definePlugin({
    name: '@tensekit/format-csv',
    formats: [commaSeparated, tabSeparated],
    flags: [...logFlags, ...flags],
  });
