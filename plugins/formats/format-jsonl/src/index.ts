import { definePlugin, type Format, type Plugin } from '@tensekit/kernel';
import { logFlags, logReaders } from '@tensekit/logs';
import { JsonLinesScanner } from './scanner';

const format: Format = {
  id: 'jsonl',
  title: 'logs with one JSON object a line',
  extensions: ['.jsonl', '.ndjson', '.jsonlines', '.json'],
  recognises(text) {
    if (/^\s*\{.*\}\s*[\r\n]\s*\{/.test(text)) return 0.95;
    return /^\s*\{[ \t]*"/.test(text) ? 0.5 : 0;
  },
  ...logReaders((context) => new JsonLinesScanner(context)),
};

export const jsonl = (): Plugin => definePlugin({ name: '@tensekit/format-jsonl', formats: [format], flags: logFlags });
