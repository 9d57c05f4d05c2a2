import { definePlugin, type Flag, type Format, type Plugin, type ReadContext } from '@tensekit/kernel';
import { logFlags, logReaders, namesUsedBy } from '@tensekit/logs';
import { certaintyOf } from './recognition';
import { TextScanner } from './scanner';

/** The columns of any text log, which say nothing of whether a file has a header. */
const OWN_COLUMNS = ['text', 'message'];

const format: Format = {
  id: 'text',
  title: 'logs as programs write them: syslog, web access logs, logfmt, container logs and the like',
  extensions: ['.syslog', '.logfmt'],
  claim: { options: ['pattern'] },
  recognises(text: string, _head: Uint8Array, context?: ReadContext) {
    if (context?.options.delimiter !== undefined || context?.options.headerLine !== undefined) return 0;
    const used = namesUsedBy(context?.formulas ?? []).map((name) => name.toLowerCase());
    return certaintyOf(
      text,
      (name) => used.includes(name.toLowerCase()) && (!OWN_COLUMNS.includes(name) || text.startsWith(name)),
    );
  },
  ...logReaders((context) => new TextScanner(context)),
};

const pattern: Flag = {
  id: 'pattern',
  title: 'how the lines of a text log are laid out: a regular expression whose named groups are columns',
  value: 'REGEX',
  commands: ['check', 'monitor'],
  reading: true,
};

export const textLogs = (): Plugin =>
  definePlugin({ name: '@tensekit/format-text', formats: [format], flags: [...logFlags, pattern] });
