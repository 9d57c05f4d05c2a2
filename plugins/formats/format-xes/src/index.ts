import {
  definePlugin,
  peek,
  type Flag,
  type Format,
  type Plugin,
  type ReadContext,
  type Source,
} from '@tensekit/kernel';
import { logFlags, logReaders } from '@tensekit/logs';
import { XesScanner } from './scanner';

const DECLARATION_BYTES = 80;
const readers = logReaders((context) => new XesScanner(context));

/** Passes on the encoding that the file declares, unless `--encoding` names one. UTF-16 shows in the bytes. */
async function withDeclaredEncoding(input: Source, context: ReadContext): Promise<[Source, ReadContext]> {
  const { head, source } = await peek(input, DECLARATION_BYTES);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-?(?:8|16))([\w.-]+)/i.exec(
    String.fromCharCode(...head.subarray(0, DECLARATION_BYTES)),
  )?.[1];
  return [source, { ...context, options: { ...context.options, encoding: context.options.encoding ?? declared } }];
}

const format: Format = {
  id: 'xes',
  title: 'event logs in XES, the XML format of process mining',
  extensions: ['.xes'],
  recognises: (text) => (/^\s*</.test(text) ? (/<(?:\w+:)?log[\s>]/.test(text) ? 0.9 : 0.3) : 0),
  read: async (source, context) => readers.read(...(await withDeclaredEncoding(source, context))),
  async *stream(source, context) {
    yield* readers.stream(...(await withDeclaredEncoding(source, context)));
  },
};

const lifecycle: Flag = {
  id: 'lifecycle',
  title: 'keep only the XES events with this lifecycle transition, such as complete',
  value: 'NAME',
  commands: ['check', 'monitor'],
  reading: true,
};

export const xes = (): Plugin =>
  definePlugin({ name: '@tensekit/format-xes', formats: [format], flags: [...logFlags, lifecycle] });
