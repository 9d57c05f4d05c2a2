import { definePlugin, type Format, type Plugin } from '@tensekit/kernel';
import { logFlags } from '@tensekit/logs';

const format: Format = {
  id: 'parquet',
  title: 'logs as Parquet files',
  extensions: ['.parquet', '.parq', '.pq'],
  // The mark is followed by a page or a footer, never by text.
  recognises: (text, head) => Number(text.startsWith('PAR1') && head[4] < 0x20 && head[4] > 0x0d),
  read: async (source, context) => (await import('./parquet-reader')).readParquet(source, context),
};

export const parquet = (): Plugin =>
  definePlugin({ name: '@tensekit/format-parquet', formats: [format], flags: logFlags });
