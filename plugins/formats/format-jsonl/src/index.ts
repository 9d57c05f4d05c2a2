import { definePlugin, type Format, type Model, type Plugin, type ReadContext, type Source } from '@tensekit/kernel';
import { logFlags, logReaders } from '@tensekit/logs';
import { JsonLinesScanner } from './scanner';

export { JsonFields } from './fields';

const readers = logReaders((context) => new JsonLinesScanner(context));

export const readJsonLines: (source: Source, context: ReadContext) => Promise<Model> = readers.read;

const format: Format = {
  id: 'jsonl',
  title: 'logs with one JSON object a line',
  extensions: ['.jsonl', '.ndjson', '.jsonlines', '.json'],
  recognises(text) {
    if (/^\s*\{.*\}\s*[\r\n]\s*\{/.test(text)) return 0.95;
    return /^\s*\{[ \t]*"/.test(text) ? 0.5 : 0;
  },
  ...readers,
};

export const jsonl = (): Plugin => definePlugin({ name: '@tensekit/format-jsonl', formats: [format], flags: logFlags });
